// How a target's sources are compiled: what all share goes on the target, the rest on the sources.
import type { CompileGroup, Target } from "../../../ir/targets.js";
import type { Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { groupBy, sameItems, unique } from "../../../support/collections.js";
import { extension } from "../../../support/paths.js";
import { splitShellWords } from "../../../support/shell-words.js";
import { makeCIdentifier } from "../../../support/values.js";
import { type LanguageFlags, shellFlags, tieOptions } from "./language-flags.js";
import { call, type Speller } from "./speller.js";
import { type Usage, withScopes } from "./usage.js";

export interface Context {
  readonly spell: Speller;
  readonly flags: LanguageFlags;
  /** The sources that several targets compile. A source's properties would reach them all. */
  readonly sharedSources: ReadonlySet<Text>;
  /** The precompiled headers, which one target may take from another, and which are not made here. */
  readonly precompiled: ReadonlySet<Text>;
  /** By target. Left out when every target lists all its flags and libraries itself. */
  readonly usage?: ReadonlyMap<Bytes, Usage>;
}

/** Commands for a target, and the properties that it needs. */
export interface Part {
  readonly commands: readonly Bytes[];
  readonly properties: readonly (readonly [name: string, value: Bytes])[];
}

const KINDS = ["includes", "systemIncludes", "defines", "options"] as const;
type Lists = Record<(typeof KINDS)[number], Text[]>;

const COMMANDS: Record<keyof Lists, readonly string[]> = {
  includes: ["target_include_directories"],
  systemIncludes: ["target_include_directories", "SYSTEM"],
  defines: ["target_compile_definitions"],
  options: ["target_compile_options"],
};

const USUAL_EXTENSIONS: Readonly<Record<string, RegExp>> = { C: /^\.c$/, CXX: /^\.(C|c\+\+|cc|cpp|cxx)$/ };

export function compilingOf(target: Target, context: Context): Part {
  const groups = target.compiles.filter(({ sources }) => sources.some(({ precompiledAs }) => !precompiledAs));
  const properties = new Map<string, Bytes>();
  const exportSymbol =
    target.kind === "shared" || target.kind === "module" ? `${makeCIdentifier(target.name)}_EXPORTS` : undefined;
  if (exportSymbol && !groups.every(({ defines }) => defines.some(({ text }) => text === exportSymbol)))
    properties.set("DEFINE_SYMBOL", '""');
  const lists = new Map(groups.map((group) => [group, listsOf(group, context, exportSymbol)]));
  const shared = new Map<Bytes, Lists>();
  const perSource: Bytes[] = [];
  for (const [language, own] of groupBy(lists, ([group]) => group.language)) {
    const common = commonOf(own.map(([, list]) => list));
    for (const [group, list] of own) perSource.push(...sourceProperties(target, group, list, common, context));
    shared.set(language, { ...common, options: liftProperties(target, language, common.options, properties) });
  }
  const forShell = shellFlags(groups[0]?.flags ?? []);
  if (forShell) properties.set("COMPILE_FLAGS", context.spell.argument(forShell));
  const commands = KINDS.flatMap((kind) => {
    const [name = "", ...keywords] = COMMANDS[kind];
    const handedOn = [...(context.usage?.get(target.name)?.[kind] ?? [])];
    const offered = (kind === "options" ? tieOptions(handedOn.map((text) => ({ text }))) : handedOn).map((text) =>
      context.spell.item(text),
    );
    const own = byLanguage(shared, kind, context.spell);
    const items = withScopes([
      ...own.map((item) => [offered.includes(item) ? "PUBLIC" : "PRIVATE", item] as const),
      ...offered.filter((item) => !own.includes(item)).map((item) => ["INTERFACE", item] as const),
    ]);
    return items.length > 0 ? [call(name, [target.name, ...keywords, ...items])] : [];
  });
  return { commands: [...commands, ...perSource], properties: [...properties] };
}

function listsOf({ language, includes, defines, flags }: CompileGroup, context: Context, exportSymbol?: Text): Lists {
  const folders = (wanted: string): Text[] => includes.filter(({ kind }) => kind === wanted).map(({ text }) => text);
  const options = [...folders("setting"), ...folders("framework").map((folder) => `-F${folder}`)].map((text) => ({
    text,
  }));
  return {
    includes: folders("user"),
    systemIncludes: folders("system"),
    defines: defines.map(({ text }) => text).filter((text) => text !== exportSymbol),
    // A precompiled header is included like any other.
    options: tieOptions([
      ...options,
      ...context.flags.own(language, flags).filter(({ text }) => text !== "-Winvalid-pch"),
    ]),
  };
}

function commonOf([first, ...others]: readonly Lists[]): Lists {
  const inAll = (kind: keyof Lists): Text[] =>
    (first?.[kind] ?? []).filter((text) => others.every((other) => other[kind].includes(text)));
  return {
    includes: inAll("includes"),
    systemIncludes: inAll("systemIncludes"),
    defines: inAll("defines"),
    options: inAll("options"),
  };
}

/** Takes out the options that CMake has portable properties for. */
function liftProperties(
  target: Target,
  language: Bytes,
  options: readonly Text[],
  properties: Map<string, Bytes>,
): Text[] {
  const isOnly = (prefix: string): boolean => options.filter((option) => option.startsWith(prefix)).length === 1;
  const isShared = target.kind === "shared" || target.kind === "module";
  return options.filter((option) => {
    const [, dialect, plus, year] = /^-std=(c|gnu)(\+\+)?(90|98|99|11|14|17|20|23)$/.exec(option) ?? [];
    if (year && language === (plus ? "CXX" : "C") && isOnly("-std=")) {
      properties.set(`${language}_STANDARD`, year).set(`${language}_EXTENSIONS`, dialect === "gnu" ? "ON" : "OFF");
    } else if (option === (target.kind === "executable" ? "-fPIE" : "-fPIC")) {
      if (!isShared) properties.set("POSITION_INDEPENDENT_CODE", "ON");
    } else if (option === "-fvisibility=hidden" && isOnly("-fvisibility=") && language in USUAL_EXTENSIONS) {
      properties.set(`${language}_VISIBILITY_PRESET`, "hidden");
    } else return true;
    return false;
  });
}

function byLanguage(shared: ReadonlyMap<Bytes, Lists>, kind: keyof Lists, spell: Speller): Bytes[] {
  const [first = [], ...others] = [...shared.values()].map((lists) => lists[kind]);
  if (others.every((other) => sameItems(other, first))) return first.map((text) => spell.item(text));
  return [...shared].flatMap(([language, lists]) =>
    lists[kind].map((text) => spell.item(text, `$<COMPILE_LANGUAGE:${language}>`)),
  );
}

function sourceProperties(
  target: Target,
  group: CompileGroup,
  own: Lists,
  common: Lists,
  { spell, sharedSources, precompiled }: Context,
): Bytes[] {
  const extra = (kind: keyof Lists): Text[] => own[kind].filter((text) => !common[kind].includes(text));
  const sources = group.sources.filter(({ precompiledAs }) => !precompiledAs);
  const set = (paths: readonly Text[], property: string, values: readonly Bytes[]): Bytes[] =>
    paths.length > 0 && values.length > 0
      ? [
          call("set_property", [
            "SOURCE",
            ...paths.map((path) => spell.source(path)),
            ...(property === "LANGUAGE" ? [] : ["APPEND"]),
            "PROPERTY",
            property,
            ...values,
          ]),
        ]
      : [];
  const paths = sources.map(({ path }) => path);
  const condition = paths.some((path) => sharedSources.has(path))
    ? `$<STREQUAL:$<TARGET_PROPERTY:NAME>,${target.name}>`
    : undefined;
  const items = (texts: readonly Text[]): Bytes[] => texts.map((text) => spell.item(text, condition));
  const untied = extra("options").flatMap((option) =>
    option.startsWith("SHELL:") ? splitShellWords(option.slice(6)) : [option],
  );
  const byDepends = groupBy(sources, ({ depends = [] }) => depends.filter((path) => !precompiled.has(path)).join("\0"));
  return [
    ...set(
      paths.filter((path) => USUAL_EXTENSIONS[group.language]?.test(extension(path)) === false),
      "LANGUAGE",
      [group.language],
    ),
    ...set(paths, "INCLUDE_DIRECTORIES", items([...extra("includes"), ...extra("systemIncludes")])),
    ...set(paths, "COMPILE_DEFINITIONS", items(extra("defines"))),
    ...set(paths, "COMPILE_OPTIONS", items(untied)),
    ...[...byDepends].flatMap(([depends, dependents]) =>
      set(
        dependents.map(({ path }) => path),
        "OBJECT_DEPENDS",
        unique(depends.split("\0").filter(Boolean)).map((path) => spell.plain(path)),
      ),
    ),
  ];
}
