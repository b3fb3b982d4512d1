// What the project's sources suggest about a file that no command line accounts for. Too weak to change anything by.
import type { Recipe } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import type { Target } from "../ir/targets.js";
import { showText, type Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import { getOrCreate, unique } from "../support/collections.js";
import { basename } from "../support/paths.js";
import { folderOf, resolvePath } from "./paths.js";
import type { StartingFiles } from "./project-files.js";
import { declaredFiles, recipesOf, wordsOf } from "./recipes.js";
import type { Effects } from "./writes/effects.js";

interface Inclusion {
  readonly source: Text;
  readonly name: Bytes;
  readonly folders: readonly Text[];
}

/** Past this many names to look for, it pays to reduce the texts to their distinct words first. */
const MANY_FILES = 50;

export class Hints {
  private readonly declared: ReadonlySet<Text>;
  private readonly listedBy = new Map<Text, Target[]>();
  private readonly programs = new Map<Text, Target>();
  private readonly inclusions = new Map<Target, Inclusion[]>();
  private readonly programTexts = new Map<Recipe, Text[]>();
  private readonly contents = new Map<Text, Text>();

  constructor(
    graph: BuildGraph,
    private readonly files: StartingFiles,
  ) {
    this.declared = new Set(recipesOf(graph).flatMap(declaredFiles));
    for (const target of graph.targets) {
      if (target.link) this.programs.set(target.link.output, target);
      for (const path of target.otherSources) getOrCreate(this.listedBy, path, () => []).push(target);
    }
  }

  /** Whether the file's name stands in one of the recipe's scripts, or in the sources of a program that it runs. */
  isNamedByProgram(file: Text, recipe: Recipe, { opaque, written }: Effects): boolean {
    // A script that writes the name into a folder that it computes has told all that it can.
    if ([...written].some((path) => basename(path) === basename(file))) return false;
    const texts = getOrCreate(this.programTexts, recipe, () => this.readPrograms(recipe, opaque));
    const words = basename(file).split(" ");
    return texts.some((text) => words.every((word) => text.includes(word)));
  }

  /** Says so if the targets that list a header include, in its place, a similar one that is nowhere. */
  headerWantedInstead(file: Text): Bytes | undefined {
    const included = (this.listedBy.get(file) ?? []).flatMap((target) =>
      getOrCreate(this.inclusions, target, () => this.inclusionsOf(target)),
    );
    if (included.some(({ name }) => basename(name) === basename(file))) return undefined;
    const stem = (path: Text): Text => basename(path).replace(/\..*/, "");
    const isThere = (path: Text): boolean => this.declared.has(path) || this.files.exists(path);
    const missing = included.find(
      ({ name, folders }) => stem(name) === stem(file) && !folders.some((folder) => isThere(resolvePath(folder, name))),
    );
    return missing && `${showText(missing.source)} includes ${missing.name}, which nothing declares`;
  }

  private readPrograms(recipe: Recipe, opaque: Effects["opaque"]): Text[] {
    const operands = opaque.flatMap(({ argv, folder }) => argv.map((word) => resolvePath(folder, word)));
    const words = [...wordsOf(recipe), ...operands];
    const groups = words.flatMap((word) => this.programs.get(word)?.compiles ?? []);
    const sources = groups.flatMap((group) => group.sources.map(({ path }) => path));
    const read = (path: Text): Text => getOrCreate(this.contents, path, () => this.files.read(path) ?? "");
    const texts = unique([...words, ...sources]).map(read);
    if (declaredFiles(recipe).length <= MANY_FILES) return texts;
    return [unique(texts.join(" ").split(/[ \t\r\n]+/)).join(" ")];
  }

  private inclusionsOf({ compiles }: Target): Inclusion[] {
    return compiles.flatMap(({ sources, includes }) =>
      sources.flatMap(({ path: source }) => {
        const folders = [folderOf(source), ...includes.map(({ text }) => text)];
        const lines = (this.files.read(source) ?? "").matchAll(/^[ \t]*#[ \t]*include[ \t]*"([^"\n]+)"/gm);
        return [...lines].map(([, name = ""]) => ({ source, name, folders }));
      }),
    );
  }
}
