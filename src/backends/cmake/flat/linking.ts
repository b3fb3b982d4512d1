// What a target's product is called, where it goes, and what it is linked with.
import type { Link, Target } from "../../../ir/targets.js";
import { BUILD, type Text } from "../../../ir/text.js";
import { folderOf } from "../../../repair/paths.js";
import type { Bytes } from "../../../support/bytes.js";
import { basename } from "../../../support/paths.js";
import type { Context, Part } from "./compiling.js";
import { shellFlags, tieOptions } from "./language-flags.js";
import { call, type Speller } from "./speller.js";
import { type Scope, withScopes } from "./usage.js";

type Property = Part["properties"][number];

const SONAME = /^-Wl,-soname,(.*)/;
/** What CMake adds by itself for the kind of product. */
const IMPLIED = /^(-shared|-dynamiclib|-bundle|-fPIC|-Wl,-(soname,.*|headerpad_max_install_names|search_paths_first))$/;
const FOLDER_PROPERTY: Readonly<Record<string, string>> = { executable: "RUNTIME", static: "ARCHIVE" };

export function linkingOf(target: Target, link: Link, context: Context): Part {
  const { spell } = context;
  const properties = nameProperties(target, link, spell);
  const ownLanguages = target.compiles.map(({ language }) => language);
  const linksCxx = target.linked.some((name) => spell.targetNamed(name)?.link?.language === "CXX");
  if (
    !ownLanguages.includes(link.language) ||
    (link.language !== "CXX" && (linksCxx || ownLanguages.includes("CXX")))
  ) {
    properties.push(["LINKER_LANGUAGE", link.language]);
  }
  if (target.kind === "static") return { commands: [], properties };
  const flags = context.flags.own(link.language, link.flags).filter(({ text }) => !IMPLIED.test(text));
  const forShell = shellFlags([...flags, ...link.libraries]);
  if (forShell) properties.push(["LINK_FLAGS", spell.plain(forShell)]);
  const options = tieOptions(flags).map((option) => spell.item(option));
  // Only a program that exports its symbols may be linked by others.
  if (target.kind === "executable" && spell.graph.targets.some(({ linked }) => linked.includes(target.name))) {
    properties.push(["ENABLE_EXPORTS", "ON"]);
  }
  const commands = options.length > 0 ? [call("target_link_options", [target.name, "PRIVATE", ...options])] : [];
  return { commands, properties: [...properties, ...runPathProperties(target, link, spell)] };
}

function nameProperties(target: Target, link: Link, spell: Speller): Property[] {
  const file = basename(link.output);
  const [name = file] = link.symlinks.map(({ path }) => basename(path)).sort((a, b) => a.length - b.length);
  const isProgram = target.kind === "executable";
  const [, prefix = "", stem = name, suffix = ""] = isProgram ? [] : (/^(lib)?(.+?)(\.[^.]+)?$/.exec(name) ?? []);
  const versionIn = (versioned: Bytes): Bytes =>
    versioned
      .slice(prefix.length + stem.length)
      .replace(suffix, "")
      .slice(1);
  const soname = link.flags.map(({ text }) => SONAME.exec(text)?.[1]).find(Boolean);
  const hasInstallName = link.rpath.includes("-install_name");
  const middle = link.symlinks.map(({ path }) => basename(path)).find((other) => other !== name);
  const usualSuffix = isProgram ? /^$/ : target.kind === "static" ? /^\.a$/ : /^\.(so|dylib)$/;
  const candidates: [string, Text | false][] = [
    ["OUTPUT_NAME", stem !== target.name && stem],
    ["PREFIX", !isProgram && prefix === "" && ""],
    ["SUFFIX", !usualSuffix.test(suffix) && suffix],
    ["VERSION", file !== name && versionIn(file)],
    ["SOVERSION", middle !== undefined && versionIn(middle)],
    ["NO_SONAME", target.kind === "shared" && soname === undefined && !hasInstallName && "ON"],
  ];
  const folder = folderOf(link.output);
  return [
    ...candidates.flatMap(([property, value]): Property[] =>
      value === false ? [] : [[property, spell.argument(value)]],
    ),
    ...(folder === BUILD
      ? []
      : [[`${FOLDER_PROPERTY[target.kind] ?? "LIBRARY"}_OUTPUT_DIRECTORY`, spell.productFolder(folder)] as const]),
  ];
}

export function linkLibraries({ name, kind, link }: Target, { spell, usage }: Context): Bytes[] {
  const own = usage?.get(name);
  const scopeOf = (isHandedOn = false): Scope =>
    kind === "interface" ? "INTERFACE" : isHandedOn ? "PUBLIC" : "PRIVATE";
  const words = own
    ? [...own.libraries.keys()]
    : (link?.libraries ?? []).filter(({ isShell }) => !isShell).map(({ text }) => text);
  const items = withScopes([
    ...[...(own?.targets ?? [])].map(([target, isHandedOn]) => [scopeOf(isHandedOn), target] as const),
    ...joinOptions(words).map((text) => [scopeOf(own?.libraries.get(text)), spellLibrary(text, spell)] as const),
  ]);
  return items.length > 0 ? [call("target_link_libraries", [name, ...items])] : [];
}

function joinOptions(words: readonly Text[]): Text[] {
  const items: Text[] = [];
  for (const text of words.filter((word) => !word.startsWith("-Wl,-rpath-link,"))) {
    // A bare word would be taken for a library, so it stays with the option before it.
    const isValue = /^\w/.test(text) || items.at(-1) === "-Xlinker";
    items.push(isValue && items.length > 0 ? `${items.pop()} ${text}` : text);
  }
  return items;
}

function spellLibrary(text: Text, spell: Speller): Bytes {
  const name = /^-l([\w+.-]+)$/.exec(text)?.[1];
  const isAmbiguous = name !== undefined && spell.targetNamed(name) !== undefined;
  return spell.targetOf(text)?.name ?? spell.item(name === undefined || isAmbiguous ? text : name);
}

function runPathProperties(target: Target, link: Link, spell: Speller): Property[] {
  const foldersOf = (words: readonly Text[]): Text[] =>
    words.flatMap((word) => /^-Wl,-rpath,(.*)/.exec(word)?.[1]?.split(":") ?? []).filter((folder) => folder !== "");
  const automatic = link.depends.filter((path) => spell.targetOf(path)).map(folderOf);
  const isInstalled = spell.graph.installs.some((step) => step.kind === "file" && step.target === target.name);
  const lists: [string, Text[]][] = [
    ["BUILD_RPATH", foldersOf(link.rpath).filter((folder) => !automatic.includes(folder))],
    ["INSTALL_RPATH", isInstalled ? foldersOf(link.installRpath ?? link.rpath) : []],
  ];
  return lists.flatMap(([property, folders]): Property[] =>
    folders.length > 0 ? [[property, spell.argument(folders.join(";"))]] : [],
  );
}
