// The recipe lines that install and uninstall one batch of steps.
import type { InstallFile, InstallStep, InstallTree } from "../../../ir/install.js";
import { below, PREFIX, SOURCE, type Text } from "../../../ir/text.js";
import { groupBy, unique } from "../../../support/collections.js";
import { basename, dirname } from "../../../support/paths.js";
import { globToRegex, toAwkRegex } from "../../../support/posix-regex.js";
import type { Lowering } from "../lowering.js";
import { fill } from "../print.js";
import { literalWord } from "../spelling.js";
import { use } from "../syntax.js";
import { type Batch, isPlacement, type Placement } from "./batches.js";
import installTree from "./install-tree.sh?raw";

/** A command is one argument of sh -c, and Linux allows 128 KB for that. */
const FILES_PER_COMMAND = 300;
const PLAIN_NAME = /^[\w@+.-]+$/;

export class InstallCommands {
  /** Files that are known to be no links, besides those of the source tree. */
  private readonly regularFiles: ReadonlySet<Text>;

  constructor(private readonly lowering: Lowering) {
    const written = lowering.graph.files.filter(({ content }) => content.kind !== "link");
    this.regularFiles = new Set(written.map(({ path }) => path));
  }

  install({ steps }: Batch): string[] {
    const placements = steps.filter(isPlacement);
    if (placements.length === 0) return steps.flatMap((step) => this.run(step));
    const files = placements.filter((step) => step.kind === "file");
    const folders = unique(placements.map((step) => dirname(step.destination)));
    const parents = new Set(folders.map(dirname));
    const deepest = folders.filter((folder) => !parents.has(folder) || folder === "/");
    return [
      ...commands("mkdir -p", deepest.map(this.staged)),
      ...[...groupBy(files, (file) => this.sharedCommand(file)).values()].flatMap((group) => this.copy(group)),
      ...placements.flatMap((step) =>
        step.kind === "link" ? [`ln -sfn ${literalWord(step.pointsTo)} ${this.staged(step.destination)}`] : [],
      ),
      ...this.strip(files),
    ];
  }

  uninstall({ steps }: Batch): string[] {
    const byFolder = groupBy(steps.filter(isPlacement), (step) => dirname(step.destination));
    const words = [...byFolder].flatMap(([folder, group]) => this.namesIn(folder, group));
    const trees = steps.flatMap((step) =>
      step.kind === "tree" && step.from ? [this.tree(step, step.from, true)] : [],
    );
    return [
      ...words.filter((list) => list.length > 1).map((list) => fill("rm -f", list, "  ")),
      ...commands("rm -f", words.filter((list) => list.length === 1).flat()),
      ...trees,
    ];
  }

  /** The file that gets copied, which for a product may be its second link. */
  sourceOf(file: InstallFile): Text {
    const target = file.target === undefined ? undefined : this.lowering.findTarget(file.target);
    return target ? this.lowering.installedProduct(target, file.from) : file.from;
  }

  private run(step: InstallStep): string[] {
    if (step.kind === "commands") {
      return step.lines.map((line) => fill(`cd ${use("B")} &&`, this.lowering.spell.commandWords(line), "  "));
    }
    if (step.kind !== "tree") throw new Error("install code must be turned into commands before the make back end");
    if (step.from) return [this.tree(step, step.from, false)];
    const folder = this.staged(step.destination);
    return [
      `mkdir -p ${folder}${step.folderMode === undefined ? "" : ` && chmod ${octal(step.folderMode)} ${folder}`}`,
    ];
  }

  /** Equal for files that one command can copy. */
  private sharedCommand(file: InstallFile): string {
    const isAlone = file.optional || isRenamed(file);
    return [file.mode, this.mayBeLink(file), isAlone, isAlone ? file.destination : dirname(file.destination)].join(" ");
  }

  /** CMake installs a link as a link, and a command of the build may make one. */
  private mayBeLink(file: InstallFile): boolean {
    return file.target === undefined && !file.from.startsWith(SOURCE) && !this.regularFiles.has(file.from);
  }

  private copy(files: readonly InstallFile[]): string[] {
    const [first] = files;
    if (!first) return [];
    const sources = files.map((file) => this.lowering.spell.file(this.sourceOf(file)));
    const destination = this.staged(isRenamed(first) ? first.destination : dirname(first.destination));
    const guard = first.optional ? `test ! -e ${sources.join("")} || ` : "";
    const mode = octal(first.mode);
    if (!this.mayBeLink(first)) return commands(`${guard}${use("INSTALL")} -m ${mode}`, sources, destination);
    const head = `${use("install_or_link")} ${mode} ${destination}`;
    return guard ? [`$(Q)${guard}{ ${head} ${sources.join("")}; }`] : commands(`$(Q)${head}`, sources);
  }

  private strip(files: readonly InstallFile[]): string[] {
    const isApple = this.lowering.graph.project.system === "Darwin";
    const kindOf = (file: InstallFile): string | undefined =>
      file.target === undefined ? undefined : this.lowering.findTarget(file.target)?.kind;
    const products = files.filter((file) => /^(executable|shared|module)$/.test(kindOf(file) ?? ""));
    const groups = groupBy(products, (file) => {
      const options = !isApple ? "" : kindOf(file) === "executable" ? " -u -r" : " -x";
      const guard = file.optional ? `test ! -e ${this.staged(file.destination)} || ` : "";
      return `@${guard}${use("strip_installed")}${options}`;
    });
    return [...groups].flatMap(([head, group]) =>
      commands(
        head,
        group.map((file) => this.staged(file.destination)),
      ),
    );
  }

  private tree(step: InstallTree, from: Text, removes: boolean): string {
    const { spell, support } = this.lowering;
    const patterns = step.patterns.map(({ syntax, pattern, exclude, mode }) => {
      const regex = spell.argument(toAwkRegex(syntax === "glob" ? globToRegex(pattern) : pattern));
      return exclude
        ? `--exclude ${regex}`
        : mode === undefined
          ? `--match ${regex}`
          : `--mode ${octal(mode)} ${regex}`;
    });
    const options = [
      removes && "--remove",
      step.optional && "--optional",
      step.matchesRoot && patterns.length > 0 && "--match-root",
      step.onlyMatching && "--only-matching",
      !removes && step.fileMode !== undefined && `--file-mode ${octal(step.fileMode)}`,
      !removes && step.folderMode !== undefined && `--folder-mode ${octal(step.folderMode)}`,
    ].filter((option) => option !== false);
    const helper = spell.file(support.add({ name: "install-tree.sh", content: installTree }));
    return fill(`sh ${helper}`, [...options, ...patterns, spell.file(from), this.staged(step.destination)], "  ");
  }

  /** Lists of words for the files of one folder. Where there are several, the folder is named once. */
  private namesIn(folder: Text, steps: readonly Placement[]): string[][] {
    const names = steps.map((step) => basename(step.destination));
    if (names.length < 3 || /[,(){}]/.test(folder) || !names.every((name) => PLAIN_NAME.test(name))) {
      return steps.map((step) => [this.staged(step.destination)]);
    }
    return chunks(names).map((chunk) => [
      `$(addprefix ${this.staged(folder)}/,`,
      ...chunk.slice(0, -1),
      `${chunk.at(-1)})`,
    ]);
  }

  /** A destination with DESTDIR before it. */
  private readonly staged = (path: Text): string => {
    const inPrefix = below(PREFIX, path);
    if (inPrefix === undefined) return use("STAGE") + this.lowering.spell.argument(path);
    return use("DEST") + (inPrefix && this.lowering.spell.argument(`/${inPrefix}`));
  };
}

function isRenamed(file: InstallFile): boolean {
  return basename(file.from) !== basename(file.destination);
}

function octal(mode: number): string {
  return mode.toString(8).padStart(3, "0");
}

function chunks(words: readonly string[]): string[][] {
  const count = Math.ceil(words.length / FILES_PER_COMMAND);
  return Array.from({ length: count }, (_, at) => words.slice(at * FILES_PER_COMMAND, (at + 1) * FILES_PER_COMMAND));
}

function commands(head: string, words: readonly string[], ...tail: readonly string[]): string[] {
  return chunks(words).map((chunk) => fill(head, [...chunk, ...tail], "  "));
}
