// Follows a shell script without running it. Where a condition is not known, both ways are taken.
import type { Text } from "../../ir/text.js";
import { basename } from "../../support/paths.js";
import { escapeRegExp } from "../../support/regex/escape.js";
import {
  type Compound,
  parseShell,
  type Script,
  type ShellWord,
  type Step,
  type WordPart,
} from "../../syntax/parse-shell.js";
import { eitherOf, folderOf, isKnown, resolvePath, UNKNOWN } from "../paths.js";
import type { Effects, Invocation } from "./effects.js";
import { calculate, matchesGlob, readOption, test, trimMatch, type Verdict } from "./shell-values.js";

/** `call.argv` gives $0, $1 and so on. Answers with the folder that the script ends in. */
export function readShell(text: Text, call: Invocation, effects: Effects): Text {
  const state = { folder: call.folder, variables: new Map(call.environment), argv: call.argv, hasLeft: false };
  const shell = new Shell(effects, state);
  effects.nested(() => shell.run(parseShell(text)));
  return shell.state.folder;
}

interface State {
  folder: Text;
  variables: Map<string, Text>;
  argv: readonly Text[];
  /** After exit or return. */
  hasLeft: boolean;
  jump?: "break" | "continue";
}

/** A loop that has not ended by then is taken as one whose condition is not known. */
const MOST_TURNS = 256;
const ASSIGNMENT = /^([A-Za-z_]\w*)=/;

class Shell {
  private printed: Text = "";
  private readonly functions = new Map<string, Script>();
  private readonly earlierFolders: Text[] = [];

  constructor(
    private readonly effects: Effects,
    public state: State,
  ) {}

  run(script: Script): Verdict {
    let verdict: Verdict = true;
    let followsTest = false;
    for (const step of script) {
      if (this.state.hasLeft || this.state.jump || !this.effects.takeStep()) break;
      const { joinedBy } = step;
      if ((joinedBy === "&&" && verdict === false) || (joinedBy === "||" && verdict === true)) continue;
      // A build goes on only if its commands succeed, so only a test makes what follows && uncertain.
      if (verdict === undefined && (joinedBy === "||" || (joinedBy === "&&" && followsTest))) {
        this.either([() => this.step(step), () => undefined]);
        continue;
      }
      if (joinedBy === "|") this.printed = UNKNOWN;
      verdict = this.step(step);
      followsTest = step.command.kind === "simple" && /^(test|\[\[?|cmp|grep)$/.test(this.text(step.command.words[0]));
    }
    return verdict;
  }

  private copy(): State {
    return { ...this.state, variables: new Map(this.state.variables) };
  }

  /** Takes each way from the same state, and keeps only what they agree on. */
  private either(ways: readonly (() => unknown)[]): void {
    const start = this.state;
    const ends = ways.map((way) => {
      this.state = start;
      this.state = this.copy();
      way();
      return { ...this.state, jump: undefined };
    });
    const [first = { ...start, hasLeft: true }, ...others] = ends.filter((end) => !end.hasLeft);
    for (const other of others) {
      if (other.folder !== first.folder) first.folder = UNKNOWN;
      if (other.argv !== first.argv) first.argv = shifted(first.argv, NaN);
      for (const name of [...first.variables.keys(), ...other.variables.keys()]) {
        first.variables.set(name, eitherOf(first.variables.get(name), other.variables.get(name)));
      }
    }
    this.state = first;
  }

  private inSubshell(body: Script): void {
    const outer = this.state;
    this.state = this.copy();
    this.run(body);
    this.state = outer;
  }

  private step({ command, redirections }: Step): Verdict {
    for (const { operator, target } of redirections) {
      const name = this.text(target);
      const isDescriptor = operator === ">&" && /^(\d+|-)$/.test(name);
      if (operator.includes(">") && !isDescriptor) this.effects.write(resolvePath(this.state.folder, name));
    }
    return this.compound(command);
  }

  private compound(command: Compound): Verdict {
    switch (command.kind) {
      case "simple":
        return this.simple(command.words);
      case "group":
        return this.run(command.body);
      case "subshell":
        this.inSubshell(command.body);
        break;
      case "function":
        this.functions.set(command.name, command.body);
        break;
      case "if": {
        const holds = this.run(command.condition);
        if (holds === undefined) this.either([() => this.run(command.body), () => this.run(command.otherwise)]);
        else this.run(holds ? command.body : command.otherwise);
        break;
      }
      case "while":
      case "until":
        this.loop(command.condition, command.kind === "while", command.body);
        break;
      case "for":
        for (const item of command.items?.flatMap((word) => this.fields(word)) ?? this.state.argv.slice(1)) {
          this.state.variables.set(command.name, item);
          if (!this.turn(command.body)) break;
        }
        break;
      case "case": {
        const subject = this.text(command.subject);
        const matches = (word: ShellWord): boolean => matchesGlob(this.text(word), subject);
        if (isKnown(subject)) this.run(command.arms.find((arm) => arm.patterns.some(matches))?.body ?? []);
        else this.either([...command.arms.map((arm) => () => this.run(arm.body)), () => undefined]);
      }
    }
    return undefined;
  }

  private loop(condition: Script, goesOnIf: boolean, body: Script): void {
    for (let turns = 0; turns < MOST_TURNS; turns++) {
      const verdict = this.run(condition);
      if (verdict === undefined) break;
      if (verdict !== goesOnIf || !this.turn(body)) return;
    }
    // The second turn sees as unknown whatever the first one changed.
    this.either([() => this.run(body), () => undefined]);
    this.either([() => this.run(body), () => undefined]);
  }

  /** False when the loop is over. */
  private turn(body: Script): boolean {
    this.run(body);
    const { jump, hasLeft } = this.state;
    this.state.jump = undefined;
    return jump !== "break" && !hasLeft;
  }

  private simple(words: readonly ShellWord[]): Verdict {
    const isAssignment = ([part]: ShellWord): boolean => part?.kind === "literal" && ASSIGNMENT.test(part.text);
    const start = words.findIndex((word) => !isAssignment(word));
    const expand = (word: ShellWord): Text[] => (isAssignment(word) ? [this.text(word)] : this.fields(word));
    const argv = start < 0 ? [] : words.slice(start).flatMap(expand);
    const variables = start < 0 ? this.state.variables : new Map(this.state.variables);
    for (const word of start < 0 ? words : words.slice(0, start)) assign(variables, this.text(word));
    const [name, ...args] = argv;
    if (name === undefined) return true;
    if (name === "test" || name === "[" || name === "[[") return test(name === "test" ? args : args.slice(0, -1));
    if (name === "getopts") return readOption(args, this.state.argv, this.state.variables);
    const body = this.functions.get(name);
    if (body) this.call(body, args);
    else if (!this.builtin(name, args) && !this.print(basename(name), args)) {
      this.printed += UNKNOWN;
      this.effects.run({ argv, folder: this.state.folder, environment: variables }, this.effects);
    }
    return undefined;
  }

  private call(body: Script, args: readonly Text[]): void {
    const { argv } = this.state;
    this.state.argv = [argv[0] ?? "", ...args];
    this.effects.nested(() => this.run(body));
    this.state = { ...this.state, argv, hasLeft: false };
  }

  /** The commands that change the shell itself. False for any other. */
  private builtin(name: Text, args: readonly Text[]): boolean {
    const { state } = this;
    const operands = args.filter((arg) => !arg.startsWith("-"));
    const [first = UNKNOWN] = operands;
    if (name === "cd" && args[0] === "-") state.folder = this.earlierFolders.pop() ?? UNKNOWN;
    else if (name === "cd" || name === "pushd") {
      this.earlierFolders.push(state.folder);
      state.folder = resolvePath(state.folder, first);
    } else if (name === "popd") state.folder = this.earlierFolders.pop() ?? UNKNOWN;
    else if (name === "exit" || name === "return") state.hasLeft = true;
    else if (name === "break" || name === "continue") state.jump = name;
    else if (name === "shift") state.argv = shifted(state.argv, Number(args[0] ?? 1));
    else if (name === "set" && args[0] === "--") state.argv = [state.argv[0] ?? "", ...args.slice(1)];
    else if (name === "read") for (const read of operands) state.variables.set(read, UNKNOWN);
    else if (/^(export|local|readonly|declare)$/.test(name)) for (const arg of operands) assign(state.variables, arg);
    else if (name === "." || name === "source") {
      const text = this.effects.files.read(resolvePath(state.folder, first));
      if (text === undefined) return false;
      this.effects.nested(() => this.run(parseShell(text)));
    } else return /^(set|unset|trap|umask|wait|:)$/.test(name);
    return true;
  }

  /** The commands that scripts compute paths with. False for any other. */
  private print(name: Text, args: readonly Text[]): boolean {
    const operands = args.filter((arg) => !arg.startsWith("-"));
    const [first = UNKNOWN, suffix = ""] = operands;
    const path = resolvePath(this.state.folder, first);
    if (name === "pwd") this.printed += this.state.folder;
    else if (name === "echo") this.printed += `${operands.join(" ")}\n`;
    else if (name === "dirname") this.printed += folderOf(first);
    else if (name === "basename") this.printed += basename(first).replace(new RegExp(`${escapeRegExp(suffix)}$`), "");
    else if (name === "realpath" || name === "readlink") this.printed += path;
    else if (name === "cat") this.printed += (operands.length === 1 && this.effects.files.read(path)) || UNKNOWN;
    else return false;
    return true;
  }

  private text(word: ShellWord | undefined): Text {
    return (word ?? []).map((part) => this.value(part)).join("");
  }

  /** A word split at the blanks of its unquoted expansions. What a glob matches is not known. */
  private fields(word: ShellWord): Text[] {
    const gap = "\0";
    const pieces = word.map((part) => {
      if (part.kind === "parameter" && part.name === "@") return this.state.argv.slice(1).join(gap);
      const value = this.value(part);
      return part.quoted ? value : value.replace(/[ \t\r\n]+/g, gap).replace(/[*?]/g, UNKNOWN);
    });
    const fields = pieces.join("").split(gap);
    return fields.length === 1 && word.some((part) => part.quoted) ? fields : fields.filter((field) => field !== "");
  }

  private value(part: WordPart): Text {
    if (part.kind === "literal") return part.text;
    if (part.kind === "unknown") return UNKNOWN;
    if (part.kind === "arithmetic") return calculate(part.expression, (name) => this.lookUp(name));
    if (part.kind === "parameter") return this.parameter(part.name, part.operator, part.operand);
    const outer = this.printed;
    this.printed = "";
    this.inSubshell(part.body);
    const isPiped = part.body.some((step) => step.joinedBy === "|");
    const output = isPiped ? UNKNOWN : this.printed.replace(/\n+$/, "");
    this.printed = outer;
    return output;
  }

  private parameter(name: string, operator: string, operand: ShellWord): Text {
    const value = this.lookUp(name);
    if (/[-=]$/.test(operator)) {
      const chosen = value === undefined || (value === "" && operator.startsWith(":")) ? this.text(operand) : value;
      if (operator.endsWith("=")) this.state.variables.set(name, chosen);
      return chosen;
    }
    if (value === undefined || operator.endsWith("+")) return UNKNOWN;
    return /^[#%]/.test(operator) ? trimMatch(value, operator, this.text(operand)) : value;
  }

  private lookUp(name: string): Text | undefined {
    const { argv, folder, variables } = this.state;
    if (/^\d+$/.test(name)) return argv[Number(name)] ?? "";
    if (name === "@" || name === "*") return argv.slice(1).join(" ");
    if (name === "#") return argv.every(isKnown) ? String(argv.length - 1) : UNKNOWN;
    if (name === "BASH_SOURCE") return argv[0];
    return name === "PWD" ? folder : variables.get(name);
  }
}

function assign(variables: Map<string, Text>, word: Text): void {
  const name = ASSIGNMENT.exec(word)?.[1];
  if (name) variables.set(name, word.slice(name.length + 1));
}

function shifted(argv: readonly Text[], count: number): Text[] {
  return Number.isInteger(count) ? argv.toSpliced(1, count) : argv.map((word, at) => (at === 0 ? word : UNKNOWN));
}
