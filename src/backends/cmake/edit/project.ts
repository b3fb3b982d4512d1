// One evaluation of the project, as the rules see it: its files, what ran in them, and the graph that came of it.
import type { BuildGraph } from "../../../ir/graph.js";
import type { Text } from "../../../ir/text.js";
import type { RepairedGraph } from "../../../repair/repair-graph.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, groupBy } from "../../../support/collections.js";
import type { Host } from "../../../support/host.js";
import { callStack, type Origin } from "../../../support/source.js";
import { compareVersions } from "../../../support/values.js";
import { type Block, type Clause, nestBlocks, type Statement } from "../../../syntax/blocks.js";
import { type ArgumentNode, type CommandNode, commandsOf, type Listfile } from "../../../syntax/tree.js";

/** The values of the variables that paths are anchored at. The project's are empty before project(). */
export interface Folders {
  readonly source: Text;
  readonly binary: Text;
  readonly projectSource: Text;
  readonly projectBinary: Text;
}

/** One run of a command that is written in a file. */
export interface Execution {
  /** Its place in the order of execution. */
  readonly index: number;
  readonly node: CommandNode;
  readonly origin: Origin;
  readonly args: readonly Text[];
  /** For each argument, the written one that it came from. */
  readonly nodes: readonly ArgumentNode[];
  readonly folders: Folders;
}

export interface Evaluation {
  readonly graph: BuildGraph;
  readonly repaired: RepairedGraph;
  readonly executions: readonly Execution[];
  /** The project's own files that were run. Only these are edited. */
  readonly listfiles: readonly Listfile[];
  /** The project's files that were not run, such as another platform's subdirectory. */
  readonly otherListfiles: () => readonly Listfile[];
  /** The commands of CMake and its modules, in lower case. */
  readonly builtins: ReadonlySet<string>;
  readonly host: Host;
  readonly sourceRoot: Bytes;
}

export interface Enclosure {
  readonly block: Block;
  readonly clause: Clause;
}

export function nameOf(node: CommandNode): string {
  return node.name.toLowerCase();
}

export function isCallable({ block }: Enclosure): boolean {
  return block.name === "function" || block.name === "macro";
}

export function isLoop({ block }: Enclosure): boolean {
  return block.name === "foreach" || block.name === "while";
}

const outlines = new WeakMap<Listfile, Map<CommandNode, readonly Enclosure[]>>();

function outlineOf(listfile: Listfile): Map<CommandNode, readonly Enclosure[]> {
  return getOrCreate(outlines, listfile, () => {
    const outline = new Map<CommandNode, readonly Enclosure[]>();
    const visit = (statements: readonly Statement[], around: readonly Enclosure[]): void => {
      for (const statement of statements) {
        if (statement.kind === "command") outline.set(statement, around);
        else {
          for (const clause of statement.clauses) {
            outline.set(clause.head, around);
            visit(clause.body, [...around, { block: statement, clause }]);
          }
        }
      }
    };
    visit(nestBlocks(listfile), []);
    return outline;
  });
}

export class Project {
  /** Every command of the files that are edited. */
  readonly commands: readonly CommandNode[];
  private readonly files: ReadonlyMap<Bytes, Listfile>;
  private readonly byNode: ReadonlyMap<CommandNode, readonly Execution[]>;
  private readonly byOrigin: ReadonlyMap<Origin, Execution>;
  private readonly byName: ReadonlyMap<string, readonly Execution[]>;
  private readonly memos = new Map<unknown, unknown>();

  constructor(readonly evaluation: Evaluation) {
    const { executions, listfiles } = evaluation;
    this.commands = listfiles.flatMap(commandsOf);
    this.files = new Map(listfiles.map((listfile) => [listfile.source.path, listfile]));
    this.byNode = groupBy(executions, ({ node }) => node);
    this.byName = groupBy(executions, ({ node }) => nameOf(node));
    this.byOrigin = new Map(executions.map((execution) => [execution.origin, execution]));
  }

  /** What `derive` gives for this project, computed once. */
  memo<T>(derive: (project: Project) => T): T {
    return getOrCreate(this.memos, derive, () => derive(this)) as T;
  }

  /** The file of a node, if it is one that may be edited. */
  listfileOf({ range }: CommandNode | ArgumentNode): Listfile | undefined {
    return this.files.get(range.file.path);
  }

  executionsOf(node: CommandNode): readonly Execution[] {
    return this.byNode.get(node) ?? [];
  }

  executionsNamed(...names: string[]): Execution[] {
    return names.flatMap((name) => this.byName.get(name) ?? []).sort((a, b) => a.index - b.index);
  }

  executionAt(origin: Origin): Execution | undefined {
    return this.byOrigin.get(origin);
  }

  /** The execution at an origin, and then its callers outwards. */
  stackOf(origin: Origin): Execution[] {
    return callStack(origin).flatMap((frame) => this.byOrigin.get(frame) ?? []);
  }

  /** The blocks around a command, outermost first. */
  enclosuresOf(node: CommandNode, listfile = this.listfileOf(node)): readonly Enclosure[] {
    return (listfile && outlineOf(listfile).get(node)) ?? [];
  }

  /** Every branch of an if() that was taken on the way to a command. */
  conditionsOf(origin: Origin): Clause[] {
    const enclosures = this.stackOf(origin).flatMap(({ node }) => this.enclosuresOf(node));
    return enclosures.filter(({ block }) => block.name === "if").map(({ clause }) => clause);
  }

  /** Whether `needed` runs in every configuration in which `origin` does. */
  alwaysRunsWith(needed: Origin, origin: Origin): boolean {
    const conditions = this.conditionsOf(origin);
    return this.conditionsOf(needed).every((clause) => conditions.includes(clause));
  }

  /** Whether the project promises at least this release of CMake. */
  requires(version: Bytes): boolean {
    const [first] = this.executionsNamed("cmake_minimum_required");
    return compareVersions(first?.args[1]?.split("...")[0] ?? "0", version) >= 0;
  }
}

/** The values that one written argument gave. */
export function valuesOf({ args, nodes }: Execution, argument: ArgumentNode): Text[] {
  return args.filter((_, at) => nodes[at] === argument);
}

/** For each argument, the last of these keywords before it; "" for a keyword itself and what comes before the first. */
export function keywordsBefore(args: readonly Text[], keyword: RegExp): string[] {
  let current = "";
  return args.map((arg) => {
    if (!keyword.test(arg)) return current;
    current = arg;
    return "";
  });
}
