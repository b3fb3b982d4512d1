// Scripting commands that CMake keeps only for old projects.
import { release, type as systemName } from "node:os";
import { policyId } from "../../../model/policies.js";
import { trim } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { parseKeywords } from "../../../support/keywords.js";
import { basename } from "../../../support/paths.js";
import { shellQuote, splitShellWords } from "../../../support/shell-words.js";
import { splitList } from "../../../support/values.js";
import { type Command, expectArguments } from "../../core/command.js";
import { runProcess } from "./process/run-process.js";
import { declareCacheEntry } from "./set.js";

/** A command that a policy forbids once it is NEW. */
function retired(policy: number, help: string, command: Command): Command {
  return {
    ...command,
    run(call, cmake) {
      if (cmake.isNew(policy)) fail("retired-command", `${policyId(policy)} forbids ${command.name}()`, { help });
      command.run(call, cmake);
    },
  };
}

const EXEC_KEYWORDS = { ARGS: "list", OUTPUT_VARIABLE: "value", RETURN_VALUE: "value" } as const;

const execProgram = retired(153, "use execute_process()", {
  name: "exec_program",
  keywords: EXEC_KEYWORDS,
  run(call, cmake) {
    const [program, ...args] = expectArguments(call, 1);
    const options = parseKeywords(EXEC_KEYWORDS, args);
    const cwd = cmake.workingPath(options.rest[0] ?? "");
    cmake.host.makeDirectory(cwd);
    const line = options.ARGS?.length ? `${shellQuote(program)} ${options.ARGS.join(" ")}` : program;
    const isOurs = program === cmake.variables.text("CMAKE_COMMAND");
    const argv = isOurs ? splitShellWords(line) : ["/bin/sh", "-c", `${line} 2>&1`];
    const { status = -1, stdout } = runProcess(cmake, { argv, cwd, environment: cmake.environment });
    if (options.OUTPUT_VARIABLE) cmake.variables.set(options.OUTPUT_VARIABLE, trim(stdout));
    else cmake.session.options.print("stdout", `running ${line}  2>&1\n${stdout}`);
    if (options.RETURN_VALUE) cmake.variables.set(options.RETURN_VALUE, String(status));
  },
});

const makeDirectory: Command = {
  name: "make_directory",
  run: (call, cmake) => cmake.host.makeDirectory(cmake.workingPath(expectArguments(call, 1, 1)[0])),
};

const remove: Command = {
  name: "remove",
  run({ args: [name = "", ...values] }, { variables }) {
    const list = variables.get(name);
    if (list === undefined) return;
    const removed = new Set(values.flatMap((value) => splitList(value)));
    const kept = splitList(list).filter((item) => !removed.has(item));
    variables.set(name, kept.join(";"));
  },
};

const writeFile: Command = {
  name: "write_file",
  keywords: { APPEND: "flag" },
  run(call, cmake) {
    const [file, ...args] = expectArguments(call, 2);
    const text = `${args.filter((arg) => arg !== "APPEND").join("")}\n`;
    cmake.call("file", args.includes("APPEND") ? "APPEND" : "WRITE", cmake.workingPath(file), text);
  },
};

const buildName = retired(36, "use CMAKE_SYSTEM and CMAKE_CXX_COMPILER", {
  name: "build_name",
  run(call, cmake) {
    const compiler = basename(cmake.variables.text("CMAKE_CXX_COMPILER"));
    const value = `${systemName()}-${release()}-${compiler}`.replace(/[()/]/g, "_");
    declareCacheEntry(cmake, expectArguments(call, 1)[0], { value, type: "STRING", help: "The name of this build" });
  },
});

const variableRequires = retired(35, "use if()", {
  name: "variable_requires",
  run(call, { variables }) {
    const [test, result, ...required] = expectArguments(call, 3);
    if (!variables.isOn(test)) return;
    const missing = required.filter((name) => !variables.isOn(name));
    if (missing.length > 0) fail("project-error", `${test} requires ${missing.join(", ")}`);
    if (variables.get(result) === undefined) variables.set(result, "ON");
  },
});

export const DEPRECATED_COMMANDS = [execProgram, makeDirectory, remove, writeFile, buildName, variableRequires];
