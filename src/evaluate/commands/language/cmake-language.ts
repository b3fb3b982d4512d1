import type { Directory } from "../../../model/directory.js";
import type { Slot } from "../../../model/model.js";
import type { Bytes } from "../../../support/bytes.js";
import { parseInteger } from "../../../support/integers.js";
import { callStack, lineOf } from "../../../support/source.js";
import { isFlowControl, nestBlocks } from "../../../syntax/blocks.js";
import { parseListfile } from "../../../syntax/parse-listfile.js";
import { type ArgumentNode, argumentsOf, type CommandNode } from "../../../syntax/tree.js";
import {
  badArguments,
  type Call,
  type Command,
  expectArguments,
  expectKeywords,
  expectOneOf,
} from "../../core/command.js";
import { expandArguments } from "../../core/expansion.js";
import type { DeferredCall, Interpreter } from "../../core/interpreter.js";
import { commandWithForms } from "../../core/subcommands.js";
import { logLevel } from "./message.js";
import { trace } from "./trace.js";

/** Expands a call's arguments one by one, so that those meant for another command can be handed on as written. */
class ArgumentReader {
  private readonly written: ArgumentNode[];
  private expanded: Bytes[] = [];

  constructor(
    private readonly call: Call,
    private readonly cmake: Interpreter,
  ) {
    const { range } = call.origin;
    const finished = call.args.map((value): ArgumentNode => ({ kind: "argument", style: "bracket", value, range }));
    this.written = [...call.nodes, ...finished];
  }

  next(): Bytes | undefined {
    while (this.expanded.length === 0 && this.written.length > 0) {
      this.expanded = expandArguments(this.cmake, this.written.splice(0, 1));
    }
    return this.expanded.shift();
  }

  valueOf(keyword: Bytes): Bytes {
    return this.next() || badArguments(this.call, `${keyword} needs a value`);
  }

  rest(): Bytes[] {
    return [...this.expanded, ...expandArguments(this.cmake, this.written)];
  }

  /** What follows CALL. */
  command(): CommandNode {
    const name = this.valueOf("CALL");
    if (this.expanded.length > 0) badArguments(this.call, "the name after CALL must be an argument of its own");
    if (isFlowControl(name)) badArguments(this.call, `${name}() cannot be called this way`);
    return { kind: "command", name, elements: this.written, range: this.call.origin.range };
  }
}

const DEFERRALS: Slot<{ count: number }> = { create: () => ({ count: 0 }) };

function directoryAt(call: Call, cmake: Interpreter, path: Bytes): Directory {
  const folder = cmake.sourcePath(path);
  const directory = cmake.model.directories.find((one) => one.sourceFolder === folder || one.binaryFolder === folder);
  return directory ?? badArguments(call, `${folder} is not a directory of the project, or not yet`);
}

function pendingCalls(call: Call, cmake: Interpreter, directory: Directory): DeferredCall[] {
  return cmake.deferredCalls.get(directory) ?? badArguments(call, `${directory.sourceFolder} is not being configured`);
}

function checkId(call: Call, id: Bytes): Bytes {
  return /^[^A-Z]/.test(id) ? id : badArguments(call, `"${id}" cannot be an id: it is empty or starts with a capital`);
}

function defer(call: Call, cmake: Interpreter, reader: ArgumentReader): void {
  const options = new Map<Bytes, Bytes>();
  let keyword = reader.valueOf("DEFER");
  for (; /^(DIRECTORY|ID|ID_VAR)$/.test(keyword); keyword = reader.next() ?? "") {
    if (options.has(keyword)) badArguments(call, `${keyword} is given twice`);
    options.set(keyword, reader.valueOf(keyword));
  }
  const action = expectOneOf(call, keyword, ["CALL", "GET_CALL_IDS", "GET_CALL", "CANCEL_CALL"]);
  const path = options.get("DIRECTORY");
  const pending = pendingCalls(call, cmake, path ? directoryAt(call, cmake, path) : cmake.directory);
  const [givenId, idVariable] = [options.get("ID"), options.get("ID_VAR")];
  if (action !== "CALL") {
    if (givenId ?? idVariable) badArguments(call, `${action} takes neither ID nor ID_VAR`);
    return manageDeferred({ ...call, args: reader.rest(), nodes: [], form: `DEFER ${action}` }, cmake, pending);
  }
  const command = reader.command();
  if (command.name.toLowerCase() === "return") badArguments(call, "return() cannot be deferred");
  const id = givenId ? checkId(call, givenId) : `__${cmake.model.state(DEFERRALS).count++}`;
  if (idVariable) cmake.variables.set(idVariable, id);
  pending.push({ id, command });
}

function manageDeferred(call: Call, { variables }: Interpreter, pending: DeferredCall[]): void {
  if (call.form === "DEFER GET_CALL_IDS") {
    variables.set(expectArguments(call, 1, 1)[0], pending.map(({ id }) => id).join(";"));
  } else if (call.form === "DEFER GET_CALL") {
    const [id, output] = expectArguments(call, 2, 2);
    checkId(call, id);
    const command = pending.find((deferred) => deferred.id === id)?.command;
    variables.set(output, command ? [command.name, ...argumentsOf(command).map(({ value }) => value)].join(";") : "");
  } else {
    const cancelled = call.args.map((id) => id && checkId(call, id));
    pending.splice(0, Infinity, ...pending.filter(({ id }) => !cancelled.includes(id)));
  }
}

const PROVIDER_KEYWORDS = { SUPPORTED_METHODS: "list" } as const;
const PROVIDER_METHODS = ["FIND_PACKAGE", "FETCHCONTENT_MAKEAVAILABLE_SERIAL"] as const;

const expandedForms = commandWithForms("cmake_language", {
  EVAL: {
    keywords: { CODE: "list" },
    run(call, cmake) {
      const [keyword, ...code] = expectArguments(call, 1);
      expectOneOf(call, keyword, ["CODE"]);
      const { range } = call.origin;
      const path = `${range.file.path}:${lineOf(range)}:EVAL`;
      cmake.runStatementsOf(path, nestBlocks(parseListfile({ path, text: code.join(" ") })));
    },
  },
  GET_MESSAGE_LOG_LEVEL: {
    since: "3.25",
    run: (call, cmake) => cmake.variables.set(expectArguments(call, 1, 1)[0], logLevel(cmake)),
  },
  EXIT: {
    since: "3.29",
    run(call, cmake) {
      const [text] = expectArguments(call, 1);
      if (cmake.mode !== "script") badArguments(call, "only a script can exit");
      const code = parseInteger(text) ?? badArguments(call, `"${text}" is not an exit code`);
      cmake.jump = { kind: "exit", code: code & 0xff };
    },
  },
  SET_DEPENDENCY_PROVIDER: {
    since: "3.24",
    keywords: PROVIDER_KEYWORDS,
    run(call, cmake) {
      const [provider, ...args] = expectArguments(call, 1);
      const methods = (expectKeywords(call, PROVIDER_KEYWORDS, args).SUPPORTED_METHODS ?? []).map((method) =>
        expectOneOf(call, method, PROVIDER_METHODS),
      );
      if (!callStack(call.origin).some(({ command }) => command === "project")) {
        badArguments(call, "only a file in CMAKE_PROJECT_TOP_LEVEL_INCLUDES can do this");
      }
      if (provider && !cmake.commands.has(provider.toLowerCase()))
        badArguments(call, `there is no command "${provider}"`);
      if ((provider === "") !== (methods.length === 0))
        badArguments(call, "a provider and SUPPORTED_METHODS go together");
      for (const method of PROVIDER_METHODS) {
        const value = methods.includes(method) ? provider : undefined;
        cmake.model.properties.set(`__dependency_provider ${method}`, value, call.origin);
      }
    },
  },
  TRACE: trace,
});

export const cmakeLanguage: Command = {
  name: "cmake_language",
  since: "3.18",
  takesUnexpanded: true,
  subcommands: {
    CALL: {},
    DEFER: {
      DIRECTORY: "value",
      ID: "value",
      ID_VAR: "value",
      CALL: "list",
      GET_CALL_IDS: "value",
      GET_CALL: "list",
      CANCEL_CALL: "list",
    },
    ...expandedForms.subcommands,
  },
  run(call, cmake) {
    const reader = new ArgumentReader(call, cmake);
    const form = reader.next();
    if (form === "CALL") cmake.run([reader.command()]);
    else if (form === "DEFER") defer(call, cmake, reader);
    else expandedForms.run({ ...call, args: form === undefined ? [] : [form, ...reader.rest()], nodes: [] }, cmake);
  },
};
