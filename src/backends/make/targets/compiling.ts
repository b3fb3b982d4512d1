// A target's sources, flags and compile rules.
import type { CompileGroup, Flag, IncludeFolder, Source, Target } from "../../../ir/targets.js";
import { BUILD, hasHoles, type Text } from "../../../ir/text.js";
import { hasMarks } from "../../../support/answer-marks.js";
import { sameItems, unique } from "../../../support/collections.js";
import { absolute, basename, extension } from "../../../support/paths.js";
import { ABSOLUTE } from "../finishing/helpers.js";
import type { Lowering } from "../lowering.js";
import { prerequisitesOf } from "../commands/recipes.js";
import type { Spelling } from "../text/spelling.js";
import { assign, call, rule, type Statement, use } from "../text/syntax.js";

interface LanguageFacts {
  /** What a quiet build prints. */
  readonly label: string;
  readonly userFlags: readonly string[];
  readonly helper?: string;
}

const LANGUAGES: Readonly<Record<string, LanguageFacts>> = {
  C: { label: "CC", userFlags: ["CPPFLAGS", "CFLAGS"] },
  CXX: { label: "CXX", userFlags: ["CPPFLAGS", "CXXFLAGS"] },
  OBJC: { label: "CC", userFlags: ["CPPFLAGS", "OBJCFLAGS"] },
  OBJCXX: { label: "CXX", userFlags: ["CPPFLAGS", "OBJCXXFLAGS"] },
  ASM: { label: "AS", userFlags: ["CPPFLAGS", "ASFLAGS"] },
  "ASM-ATT": { label: "AS", userFlags: ["ASFLAGS"], helper: "assemble_plain" },
  ASM_NASM: { label: "AS", userFlags: ["NASMFLAGS"], helper: "assemble" },
};

export function factsOf(language: string): LanguageFacts {
  return LANGUAGES[language] ?? { label: language, userFlags: [] };
}

export interface LoweredCompiles {
  readonly variables: Statement[];
  readonly rules: Statement[];
}

/** `orderOnly` is what must be finished before any of the compiles starts. */
export function lowerCompiles(lowering: Lowering, target: Target, orderOnly: readonly string[]): LoweredCompiles {
  const layout = lowering.objectsOf(target);
  const { spell } = lowering;
  const objects = lowering.variableOf(target, "OBJECTS");
  const variables: Statement[] = [];
  const rules: Statement[] = [];
  if (layout.pattern === undefined) {
    lowering.hasAwkwardNames = true;
    variables.push(
      assign(
        objects,
        ":=",
        layout.sources.map(({ path }) => spell.prerequisite(layout.pathOf(path))),
        { column: true },
      ),
    );
  } else {
    const sources = lowering.variableOf(target, "SOURCES");
    variables.push(
      assign(
        sources,
        ":=",
        layout.sources.map(({ path }) => spell.prerequisite(path)),
        { column: true },
      ),
      assign(objects, ":=", [`$(${sources}:%=${layout.pattern})`]),
    );
  }
  const groups = target.compiles.toSorted((a, b) => weightOf(b) - weightOf(a));
  const subsets: string[] = [];
  const lowered = groups.map((group, index) => {
    const infix = index === 0 ? "" : `${infixOf(group, groups[0])}_`;
    const variable = (role: string): string =>
      index === 0 ? lowering.variableOf(target, role) : lowering.names.claim(target.name, `_${infix}${role}`);
    const [flags, command] = [variable("FLAGS"), variable("COMPILE")];
    const subset = index > 0 && !isHeader(group) ? variable("OBJECTS") : undefined;
    if (subset) {
      subsets.push(use(subset));
      variables.push(assign(subset, ":=", selectObjects(lowering, target, group)));
    }
    variables.push(
      assign(flags, "=", flagWords(spell, group, target.seesItsPaths ? spell.argument : spell.file), {
        share: shareStem(target, factsOf(group.language).userFlags.at(-1)),
      }),
      assign(command, "=", [
        ...[...group.launcher, ...group.compiler].map(spell.argument),
        use(flags),
        ...factsOf(group.language).userFlags.map(use),
      ]),
    );
    return { group, command, subset };
  });
  const others = subsets.length === 0 ? use(objects) : `$(filter-out ${subsets.join(" ")},${use(objects)})`;
  for (const { group, command, subset } of lowered) {
    rules.push(
      ...compileRules(lowering, target, group, { objects: subset ? use(subset) : others, command, orderOnly }),
    );
  }
  return { variables, rules };
}

function isHeader(group: CompileGroup): boolean {
  return group.sources.some((source) => source.precompiledAs !== undefined);
}

/** The largest group is the rule, and the others are its exceptions. */
function weightOf(group: CompileGroup): number {
  return isHeader(group) ? 0 : group.sources.length;
}

function infixOf(group: CompileGroup, main: CompileGroup | undefined): string {
  if (isHeader(group)) return `${group.language}_PCH`;
  if (group.language !== main?.language) return group.language.replace("-", "_");
  return basename(group.sources[0]?.path ?? "")
    .replace(/\..*/, "")
    .replace(/\W+/g, "_");
}

/** What flags that several targets have may be called: by their folder, and the kind of flags. */
export function shareStem(target: Target, kind = "FLAGS"): string {
  const folder = target.sourceFolder.includes("/") ? basename(target.sourceFolder) : "COMMON";
  return `${folder.replace(/\W+/g, "_").toUpperCase()}_${kind}`;
}

/** Some of a target's objects: by extension where that says it, so that a source added later finds its group. */
function selectObjects(lowering: Lowering, target: Target, group: CompileGroup): string[] {
  const { spell } = lowering;
  const layout = lowering.objectsOf(target);
  const extensions = unique(group.sources.map(({ path }) => extension(path)));
  const withExtension = layout.sources.filter(({ path }) => extensions.includes(extension(path)));
  if (layout.pattern === undefined || extensions.includes("") || withExtension.length !== group.sources.length) {
    return group.sources.map(({ path }) => spell.prerequisite(layout.pathOf(path)));
  }
  return [`$(filter ${extensions.map((end) => `%${end}.o`).join(" ")},${use(lowering.variableOf(target, "OBJECTS"))})`];
}

interface RuleParts {
  readonly objects: string;
  readonly command: string;
  readonly orderOnly: readonly string[];
}

function compileRules(
  lowering: Lowering,
  target: Target,
  group: CompileGroup,
  { objects, command, orderOnly }: RuleParts,
): Statement[] {
  const { spell } = lowering;
  const layout = lowering.objectsOf(target);
  const { label, helper = "compile" } = factsOf(group.language);
  const isAbsolute =
    target.seesItsPaths === true && layout.pattern !== undefined && lowering.options.mergesDependencies;
  const more = lowering.options.mergesDependencies ? [layout.folderName, ...(isAbsolute ? [ABSOLUTE] : [])] : [];
  const recipe = [call(helper, label, command, ...more)];
  // An object that holds the path of its source is out of date once the project has moved.
  const track = call("track", command) + (isAbsolute ? ` ${call("track", "CURDIR")}` : "");
  const objectOf = (source: Source): string => spell.prerequisite(source.precompiledAs ?? layout.pathOf(source.path));
  const dependsOf = (source: Source): string[] => prerequisitesOf(lowering, source.depends ?? []);
  if (layout.pattern === undefined || isHeader(group)) {
    return group.sources.map((source) =>
      rule([objectOf(source)], {
        prerequisites: [spell.prerequisite(source.path), ...dependsOf(source), track],
        orderOnly,
        recipe,
      }),
    );
  }
  const [first] = group.sources;
  const areAlike = group.sources.every((source) => sameItems(source.depends ?? [], first?.depends ?? []));
  const prerequisites = ["%", ...(areAlike && first ? dependsOf(first) : []), track];
  const exceptions = areAlike ? [] : group.sources.filter((source) => source.depends?.length);
  return [
    rule([objects], { pattern: layout.pattern, prerequisites, orderOnly, recipe, key: command }),
    ...exceptions.map((source) => rule([objectOf(source)], { prerequisites: dependsOf(source) })),
  ];
}

const INCLUDE_OPTIONS = { user: "-I", system: "-isystem ", framework: "-F", setting: "" } as const;
const TAKES_A_PATH = /^-(I|L|F|include|imacros|isystem|iquote|idirafter)/;

function flagWords(spell: Spelling, group: CompileGroup, spellFolder: (folder: Text) => string): string[] {
  return [
    ...group.defines.map((define) => verbatimWord(spell, define, "-D") ?? defineWord(spell, define.text)),
    ...group.includes.map((folder) => includeWord(folder, spellFolder)),
    ...optionWords(spell, group.flags),
  ];
}

/** A flag that depends on a probe, or that the project wrote in the shell's or in make's own syntax. */
function verbatimWord(spell: Spelling, { text, isShell, isMake }: Flag, option = ""): string | undefined {
  if (hasMarks(text)) return spell.argument(option + text);
  if (isMake) return spell.makeSource(option + text);
  return isShell ? spell.shellSource(option + text) : undefined;
}

/** Quotes only the value, as people write it: -DNAME='"text"'. */
function defineWord(spell: Spelling, text: Text): string {
  const [, name, value] = /^(\w+=)(.+)$/s.exec(text) ?? [];
  const keepsItsQuotes = value !== undefined && !hasHoles(value);
  return keepsItsQuotes ? `-D${name}${spell.argument(value)}` : spell.argument(`-D${text}`);
}

function includeWord({ kind, text }: IncludeFolder, spellFolder: (folder: Text) => string): string {
  // A detour through a folder of the build tree would need that folder to exist.
  const direct = text.startsWith(BUILD) ? absolute("/", text).slice(1) : text;
  return INCLUDE_OPTIONS[kind] + spellFolder(direct.startsWith(BUILD) ? direct : text);
}

/** Flags as words. A file that the compiler only opens is named relative to the Makefile, as make knows it. */
export function optionWords(
  spell: Spelling,
  flags: readonly Flag[],
  isInput: (text: Text) => boolean = () => false,
): string[] {
  return flags.map((flag, index) => {
    const { text } = flag;
    const verbatim = verbatimWord(spell, flag);
    if (verbatim !== undefined) return verbatim;
    const option = TAKES_A_PATH.exec(text)?.[0];
    if (option && option !== text && hasHoles(text.charAt(option.length)))
      return option + spell.file(text.slice(option.length));
    const previous = flags[index - 1]?.text;
    return isInput(text) || (previous && TAKES_A_PATH.exec(previous)?.[0] === previous)
      ? spell.file(text)
      : spell.argument(text);
  });
}
