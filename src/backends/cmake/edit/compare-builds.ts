// Whether two graphs stand for the same build.
import type { CommandLine, Recipe, Word } from "../../../ir/commands.js";
import type { BuildGraph } from "../../../ir/graph.js";
import type { Flag, Target } from "../../../ir/targets.js";
import { showText, type Text } from "../../../ir/text.js";
import { mapTexts, pathReplacer } from "../../../repair/map-texts.js";
import { isCustomCommand } from "../../../repair/recipes.js";
import type { Bytes } from "../../../support/bytes.js";
import { sameItems } from "../../../support/collections.js";
import { isPlainWord } from "../spelling.js";
import type { Allowance } from "./rewrite.js";

/** What differs first, in words for a note; undefined when nothing does beyond the allowances. */
export function firstDifference(
  before: BuildGraph,
  after: BuildGraph,
  allowances: readonly Allowance[],
): Bytes | undefined {
  const ignored = new Set(allowances.flatMap(({ targets = [], files = [] }) => [...targets, ...files]));
  const folders = new Map(allowances.flatMap(({ folders }) => [...(folders ?? [])]));
  const old = describe(folders.size > 0 ? mapTexts(before, pathReplacer(folders)) : before, ignored);
  const now = describe(after, ignored);
  return [...old.keys(), ...now.keys()].find((part) => old.get(part) !== now.get(part));
}

/** Whether every target is compiled and linked alike, whoever waits for whom. */
export function sameCommands(before: BuildGraph, after: BuildGraph): boolean {
  const [old = [], now = []] = [before, after].map(({ targets }) =>
    targets.map((target) => fingerprint(describeCommands(target, new Set()))),
  );
  return sameItems(old, now);
}

/** Where things were written, and how they came about, is not part of the build. */
const INCIDENTAL = new Set(["origin", "range", "checkedIn"]);

function fingerprint(value: unknown): string {
  return JSON.stringify(value, (key, entry: unknown) =>
    INCIDENTAL.has(key) ? undefined : entry instanceof Map ? [...entry] : entry,
  );
}

function describe(graph: BuildGraph, ignored: ReadonlySet<Text>): Map<Bytes, string> {
  const targets = graph.targets.filter(({ name }) => !ignored.has(name));
  const commands = graph.commands.map((command) => fingerprint(describeRecipe(command, ignored)));
  return new Map([
    ...targets.map((target) => [`the target ${target.name}`, fingerprint(describeTarget(target, ignored))] as const),
    // Folders come and go with the outputs that are declared in them.
    ...graph.files
      .filter(({ content }) => content.kind !== "folder")
      .map((file) => [`the file ${showText(file.path)}`, fingerprint(file)] as const),
    ["a custom command", commands.sort().join()],
    ["a test", fingerprint(graph.tests)],
    ["what is installed", fingerprint(graph.installs)],
    ["the project's settings", fingerprint([graph.project, graph.settings.map(fingerprint).sort()])],
  ]);
}

/** Flags are spelt out, because asking each for its route is slow. */
function describeCommands({ compiles, link }: Target, ignored: ReadonlySet<Text>): object {
  const words = (flags: readonly Flag[]): Text[] => flags.map(({ text, isShell }) => (isShell ? `\0${text}` : text));
  return {
    compiles: compiles.map((group) => ({
      ...group,
      defines: words(group.defines),
      includes: group.includes.map(({ kind, text }) => [kind, text]),
      flags: words(group.flags),
      sources: group.sources.map(({ path, depends = [], precompiledAs }) => [
        path,
        depends.filter((file) => !ignored.has(file)),
        precompiledAs,
      ]),
    })),
    link: link && { ...link, flags: words(link.flags), libraries: words(link.libraries) },
  };
}

function describeTarget(target: Target, ignored: ReadonlySet<Text>): unknown {
  const kept = (texts: readonly Text[]): Text[] => texts.filter((text) => !ignored.has(text));
  const recipe = (one: Recipe): unknown => describeRecipe(one, ignored);
  return {
    ...target,
    ...describeCommands(target, ignored),
    otherSources: kept(target.otherSources).sort(),
    after: kept(target.after).sort(),
    beforeLink: target.beforeLink.map(recipe),
    afterLink: target.afterLink.map(recipe),
    recipe: target.recipe && recipe(target.recipe),
  };
}

function describeRecipe(recipe: Recipe, ignored: ReadonlySet<Text>): unknown {
  const kept = (texts: readonly Text[]): Text[] => texts.filter((text) => !ignored.has(text)).sort();
  const plain = (word: Word): Word => (typeof word !== "string" && isPlainWord(word.shell) ? word.shell : word);
  const touchesStamp = ([, , command, path]: CommandLine): boolean =>
    command === "touch" && typeof path === "string" && ignored.has(path);
  return {
    ...recipe,
    lines: recipe.lines.map((line) => line.map(plain)).filter((line) => !touchesStamp(line)),
    inputs: kept(recipe.inputs),
    after: kept(recipe.after),
    byproducts: kept(recipe.byproducts),
    outputs: isCustomCommand(recipe) ? kept(recipe.outputs) : [],
  };
}
