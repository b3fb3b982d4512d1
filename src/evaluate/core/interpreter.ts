import type { Directory } from "../../model/directory.js";
import { FROZEN_FACTS, type FrozenFact } from "../../model/frozen-facts.js";
import type { Model } from "../../model/model.js";
import type { Bytes } from "../../support/bytes.js";
import { type Diagnostics, fail, type Problem } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { parseInteger } from "../../support/integers.js";
import { LIMITS } from "../../support/limits.js";
import { absolute, dirname } from "../../support/paths.js";
import { callStack, type Origin } from "../../support/source.js";
import type { Block, Statement } from "../../syntax/blocks.js";
import type { CommandNode } from "../../syntax/tree.js";
import { Budget } from "./budget.js";
import type { Call, Command, Module } from "./command.js";
import { runBlock } from "./control-flow.js";
import { ENDLESS_RECURSION, locateError } from "./errors.js";
import { expandCall, planOf, type Substitutions, unexpandedCall } from "./expansion.js";
import { PolicyStack } from "./policy-stack.js";
import type { Session } from "./session.js";
import { unknownCommand } from "./unknown-command.js";
import { Variables } from "./variables.js";

/** A jump that is under way. Statements are skipped until the loop, function or file that it ends takes it. */
export type Jump =
  | { readonly kind: "break" | "continue" }
  | { readonly kind: "return"; readonly propagate: readonly Bytes[] }
  | { readonly kind: "exit"; readonly code: number };

/** What cmake_language(DEFER) keeps for the end of a directory, with its arguments still unexpanded. */
export interface DeferredCall {
  readonly id: Bytes;
  readonly command: CommandNode;
}

export interface Library {
  readonly commands: readonly Command[];
  readonly modules: ReadonlyMap<string, Module>;
}

/** Runs CMake code once, and fills a Model. This is what a command sees. */
export class Interpreter {
  readonly variables: Variables;
  readonly policyStack = new PolicyStack();
  /** What $ENV{} reads and child processes get. */
  readonly environment: Map<Bytes, Bytes>;
  /** By lower-case name. */
  readonly commands: Map<Bytes, Command>;
  /** For each directory that is being configured. */
  readonly deferredCalls = new Map<Directory, DeferredCall[]>();
  directory: Directory;
  jump: Jump | undefined;
  /** How many loops enclose the running command, within its function or file. */
  loopDepth = 0;
  /** Sees each written command, before its arguments are expanded. */
  beforeCommand: ((command: CommandNode) => void) | undefined;
  /** The greatest depth of calls that has been checked against the limit. */
  private deepest = 0;
  /** Asked before each block runs; true when it has run the block in a way of its own. */
  takeOverBlock?: (block: Block, substitute: Substitutions | undefined) => boolean;
  private running: Origin | undefined;

  constructor(
    readonly session: Session,
    readonly model: Model,
    readonly library: Library,
    readonly diagnostics: Diagnostics,
    readonly mode: "project" | "script",
    readonly budget = new Budget(),
  ) {
    this.variables = new Variables(model.cache);
    this.environment = new Map(session.host.environment);
    this.commands = new Map(
      library.commands
        .filter(({ since }) => !since || this.hasVersion(since))
        .map((command) => [command.name, command]),
    );
    this.directory = model.root;
    model.root.variables = this.variables.current;
  }

  get host(): Host {
    return this.session.host;
  }

  /** The command that is running. Before the first, the start of the top listfile. */
  get origin(): Origin {
    if (this.running) return this.running;
    const file = { path: `${this.model.root.sourceFolder}/CMakeLists.txt`, text: "" };
    return { command: "", range: { file, start: 0, end: 0 }, caller: undefined };
  }

  /** Whether a policy is NEW here: `isNew(54)` for CMP0054. */
  isNew(policy: number): boolean {
    return this.policyStack.current.isNew(policy);
  }

  /** Whether the CMake that the project sees is at least this release. */
  hasVersion(release: string): boolean {
    return this.model.hasVersion(release);
  }

  /** Notes that the result now depends on something that make will not look at again. */
  freeze(kind: FrozenFact["kind"], subject: Bytes): void {
    const { origin } = this;
    // What the files of an installed package look at is part of finding that package.
    const isFindingPackage = callStack(origin).some(({ command }) => command === "find_package");
    if (!isFindingPackage) this.model.state(FROZEN_FACTS).push({ kind, subject, origin });
  }

  /** A path made absolute against the current source folder. */
  sourcePath(path: Bytes): Bytes {
    return absolute(this.directory.sourceFolder, path);
  }

  binaryPath(path: Bytes): Bytes {
    return absolute(this.directory.binaryFolder, path);
  }

  /** A path made absolute against the folder that CMake would be running in. */
  workingPath(path: Bytes): Bytes {
    return absolute(this.model.root.binaryFolder, path);
  }

  /** Warns at the running command. */
  warn(id: string, message: Bytes, details: Omit<Problem, "id" | "message"> = {}): void {
    this.diagnostics.warn({ id, message, origin: this.origin, ...details });
  }

  /** For what CMake tells the project's author, and that does not bear on the conversion. */
  note(id: string, message: Bytes): void {
    this.diagnostics.note({ id, message, origin: this.origin });
  }

  /** As function() does: a command of the same name stays reachable with a leading underscore. */
  defineCommand(command: Command): void {
    const previous = this.commands.get(command.name);
    if (previous) this.commands.set(`_${command.name}`, previous);
    this.commands.set(command.name, command);
  }

  /** Calls a command with finished arguments, on behalf of the running one. Our modules are built from this. */
  call(name: Bytes, ...args: Bytes[]): void {
    this.dispatch(name.toLowerCase(), { args, nodes: [], origin: this.origin });
  }

  /** Runs a file in the current variable scope, as include() does. */
  runFile(path: Bytes, { policyScope = true } = {}): void {
    const statements = this.session.listfiles.load(this.host, path);
    const run = (): void => this.runStatementsOf(path, statements);
    if (policyScope) this.policyStack.isolated(run);
    else run();
  }

  runStatementsOf(path: Bytes, statements: readonly Statement[]): void {
    const values = {
      CMAKE_PARENT_LIST_FILE: this.variables.getNormal("CMAKE_CURRENT_LIST_FILE"),
      CMAKE_CURRENT_LIST_FILE: path,
      CMAKE_CURRENT_LIST_DIR: dirname(path),
    };
    this.variables.withValues(values, () => this.runBody(statements));
  }

  /** Runs a subdirectory's CMakeLists.txt in scopes of its own. */
  runDirectory(directory: Directory): void {
    const outer = this.directory;
    this.directory = directory;
    try {
      this.variables.inDirectoryScope((values) => {
        directory.variables = values;
        this.policyStack.isolated(() => this.runCurrentDirectory());
      });
    } finally {
      this.directory = outer;
    }
  }

  /** Runs the current directory's CMakeLists.txt in the current scope. */
  runCurrentDirectory(): void {
    const { directory, variables } = this;
    const path = `${directory.sourceFolder}/CMakeLists.txt`;
    variables.set("CMAKE_CURRENT_SOURCE_DIR", directory.sourceFolder);
    variables.set("CMAKE_CURRENT_BINARY_DIR", directory.binaryFolder);
    variables.set("CMAKE_PARENT_LIST_FILE", this.isNew(198) ? undefined : path);
    variables.set("CMAKE_CURRENT_LIST_FILE", path);
    variables.set("CMAKE_CURRENT_LIST_DIR", directory.sourceFolder);
    this.host.makeDirectory(directory.binaryFolder, { lazily: true });
    const deferred: DeferredCall[] = [];
    this.deferredCalls.set(directory, deferred);
    this.runBody(this.session.listfiles.load(this.host, path));
    for (let next = deferred.shift(); next; next = deferred.shift()) this.runBody([next.command]);
    this.deferredCalls.delete(directory);
    directory.policies = this.policyStack.current;
    for (const enter of directory.postponed) enter();
  }

  /** Runs the body of a function or file: a return() ends here, and no outer loop can be broken from inside. */
  runBody(statements: readonly Statement[], substitute?: Substitutions): void {
    const { loopDepth } = this;
    this.loopDepth = 0;
    try {
      this.run(statements, substitute);
    } finally {
      this.loopDepth = loopDepth;
    }
    if (this.jump?.kind !== "return") return;
    for (const name of this.jump.propagate) this.variables.setInParent(name, this.variables.getNormal(name));
    this.jump = undefined;
  }

  run(statements: readonly Statement[], substitute?: Substitutions): void {
    for (const statement of statements) {
      if (statement.kind === "block") runBlock(this, statement, substitute);
      else this.withCall(statement, substitute, this.dispatchCall);
      if (this.jump) return;
    }
  }

  /** Expands a command's arguments and does `work` as that command: errors inside are reported at it. */
  withCall<T>(node: CommandNode, substitute: Substitutions | undefined, work: (call: Call) => T): T {
    const caller = this.running;
    const plan = planOf(node);
    const origin: Origin = { command: plan.name, range: node.range, caller };
    this.running = origin;
    try {
      this.budget.spend();
      this.beforeCommand?.(node);
      const expands = !this.commands.get(plan.name)?.takesUnexpanded;
      return work(expands ? expandCall(this, plan, origin, substitute) : unexpandedCall(node, origin, substitute));
    } catch (error) {
      throw locateError(error, origin);
    } finally {
      this.running = caller;
    }
  }

  private readonly dispatchCall = (call: Call): void => this.dispatch(call.origin.command, call);

  private dispatch(name: Bytes, call: Call): void {
    const command = this.commands.get(name) ?? unknownCommand(this, name);
    if (command.needsProject && this.mode === "script") fail("not-scriptable", `${name}() cannot be used in a script`);
    const { budget } = this;
    try {
      if (++budget.depth > this.deepest) this.checkDepth();
      budget.checkStack();
      command.run(call, this);
    } finally {
      budget.depth--;
    }
  }

  private checkDepth(): void {
    this.deepest = this.budget.depth;
    const setting = this.variables.peek(DEPTH_SETTING) ?? this.environment.get(DEPTH_SETTING);
    const most = (setting ? parseInteger(setting) : undefined) ?? LIMITS.callDepth;
    if (this.budget.depth > most) fail("limit", `calls are nested more than ${most} deep`, { help: ENDLESS_RECURSION });
  }
}

const DEPTH_SETTING = "CMAKE_MAXIMUM_RECURSION_DEPTH";
