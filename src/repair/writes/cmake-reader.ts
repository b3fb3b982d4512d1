// Follows a `cmake -P` script without running it. Every branch is taken, and what it computes is unknown.
import type { Text } from "../../ir/text.js";
import { Diagnostics } from "../../support/diagnostics.js";
import { basename } from "../../support/paths.js";
import { type Block, nestBlocks, type Statement } from "../../syntax/blocks.js";
import { parseListfile } from "../../syntax/parse-listfile.js";
import { argumentsOf, type CommandNode } from "../../syntax/tree.js";
import { eitherOf, folderOf, resolvePath, UNKNOWN } from "../paths.js";
import type { Effects, Invocation } from "./effects.js";

/** False when the script is not there to be read. */
export function readCMakeScript(path: Text, call: Invocation, effects: Effects): boolean {
  const variables = new Map<string, Text>(call.argv.map((word, at) => [`CMAKE_ARGV${at}`, word]));
  for (const kind of ["SOURCE", "BINARY", "CURRENT_SOURCE", "CURRENT_BINARY"]) {
    variables.set(`CMAKE_${kind}_DIR`, call.folder);
  }
  variables.set("CMAKE_COMMAND", "cmake");
  // Definitions after -P come too late for the script.
  const options = call.argv.slice(0, call.argv.indexOf("-P"));
  options.forEach((word, at) => {
    const [, name, value = ""] =
      /^-D([^:=]+)(?::\w+)?=([^]*)/.exec(word === "-D" ? word + options[at + 1] : word) ?? [];
    if (name) variables.set(name, value);
  });
  return new ScriptReader(call, effects, variables).include(path);
}

/** Where a file() subcommand names what it writes. */
const FILE_DESTINATION: Readonly<Record<string, number>> = {
  WRITE: 1,
  APPEND: 1,
  RENAME: 2,
  COPY_FILE: 2,
  CREATE_LINK: 2,
  DOWNLOAD: 2,
};

/** Commands that write nothing. Any variable that one of them names may get a new value. */
const COMPUTES = /^(string|list|math|cmake_path|find_\w+|separate_arguments|cmake_parse_arguments|get_\w+|unset)$/;
const IDLE = /^(message|cmake_minimum_required|cmake_policy|return|break|continue|include_guard)$/;

class ScriptReader {
  private readonly callables = new Map<string, Block>();
  private branches = 0;

  constructor(
    private readonly call: Invocation,
    private readonly effects: Effects,
    private readonly variables: Map<string, Text>,
  ) {}

  include(path: Text): boolean {
    const text = this.effects.files.read(path);
    if (text === undefined) return false;
    const statements = new Diagnostics().capture(() => nestBlocks(parseListfile({ path, text })));
    if (!statements) return false;
    const outer = this.variables.get("CMAKE_CURRENT_LIST_DIR");
    this.variables.set("CMAKE_CURRENT_LIST_DIR", folderOf(path));
    this.effects.nested(() => this.run(statements));
    this.variables.set("CMAKE_CURRENT_LIST_DIR", outer ?? "");
    return true;
  }

  private run(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (!this.effects.takeStep()) return;
      if (statement.kind === "block") this.block(statement);
      else this.command(statement.name.toLowerCase(), this.expand(statement));
    }
  }

  private expand(command: CommandNode): Text[] {
    const reference = /\$(ENV|CACHE)?\{([^{}]*)\}/;
    return argumentsOf(command).flatMap(({ style, value }) => {
      let text = value;
      for (let turns = 0; style !== "bracket" && reference.test(text) && turns < 100; turns++) {
        text = text.replace(reference, (_, from, name: string) => {
          return (from === "ENV" ? this.call.environment : this.variables).get(name) ?? UNKNOWN;
        });
      }
      return style === "unquoted" ? text.split(";").filter((item) => item !== "") : [text];
    });
  }

  private block(block: Block): void {
    const [{ head, body }] = block.clauses;
    const [name = "", ...rest] = this.expand(head);
    if (block.name === "function" || block.name === "macro") this.callables.set(name.toLowerCase(), block);
    else if (block.name === "foreach") {
      for (const item of this.loopItems(rest)) {
        this.variables.set(name, item);
        this.run(body);
      }
    } else {
      this.branches++;
      for (const clause of block.clauses) this.run(clause.body);
      this.branches--;
    }
  }

  private loopItems([mode, kind, ...rest]: readonly Text[]): Text[] {
    if (mode === "RANGE") return [UNKNOWN];
    if (mode !== "IN") return [mode, kind, ...rest].filter((item) => item !== undefined);
    if (kind === "ITEMS") return rest;
    return kind === "LISTS" ? rest.flatMap((list) => (this.variables.get(list) ?? UNKNOWN).split(";")) : [UNKNOWN];
  }

  private command(name: string, args: readonly Text[]): void {
    const [first = "", second = ""] = args;
    const callable = this.callables.get(name);
    if (callable) this.invoke(callable, args);
    else if (name === "set")
      this.set(
        first,
        args
          .slice(1)
          .filter((arg) => arg !== "PARENT_SCOPE")
          .join(";"),
      );
    else if (name === "list" && first === "APPEND") {
      this.set(second, [this.variables.get(second) ?? "", ...args.slice(2)].filter((item) => item !== "").join(";"));
    } else if (name === "get_filename_component") this.set(first, this.component(second, args[2] ?? ""));
    else if (name === "file") this.file(args);
    else if (name === "configure_file") this.copy(first, second);
    else if (name === "execute_process") this.execute(args);
    else if (COMPUTES.test(name)) this.forget(args);
    else if (!IDLE.test(name) && !(name === "include" && this.include(this.path(first)))) {
      this.effects.opaque.push(this.call);
    }
  }

  private set(name: string, value: Text): void {
    this.variables.set(name, this.branches > 0 ? eitherOf(this.variables.get(name) ?? value, value) : value);
  }

  private forget(names: readonly Text[]): void {
    for (const name of names) this.variables.delete(name);
  }

  private path(word: Text): Text {
    return resolvePath(this.call.folder, word);
  }

  private invoke({ clauses: [{ head, body }] }: Block, args: readonly Text[]): void {
    const parameters = this.expand(head).slice(1);
    parameters.forEach((name, at) => this.variables.set(name, args[at] ?? ""));
    args.forEach((value, at) => this.variables.set(`ARGV${at}`, value));
    this.variables.set("ARGN", args.slice(parameters.length).join(";"));
    this.effects.nested(() => this.run(body));
  }

  private component(path: Text, part: string): Text {
    if (part === "DIRECTORY" || part === "PATH") return folderOf(path);
    if (part === "ABSOLUTE" || part === "REALPATH") return this.path(path);
    if (part === "NAME_WE") return basename(path).replace(/\..*/, "");
    return part === "NAME" ? basename(path) : UNKNOWN;
  }

  private copy(from: Text, to: Text): void {
    const path = this.path(to);
    this.effects.write(this.effects.isFolder(path) ? `${path}/${basename(from)}` : path);
  }

  private file(args: readonly Text[]): void {
    const [subcommand = "", ...operands] = args;
    const paths = operands.map((operand) => this.path(operand));
    const after = (keyword: string): Text => this.path(args[args.indexOf(keyword) + 1] ?? UNKNOWN);
    const destination = args[FILE_DESTINATION[subcommand] ?? -1];
    if (subcommand === "RENAME") this.effects.written.delete(paths[0] ?? "");
    if (destination !== undefined) this.effects.write(this.path(destination));
    else if (subcommand === "TOUCH") for (const path of paths) this.effects.write(path);
    else if (subcommand === "REMOVE") for (const path of paths) this.effects.written.delete(path);
    else if (subcommand === "MAKE_DIRECTORY") for (const path of paths) this.effects.folders.add(path);
    else if (args.includes("OUTPUT")) this.effects.write(after("OUTPUT"));
    else if (args.includes("DESTINATION")) {
      const copied = subcommand === "ARCHIVE_EXTRACT" ? [UNKNOWN] : operands.slice(0, operands.indexOf("DESTINATION"));
      for (const path of copied) this.effects.write(`${after("DESTINATION")}/${basename(path) || UNKNOWN}`);
    } else this.forget(operands);
  }

  private execute(args: readonly Text[]): void {
    const keyword =
      /^(COMMAND(_[A-Z_]+)?|WORKING_DIRECTORY|TIMEOUT|ENCODING|(RESULTS?|OUTPUT|ERROR|INPUT|ECHO)_[A-Z_]+)$/;
    const sections: Text[][] = [];
    for (const arg of args) {
      if (keyword.test(arg)) sections.push([]);
      sections.at(-1)?.push(arg);
    }
    const folder = this.path(sections.find(([name]) => name === "WORKING_DIRECTORY")?.[1] ?? ".");
    for (const [name = "", ...values] of sections) {
      if (name === "COMMAND") this.effects.run({ ...this.call, argv: values, folder }, this.effects);
      else if (/^(OUTPUT|ERROR)_FILE$/.test(name)) this.effects.write(resolvePath(folder, values[0] ?? UNKNOWN));
      else if (name.endsWith("_VARIABLE")) this.forget(values);
    }
  }
}
