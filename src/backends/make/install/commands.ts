// The recipe lines for one batch of install steps.
import type { InstallFile, InstallLink, InstallStep, InstallTree } from "../../../ir/install.js";
import { below, PREFIX, setting, SOURCE, type Text } from "../../../ir/text.js";
import { patternToRegex } from "../../../support/builtins/globs.js";
import { groupBy } from "../../../support/collections.js";
import { basename, dirname } from "../../../support/paths.js";
import { toAwkRegex } from "../../../support/regex/posix.js";
import type { Lowering } from "../lowering.js";
import { fill } from "../text/print.js";
import { use } from "../text/syntax.js";
import type { Batch } from "./batches.js";
import installTree from "./install-tree.sh?raw";
import type { MacroName } from "./macros.js";

/** A command is one argument of sh -c, and Linux allows 128 KB for that. */
const FILES_PER_COMMAND = 300;
const FEWEST_TO_SHARE_A_FOLDER = 4;
const UNLESS_UNINSTALLING = use("unless_uninstalling" satisfies MacroName);

export class InstallCommands {
  /** Files that are known to be no links, besides products and those of the source tree. */
  private readonly regularFiles: ReadonlySet<Text>;

  constructor(private readonly lowering: Lowering) {
    const written = lowering.graph.files.filter(({ content }) => content.kind !== "link");
    this.regularFiles = new Set(written.map(({ path }) => path));
  }

  linesOf({ steps }: Batch): string[] {
    const files = steps.filter((step) => step.kind === "file");
    const groups = groupBy(files, (file) =>
      [this.macroFor(file), this.stripOptions(file), file.mode, sharedPart(file)].join(" "),
    );
    return [...[...groups.values()].flatMap((group) => this.copy(group)), ...steps.flatMap((step) => this.other(step))];
  }

  /** The file that gets copied, which for a product may be its second link. */
  sourceOf(file: InstallFile): Text {
    const target = file.target === undefined ? undefined : this.lowering.findTarget(file.target);
    return target ? this.lowering.installedProduct(target, file.from) : file.from;
  }

  private other(step: InstallStep): string[] {
    switch (step.kind) {
      case "file":
        return [];
      case "link":
        return [this.link(step)];
      case "tree":
        return [step.from === undefined ? this.emptyFolder(step) : this.tree(step, step.from)];
      case "commands":
        return step.lines.map(
          (line) =>
            `${fill(`${UNLESS_UNINSTALLING} (mkdir -p ${use("B")} && cd ${use("B")} &&`, this.lowering.spell.commandWords(line), "  ")})`,
        );
      case "code":
        throw new Error("install code must be turned into commands before the make back end");
    }
  }

  private kindOf(file: InstallFile): string | undefined {
    return file.target === undefined ? undefined : this.lowering.findTarget(file.target)?.kind;
  }

  private macroFor(file: InstallFile): MacroName {
    if (isRenamed(file)) return "install_as";
    if (/^(executable|shared|module)$/.test(this.kindOf(file) ?? "")) return "install_binaries";
    const isRegular = file.target !== undefined || file.from.startsWith(SOURCE) || this.regularFiles.has(file.from);
    return isRegular ? "install_files" : "install_files_or_links";
  }

  private stripOptions(file: InstallFile): string[] {
    if (this.lowering.graph.project.system !== "Darwin" || this.macroFor(file) !== "install_binaries") return [];
    return [this.kindOf(file) === "executable" ? "-u -r" : "-x"];
  }

  private copy(files: readonly InstallFile[]): string[] {
    const [first] = files;
    if (!first) return [];
    const { destination } = first;
    const head = `$(call ${this.macroFor(first)},${octal(first.mode)},${this.staged(forCall(dirname(destination)))},`;
    const last = isRenamed(first) ? [this.inCall(basename(destination))] : this.stripOptions(first);
    return chunks(files.map((file) => this.sourceOf(file))).map((sources) => {
      const command = `${fill(head, this.sourceWords(sources), "  ")}${last.map((word) => `,${word}`).join("")})`;
      return first.optional
        ? `test ! -e ${sources.map(this.lowering.spell.file).join("")} || { ${command}; }`
        : command;
    });
  }

  /** A folder that many of the files lie in is named once. */
  private sourceWords(sources: readonly Text[]): string[] {
    const { spell } = this.lowering;
    return [...groupBy(sources, dirname)].flatMap(([folder, paths]) => {
      const prefix = spell.file(folder);
      if (paths.length < FEWEST_TO_SHARE_A_FOLDER || prefix === "." || !paths.every(spell.isPlain)) {
        return paths.map((path) => spell.file(forCall(path)));
      }
      const names = paths.map((path) => spell.argument(basename(path)));
      return [`$(addprefix ${prefix}/,`, ...names.slice(0, -1), `${names.at(-1)})`];
    });
  }

  private link({ destination, pointsTo }: InstallLink): string {
    const folder = this.staged(forCall(dirname(destination)));
    return `$(call ${"install_link" satisfies MacroName},${folder},${this.inCall(basename(destination))},${this.inCall(pointsTo)})`;
  }

  private emptyFolder({ destination, folderMode }: InstallTree): string {
    const mode = folderMode === undefined ? "" : ` -m ${octal(folderMode)}`;
    return `${UNLESS_UNINSTALLING} mkdir -p${mode} ${this.staged(destination)}`;
  }

  private tree(step: InstallTree, from: Text): string {
    const { spell, support } = this.lowering;
    const patterns = step.patterns.map(({ syntax, pattern, exclude, mode }) => {
      const regex = spell.argument(toAwkRegex(syntax === "glob" ? patternToRegex(pattern) : pattern));
      if (exclude) return `--exclude ${regex}`;
      return mode === undefined ? `--match ${regex}` : `--mode ${octal(mode)} ${regex}`;
    });
    const modeOption = (name: string, mode: number | undefined, usual: number): string | false =>
      mode !== usual && `--${name}-mode ${mode === undefined ? "same" : octal(mode)}`;
    const options = [
      use("uninstall_option" satisfies MacroName),
      step.optional && "--optional",
      step.matchesRoot && patterns.length > 0 && "--match-root",
      step.onlyMatching && "--only-matching",
      modeOption("file", step.fileMode, 0o644),
      modeOption("folder", step.folderMode, 0o755),
    ].filter((option) => option !== false);
    const helper = spell.file(support.add({ name: "install-tree.sh", content: installTree }));
    return fill(`sh ${helper}`, [...options, ...patterns, spell.file(from), this.staged(step.destination)], "  ");
  }

  private inCall(text: Text): string {
    return this.lowering.spell.argument(forCall(text));
  }

  /** A destination with DESTDIR before it. */
  private staged(path: Text): string {
    const inPrefix = below(PREFIX, path);
    if (inPrefix === undefined) return use("STAGE") + this.lowering.spell.argument(path);
    return use("DEST") + (inPrefix && this.lowering.spell.argument(`/${inPrefix}`));
  }
}

/** With variables for the characters that would end an argument of $(call). */
function forCall(text: Text): Text {
  return text.replace(/[,()]/g, (char) => setting(char === "," ? "comma" : char === "(" ? "lparen" : "rparen"));
}

function isRenamed(file: InstallFile): boolean {
  return basename(file.from) !== basename(file.destination);
}

/** What the destinations of files must have in common for one command to copy them. */
function sharedPart(file: InstallFile): Text {
  return file.optional || isRenamed(file) ? file.destination : `${dirname(file.destination)}/`;
}

function octal(mode: number): string {
  return mode.toString(8).padStart(3, "0");
}

function chunks(paths: readonly Text[]): Text[][] {
  const count = Math.ceil(paths.length / FILES_PER_COMMAND);
  return Array.from({ length: count }, (_, at) => paths.slice(at * FILES_PER_COMMAND, (at + 1) * FILES_PER_COMMAND));
}
