// A target's usage requirements as another project must see them. Generator expressions stay unevaluated, since
// they are about that project's build.
import type { Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { isOn, splitList } from "../../../support/values.js";
import { type Genex, type GenexText, parseGenex } from "../../../syntax/parse-genex.js";

/** The variable that holds the install prefix while a package file runs. Projects name it too. */
export const IMPORT_PREFIX = "${_IMPORT_PREFIX}";

export interface Audience {
  readonly tree: "build" | "install";
  /** What a target is called there; undefined for a word that names no target. */
  nameOf(name: Bytes, isRequired: boolean): Bytes | undefined;
}

type Role = "libraries" | "paths" | "plain";

const INTERFACE_PROPERTIES: Readonly<Record<string, Role>> = {
  INTERFACE_AUTOMOC_MACRO_NAMES: "plain",
  INTERFACE_AUTOUIC_OPTIONS: "plain",
  INTERFACE_COMPILE_DEFINITIONS: "plain",
  INTERFACE_COMPILE_FEATURES: "plain",
  INTERFACE_COMPILE_OPTIONS: "plain",
  INTERFACE_INCLUDE_DIRECTORIES: "paths",
  INTERFACE_LINK_DEPENDS: "paths",
  INTERFACE_LINK_DIRECTORIES: "paths",
  INTERFACE_LINK_LIBRARIES: "libraries",
  INTERFACE_LINK_LIBRARIES_DIRECT: "libraries",
  INTERFACE_LINK_LIBRARIES_DIRECT_EXCLUDE: "libraries",
  INTERFACE_LINK_OPTIONS: "plain",
  INTERFACE_POSITION_INDEPENDENT_CODE: "plain",
  INTERFACE_PRECOMPILE_HEADERS: "plain",
  INTERFACE_SOURCES: "paths",
  INTERFACE_SYSTEM_INCLUDE_DIRECTORIES: "paths",
  DEPRECATION: "plain",
  IMPORTED_NO_SYSTEM: "plain",
  SPDX_LICENSE: "plain",
};

/** Each of these lists more properties, whose INTERFACE_ forms are exported with it. */
const LISTING_PROPERTIES = [
  ...["BOOL", "STRING", "NUMBER_MIN", "NUMBER_MAX"].map((kind) => `COMPATIBLE_INTERFACE_${kind}`),
  ...["TRANSITIVE_COMPILE_PROPERTIES", "TRANSITIVE_LINK_PROPERTIES"],
];

/** `linked` are the libraries that the target links, whose listing properties count for it too. */
export function interfaceOf(
  target: Target,
  linked: readonly Target[],
  audience: Audience,
  moreIncludes: readonly Bytes[],
): Map<Bytes, Bytes> {
  const { properties } = target;
  const listed = LISTING_PROPERTIES.flatMap((name) =>
    [target, ...linked].flatMap((owner) => splitList(owner.properties.get(name))).map((item) => `INTERFACE_${item}`),
  );
  const names = [...Object.keys(INTERFACE_PROPERTIES), ...LISTING_PROPERTIES, ...listed];
  const exported = new Map<Bytes, Bytes>();
  for (const name of names) {
    const extra =
      name === "INTERFACE_INCLUDE_DIRECTORIES" ? moreIncludes.map((item) => `$<INSTALL_INTERFACE:${item}>`) : [];
    const value = exportList(
      [declaredValue(target, name), ...extra].join(";"),
      INTERFACE_PROPERTIES[name] ?? "plain",
      audience,
    );
    if (value !== "") exported.set(name, value);
  }
  for (const name of splitList(properties.get("EXPORT_PROPERTIES"))) {
    if (properties.has(name)) exported.set(name, properties.get(name) ?? "");
  }
  if (isOn(properties.get("EXPORT_NO_SYSTEM"))) exported.set("SYSTEM", "0");
  if (target.type === "EXECUTABLE" && isOn(properties.get("ENABLE_EXPORTS"))) exported.set("ENABLE_EXPORTS", "1");
  return exported;
}

function declaredValue({ properties, policies, type }: Target, name: Bytes): Bytes | undefined {
  if (name !== "INTERFACE_LINK_LIBRARIES") return properties.get(name);
  if (type === "MODULE_LIBRARY" || (type === "EXECUTABLE" && !isOn(properties.get("ENABLE_EXPORTS")))) return undefined;
  if (policies.isNew(22) || type === "INTERFACE_LIBRARY") return properties.get(name);
  const explicit = type === "STATIC_LIBRARY" ? undefined : properties.get("LINK_INTERFACE_LIBRARIES");
  return explicit ?? properties.get("LINK_LIBRARIES");
}

export function exportList(value: Bytes, role: Role, audience: Audience): Bytes {
  return exportItems(parseGenex(value), role, audience, true).join(";");
}

/** The items of a list, split only at the semicolons that stand outside expressions. */
function itemsOf(text: GenexText): GenexText[] {
  const items: (Bytes | Genex)[][] = [[]];
  for (const part of text) {
    const [first = "", ...others] = typeof part === "string" ? part.split(";") : [part];
    items.at(-1)?.push(first);
    items.push(...others.map((other) => [other]));
  }
  return items.map((item) => item.filter((part) => part !== ""));
}

/** `isCertain` is false under a condition, where a library may be missing from every export set. */
function exportItems(text: GenexText, role: Role, audience: Audience, isCertain: boolean): Bytes[] {
  return itemsOf(text)
    .map((item) => {
      const [only] = item;
      const isName = role === "libraries" && item.length === 1 && typeof only === "string";
      if (isName) return audience.nameOf(only, isCertain) ?? only;
      const inner = item.length === 1 || role === "paths" ? role : "plain";
      return item
        .map((part) => (typeof part === "string" ? part : exportGenex(part, inner, audience, isCertain)))
        .join("");
    })
    .filter((item) => item !== "");
}

function exportText(text: GenexText, audience: Audience): Bytes {
  return text.map((part) => (typeof part === "string" ? part : exportGenex(part, "plain", audience, false))).join("");
}

function exportGenex(genex: Genex, role: Role, audience: Audience, isCertain: boolean): Bytes {
  const name = exportText(genex.name, audience);
  const content = (certain: boolean): Bytes[] => {
    const whole = genex.args.flatMap((arg, index) => (index === 0 ? arg : [",", ...arg]));
    return exportItems(whole, role, audience, certain);
  };
  switch (name) {
    case "BUILD_LOCAL_INTERFACE":
      return "";
    case "BUILD_INTERFACE":
      return audience.tree === "build" ? content(isCertain).join(";") : "";
    case "INSTALL_INTERFACE":
      return audience.tree === "build"
        ? ""
        : content(isCertain)
            .map((item) => anchored(item, role))
            .join(";");
    case "INSTALL_PREFIX":
      return IMPORT_PREFIX;
    case "TARGET_NAME":
      return content(false)
        .map((item) => audience.nameOf(item, true) ?? item)
        .join(";");
    case "LINK_ONLY":
    case "COMPILE_ONLY": {
      const items = content(isCertain && name === "LINK_ONLY");
      return items.length === 0 ? "" : `$<${name}:${items.join(";")}>`;
    }
  }
  if (genex.args.length === 0) return `$<${name}>`;
  const args = genex.args.map((arg, index) => {
    if (yieldsArgument(name, index) && role !== "plain") return exportItems(arg, role, audience, false).join(";");
    const text = exportText(arg, audience);
    const namesTarget =
      index === 0 && name.startsWith("TARGET_") && (name !== "TARGET_PROPERTY" || genex.args.length > 1);
    return (namesTarget ? audience.nameOf(text, name === "TARGET_PROPERTY") : undefined) ?? text;
  });
  return `$<${name}:${args.join(",")}>`;
}

/** Whether an argument becomes part of the expression's value as it is. */
function yieldsArgument(name: Bytes, index: number): boolean {
  return name.startsWith("$<") || name === "1" || (index > 0 && ["IF", "LINK_LIBRARY", "LINK_GROUP"].includes(name));
}

function anchored(path: Bytes, role: Role): Bytes {
  return role !== "paths" || path.startsWith("/") || path.startsWith("$") ? path : `${IMPORT_PREFIX}/${path}`;
}
