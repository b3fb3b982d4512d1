// $<LINK_LIBRARY> and $<LINK_GROUP>: the options that stand around some libraries.
import type { Bytes } from "../../../support/bytes.js";
import type { Origin } from "../../../support/source.js";
import { isOn, splitList } from "../../../support/values.js";
import { plainArguments } from "../driver.js";
import { type Argument, shellArguments, wrapLinkerOptions } from "../flags.js";
import type { TargetView } from "../view.js";
import type { LinkItem } from "./link-items.js";

export interface Feature {
  readonly before: readonly Argument[];
  readonly after: readonly Argument[];
  /** How each library is written; empty for a group. */
  readonly pattern: Bytes;
}

export function featureOf(
  view: TargetView,
  language: Bytes,
  kind: "LIBRARY" | "GROUP",
  name: Bytes,
  origin: Origin,
): Feature {
  const variable = [`CMAKE_${language}_LINK_${kind}_USING_${name}`, `CMAKE_LINK_${kind}_USING_${name}`].find(
    (candidate) => view.definition(`${candidate}_SUPPORTED`) !== undefined,
  );
  const parts =
    variable && isOn(view.definition(`${variable}_SUPPORTED`)) ? splitList(view.variable(variable), true) : [];
  const namesLibrary = /<(LIBRARY|LIB_ITEM|LINK_ITEM)>/.test(parts[parts.length >> 1] ?? "");
  const isUsable = kind === "GROUP" ? parts.length === 2 : namesLibrary && [1, 3].includes(parts.length);
  if (!isUsable) {
    view.error(
      "unknown-link-feature",
      `the linker of "${view.target.name}" has no feature ${name} for $<LINK_${kind}>`,
      {
        origin,
        help: `define CMAKE_LINK_${kind}_USING_${name} and CMAKE_LINK_${kind}_USING_${name}_SUPPORTED`,
      },
    );
    return { before: [], after: [], pattern: "<LINK_ITEM>" };
  }
  const pattern = kind === "GROUP" ? "" : parts.splice(parts.length >> 1, 1).join("");
  const [before = "", after = ""] = parts;
  return {
    before: optionsIn(view, language, before, origin),
    after: optionsIn(view, language, after, origin),
    pattern,
  };
}

function optionsIn(view: TargetView, language: Bytes, text: Bytes, origin?: Origin): Argument[] {
  const options = text.startsWith("LINKER:") ? plainArguments([text], origin) : shellArguments(text, { origin });
  return wrapLinkerOptions(view, language, options);
}

/** One library, written as the feature's pattern says. `library` is its path, or its name without -l. */
export function applyPattern(
  view: TargetView,
  language: Bytes,
  feature: Feature,
  library: Bytes,
  usual: Argument,
): Argument[] {
  const form = library.startsWith("/") ? "PATH" : "NAME";
  const pattern = feature.pattern.replace(/(PATH|NAME)\{([^}]*)\}/g, (_, kind, text) => (kind === form ? text : ""));
  const values: Record<string, Bytes> = { LIBRARY: library, LIB_ITEM: usual.value, LINK_ITEM: usual.value };
  return optionsIn(view, language, pattern).map(({ value }) => ({
    ...usual,
    value: value.replace(/<(LIBRARY|LIB_ITEM|LINK_ITEM)>/g, (_, name) => values[name] ?? ""),
  }));
}

/** LINK_LIBRARY_OVERRIDE and LINK_LIBRARY_OVERRIDE_<item>. */
function overriddenFeature(view: TargetView, linkLanguage: Bytes, { name }: LinkItem): Bytes | undefined {
  const isNamed = (given: Bytes): boolean =>
    (view.resolution.model.findTarget(given, view.target.directory)?.name ?? given) === name;
  const overrides = splitList(view.evaluated("LINK_LIBRARY_OVERRIDE", { linkLanguage })).map((override) =>
    override.split(","),
  );
  return (
    view.evaluated(`LINK_LIBRARY_OVERRIDE_${name}`, { linkLanguage }) ||
    overrides.findLast(([, ...names]) => names.some(isNamed))?.[0]
  );
}

const USUAL_ATTRIBUTES = new Map([["WHOLE_ARCHIVE", "LIBRARY_TYPE=STATIC;DEDUPLICATION=YES;OVERRIDE=DEFAULT"]]);

/** The values of one attribute in CMAKE_LINK_LIBRARY_<FEATURE>_ATTRIBUTES. */
export function attributeOf(view: TargetView, language: Bytes, feature: Bytes | undefined, name: Bytes): Bytes[] {
  if (feature === undefined || !view.since("3.30")) return [];
  const variable = `LINK_LIBRARY_${feature}_ATTRIBUTES`;
  const attributes =
    view.definition(`CMAKE_${language}_${variable}`) ??
    view.definition(`CMAKE_${variable}`) ??
    USUAL_ATTRIBUTES.get(feature);
  return splitList(attributes).flatMap((pair) =>
    pair.startsWith(`${name}=`) ? pair.slice(name.length + 1).split(",") : [],
  );
}

/** Of two mentions of a library, the feature that holds. */
export function prevailingFeature(
  view: TargetView,
  language: Bytes,
  first: LinkItem,
  later: LinkItem,
): Bytes | undefined {
  const [a, b] = [first.feature, later.feature];
  if (a === undefined || b === undefined || a === b) return a ?? b;
  if (attributeOf(view, language, b, "OVERRIDE").includes(a)) return b;
  if (!attributeOf(view, language, a, "OVERRIDE").includes(b) && !overriddenFeature(view, language, later)) {
    const message = `"${view.target.name}" links "${later.name}" as both ${a} and ${b}`;
    view.error("conflicting-features", message, {
      origin: later.origin,
      help: "choose one with the LINK_LIBRARY_OVERRIDE property",
    });
  }
  return a;
}

/** The feature with which a library is linked; none when it does not apply to that type of library. */
export function effectiveFeature(view: TargetView, language: Bytes, item: LinkItem): Bytes | undefined {
  const feature = overriddenFeature(view, language, item) ?? item.feature;
  const types = attributeOf(view, language, feature, "LIBRARY_TYPE");
  const type = item.target?.type.replace("_LIBRARY", "") ?? "UNKNOWN";
  return feature === "DEFAULT" || (types.length > 0 && type !== "UNKNOWN" && !types.includes(type))
    ? undefined
    : feature;
}
