// The state of one attempt at compiling a script, and the operations that its commands are written in.
import { CMAKE, CTEST, setting, type Text } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import { dirname } from "../../support/paths.js";
import type { Statement } from "../../syntax/blocks.js";
import type { Translator } from "../call.js";
import { unsupported } from "../unsupported.js";
import { type Code, joinWords } from "./code.js";
import { type Fact, Knowledge, SET, UNKNOWN, UNSET } from "./knowledge.js";
import { Policies } from "./policies.js";
import type { Sources } from "./sources.js";
import {
  type Argument,
  isFixed,
  isLiteral,
  REPLY,
  runTime,
  shellName,
  Speller,
  type Value,
  WORKING_DIRECTORY,
} from "./values.js";

/** What one attempt finds out too late, and the next starts from. */
export interface Hindsight {
  /** What holds at every call of each function. */
  readonly entries: Map<Bytes, Knowledge>;
  readsGroups: boolean;
}

export interface Surroundings {
  readonly translator: Translator;
  readonly sources: Sources;
  readonly cmakeVersion: Bytes;
  /** Compiles statements into the script. */
  readonly compile: (script: Script, statements: readonly Statement[]) => void;
}

export interface Callable {
  readonly parameters: readonly Bytes[];
  readonly body: readonly Statement[];
  readonly isMacro: boolean;
  readonly policies: Policies;
}

/** The function that is being compiled. */
export interface Frame {
  /** The file that first called it. */
  readonly file: Text;
  readonly locals: Set<string>;
  /** The names of the variables that it sets for its caller. */
  readonly results: Set<Value>;
  /** The parameters that still hold what the caller gave. */
  readonly untouched: Set<Bytes>;
  isFinished: boolean;
}

/** Where in the source the compiler is. */
export interface Place {
  readonly file: Text;
  readonly frame?: Frame;
  /** What is known at each break() and continue() of the innermost loop. */
  readonly loopExits?: Knowledge[];
  /** A macro's parameters, replaced as text. */
  readonly substitutions?: ReadonlyMap<Bytes, Value>;
  /** The macros and files that are being expanded. */
  readonly expanding: readonly Bytes[];
  readonly isIncluded?: boolean;
  readonly isInBlock?: boolean;
  /** Only the running script knows whether it comes here. */
  readonly isConditional?: boolean;
}

/** They change what later commands do, in ways that the library does not follow. */
const STEERS_CMAKE =
  /^CMAKE_(MESSAGE_|EXECUTE_PROCESS_|POLICY_DEFAULT_|FIND_|PROGRAM_PATH|PREFIX_PATH|INSTALL_DEFAULT_DIR)/;
/** Library functions that need not run when nothing reads their reply. */
const CANNOT_FAIL = /^(path_\w+|\w+_case|replace_text|strip_ends?) /;
const LONGEST_FOLDED = 2000;

export class Script {
  /** Undefined where the script never comes, as after return(). */
  known: Knowledge | undefined = new Knowledge();
  code: Code = [];
  /** Lines that go before all others, by what they are for. */
  readonly prologue = new Map<string, Code>();
  readonly spell = new Speller();
  readonly callables = new Map<Bytes, Callable>();
  readonly frames = new Map<Bytes, Frame>();
  /** Values that come back when a variable given with -D is unset; undefined where only the command line has them. */
  readonly cache = new Map<Bytes, Value | undefined>();
  /** Variables that CMake would have and this script has not, such as those that earlier install code set. */
  readonly outOfReach = new Set<Bytes>();
  policies: Policies;
  readonly policyStack: Policies[] = [];
  place: Place;
  /** Set when `hindsight` has grown, so that this attempt must be made again. */
  isStale = false;
  private temporaries = 0;

  constructor(
    readonly path: Text,
    readonly surroundings: Surroundings,
    readonly hindsight: Hindsight,
  ) {
    this.policies = new Policies(surroundings.cmakeVersion);
    this.place = { file: path, expanding: [] };
  }

  /** Runs `work` at a changed place, and gives the code that it emits. */
  nested(changes: Partial<Place>, work: () => void): Code {
    const { code, place } = this;
    this.code = [];
    this.place = { ...place, ...changes };
    work();
    const emitted = this.code;
    [this.code, this.place] = [code, place];
    return emitted;
  }

  compile(statements: readonly Statement[]): void {
    this.surroundings.compile(this, statements);
  }

  /** A call of a program or library function. */
  command(name: string, ...args: readonly (Value | Argument)[]): string {
    return joinWords([
      name,
      ...args.map((arg) => (typeof arg === "string" ? this.spell.word(arg) : this.spell.argument(arg))),
    ]);
  }

  emit(name: string, ...args: readonly (Value | Argument)[]): void {
    this.code.push(this.command(name, ...args));
  }

  /** Sets a switch of the library, which has one position for the whole script. */
  require(name: string, value: string): void {
    const lines = value === "" ? [] : [`${name}=${value}`];
    if (String(this.prologue.get(name) ?? lines) !== String(lines)) unsupported("a policy that changes midway");
    this.prologue.set(name, lines);
  }

  /** Runs a command and keeps what it leaves in `parameter` for the rest of the current statement. */
  temporary(command: string, parameter = "REPLY"): Value {
    const name = `_${++this.temporaries}`;
    this.code.push(`${command}; ${name}=$${parameter}`);
    return runTime(name);
  }

  startStatement(): void {
    this.temporaries = 0;
  }

  fact(name: Bytes): Fact {
    const fact = this.known?.get(name) ?? UNKNOWN;
    if (this.outOfReach.has(name) && fact === UNSET) unsupported(`the variable ${name}`);
    return this.builtIn(name) ?? fact;
  }

  read(name: Value): Value {
    if (!isLiteral(name)) return this.temporary(this.command("look_up", name));
    const fact = this.fact(name);
    return typeof fact === "string" ? fact : fact === UNSET ? "" : runTime(shellName(name));
  }

  /** Without a value, unsets the variable. */
  assign(name: Value, value?: Value): void {
    if (value === undefined && this.cache.has(name)) {
      this.assign(name, this.cache.get(name) ?? unsupported(`unsetting ${name}, which the command line sets`));
      return;
    }
    const text = this.assignment(name, value);
    this.code.push(isLiteral(name) ? { stores: shellName(name), text } : text);
  }

  /** Runs a library function and stores its reply; with `ifAny`, only a reply that is not empty. */
  assignReply(name: Value, command: string, ifAny = false): void {
    const before = isLiteral(name) ? this.fact(name) : UNKNOWN;
    const text = `${command}; ${ifAny ? '[ -z "$REPLY" ] || ' : ""}${this.assignment(name, REPLY)}`;
    this.code.push(isLiteral(name) && CANNOT_FAIL.test(command) ? { stores: shellName(name), text } : text);
    if (ifAny && (before === UNSET || before === UNKNOWN)) this.known?.set(name, UNKNOWN);
  }

  /** Sets a variable to `value`, but unsets it when `witness` is empty. */
  assignOrUnset(name: Value, value: Value, witness: Value): void {
    const cached = this.cache.has(name) ? (this.cache.get(name) ?? unsupported(`unsetting ${name}`)) : undefined;
    const [filled, empty] = [this.assignment(name, value), this.assignment(name, cached)];
    this.code.push(`if [ -n ${this.spell.word(witness)} ]; then ${filled}; else ${empty}; fi`);
    this.change(name, UNKNOWN);
  }

  /** Stores the reply of a library function in the variable that `list` came from. An empty one stays as it is. */
  changeList(name: Value, list: Value, command: string): void {
    if (isFixed(list) || (isLiteral(name) && this.fact(name) === SET)) return this.assignReply(name, command);
    this.code.push(`[ -z ${this.spell.word(list)} ] || { ${command}; ${this.assignment(name, REPLY)}; }`);
    this.change(name, UNKNOWN);
  }

  /** Takes note that a variable changes. */
  change(name: Value, fact: Fact): void {
    const { frame } = this.place;
    if (!isLiteral(name)) {
      frame?.untouched.clear();
      return this.known?.forgetAll();
    }
    if (STEERS_CMAKE.test(name) || this.builtIn(name) !== undefined) unsupported(`setting ${name}`);
    frame?.locals.add(shellName(name));
    frame?.untouched.delete(name);
    this.known?.set(name, fact);
  }

  /** An argument where a command takes exactly one. */
  single(arg: Argument | undefined): Value {
    if (!arg) return unsupported("a command with too few arguments");
    if (arg.spreads) this.emit("expect_one", arg.value);
    return arg.value;
  }

  /** Good until the next library function runs. */
  joined(args: readonly Argument[], glue: Value): Value {
    if (!args.some((arg) => arg.spreads)) return args.map((arg) => arg.value).join(glue);
    this.emit("join_with", glue, ...args);
    return REPLY;
  }

  private assignment(name: Value, value: Value | undefined): string {
    const isFolded = value !== undefined && isFixed(value) && value.length <= LONGEST_FOLDED;
    this.change(name, value === undefined ? UNSET : isFolded ? value : SET);
    if (!isLiteral(name)) return this.command("assign", name, ...(value === undefined ? [] : [value]));
    return value === undefined ? `unset ${shellName(name)}` : `${shellName(name)}=${this.spell.assigned(value)}`;
  }

  private builtIn(name: Bytes): Value | undefined {
    const { cmakeVersion } = this.surroundings;
    const versionPart = ["CMAKE_MAJOR_VERSION", "CMAKE_MINOR_VERSION", "CMAKE_PATCH_VERSION"].indexOf(name);
    if (versionPart >= 0) return cmakeVersion.split(".")[versionPart] ?? "0";
    if (/^CMAKE_(ROOT|CURRENT_LIST_LINE|CURRENT_FUNCTION\w*|PARENT_LIST_FILE)$/.test(name)) unsupported(name);
    return new Map([
      ["CMAKE_VERSION", cmakeVersion],
      ["CMAKE_COMMAND", CMAKE],
      ["CMAKE_CTEST_COMMAND", CTEST],
      ["CMAKE_CPACK_COMMAND", setting("CPACK")],
      ["CMAKE_SCRIPT_MODE_FILE", this.path],
      ["CMAKE_CURRENT_LIST_FILE", this.place.file],
      ["CMAKE_CURRENT_LIST_DIR", dirname(this.place.file)],
    ]).get(name);
  }
}

/** What every script starts with, and may change. */
export const INITIAL_VALUES: Readonly<Record<string, Value>> = {
  CMAKE_SOURCE_DIR: WORKING_DIRECTORY,
  CMAKE_BINARY_DIR: WORKING_DIRECTORY,
  CMAKE_CURRENT_SOURCE_DIR: WORKING_DIRECTORY,
  CMAKE_CURRENT_BINARY_DIR: WORKING_DIRECTORY,
  CMAKE_FILES_DIRECTORY: "/CMakeFiles",
  CMAKE_HOST_UNIX: "1",
  UNIX: "1",
};
