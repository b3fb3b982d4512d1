// New text for a written argument, such that it gives the wanted path each time its command runs.
import type { Text } from "../../../ir/text.js";
import { folderOf, isInProject } from "../../../repair/paths.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { basename } from "../../../support/paths.js";
import { type ArgumentNode, argumentsOf, type CommandNode } from "../../../syntax/tree.js";
import { anchored, valueOfAnchored } from "./anchors.js";
import { type Execution, type Project, valuesOf } from "./project.js";
import { innerText } from "./text-edits.js";

/** What the argument gives in one execution, and what it should give. */
export interface Case {
  readonly execution: Execution;
  readonly old: Text;
  readonly wanted: Text;
}

export class Respelling {
  constructor(
    private readonly project: Project,
    private readonly argument: ArgumentNode,
    private readonly cases: readonly Case[],
  ) {}

  /** For an argument that has one value in each execution. */
  whole(): Bytes | undefined {
    const text = innerText(this.argument);
    const prefix = this.prefix();
    if (prefix !== undefined) return `${prefix}/${text}`;
    const moved = this.withOtherFolder(text);
    if (moved !== undefined) return moved;
    // A lone variable is better changed where it is set, unless a command names the new path already.
    const paths = this.cases.map(({ wanted }) => wanted);
    return /^\$\{[^}]*\}$/.test(text) ? this.inAuthorsWords(paths) : this.spell(paths);
  }

  /** The folder to put before relative values. */
  prefix(): Bytes | undefined {
    return this.spell(
      this.cases.map(({ old, wanted }) => (wanted.endsWith(`/${old}`) ? wanted.slice(0, -old.length - 1) : undefined)),
    );
  }

  private withOtherFolder(text: Bytes): Bytes | undefined {
    const [, option = "", head, tail] = /^((?:[^$/]*=)?)(.*)\/([^/]*)$/.exec(text) ?? [];
    if (head === undefined) return undefined;
    const folders = this.cases.map(({ execution, old, wanted }) => {
      const base = valueOfAnchored(head, execution.folders);
      const rest = base === undefined ? `/${basename(old)}` : old.slice(option.length + base.length);
      return wanted.endsWith(rest) ? wanted.slice(option.length, -rest.length) : undefined;
    });
    const folder = this.spell(folders);
    return folder && `${option}${folder}/${tail}`;
  }

  private spell(paths: readonly (Text | undefined)[]): Bytes | undefined {
    if (!paths.every((path): path is Text => path !== undefined && isInProject(path))) return undefined;
    const spelt = anchored(
      this.cases.map(({ execution }, at) => ({ path: paths[at] ?? "", folders: execution.folders })),
    );
    return /^\$\{CMAKE_CURRENT_\w+\}$/.test(spelt ?? "") ? spelt : (this.inAuthorsWords(paths) ?? spelt);
  }

  /** What a custom command nearby has for the path, as after WORKING_DIRECTORY, follows other configurations too. */
  private inAuthorsWords(paths: readonly Text[]): Bytes | undefined {
    const own = this.cases.slice(0, 1).map(({ execution }) => execution.node);
    const rules = this.project.executionsNamed("add_custom_command", "add_custom_target").map(({ node }) => node);
    for (const command of unique([...own, ...rules.filter(({ range }) => range.file === this.argument.range.file)])) {
      const runs = this.cases.map(({ execution }) => this.runBefore(command, execution));
      for (const other of argumentsOf(command).filter(
        (node) => node !== this.argument && node.value.startsWith("${"),
      )) {
        const gives = (part: (value: Text) => Text): boolean =>
          runs.every((run, at) => run && valuesOf(run, other).map(part).join(";") === paths[at]);
        const text = innerText(other);
        if (gives((value) => value)) return text;
        if (text.includes("/") && gives(folderOf)) return folderOf(text);
      }
    }
    return undefined;
  }

  /** The latest run of a command in the same call or file as an execution, provided that it always comes first. */
  private runBefore(command: CommandNode, execution: Execution): Execution | undefined {
    const { project } = this;
    const run = project
      .executionsOf(command)
      .findLast(({ index, origin }) => index <= execution.index && origin.caller === execution.origin.caller);
    const around = project.enclosuresOf(execution.node).map(({ clause }) => clause);
    return project.enclosuresOf(command).every(({ clause }) => around.includes(clause)) ? run : undefined;
  }
}
