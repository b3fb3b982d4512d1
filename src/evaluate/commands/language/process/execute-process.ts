import { type Bytes, lowerCase, trimEnd } from "../../../../support/bytes.js";
import { fail } from "../../../../support/diagnostics.js";
import { isDirectory, type ProcessResult } from "../../../../support/host.js";
import type { ParsedKeywords } from "../../../../support/keywords.js";
import { absolute, basename } from "../../../../support/paths.js";
import { badArguments, type Call, type Command, expectKeywords, expectOneOf } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { writeComputed } from "../file/tracked-writes.js";
import { commandLine, runProcess } from "./run-process.js";

const KEYWORDS = {
  COMMAND: "lists",
  WORKING_DIRECTORY: "value",
  TIMEOUT: "value",
  RESULT_VARIABLE: "value",
  RESULTS_VARIABLE: "value",
  OUTPUT_VARIABLE: "value",
  ERROR_VARIABLE: "value",
  INPUT_FILE: "value",
  OUTPUT_FILE: "value",
  ERROR_FILE: "value",
  OUTPUT_QUIET: "flag",
  ERROR_QUIET: "flag",
  COMMAND_ECHO: "value",
  OUTPUT_STRIP_TRAILING_WHITESPACE: "flag",
  ERROR_STRIP_TRAILING_WHITESPACE: "flag",
  ENCODING: "value",
  ECHO_OUTPUT_VARIABLE: "flag",
  ECHO_ERROR_VARIABLE: "flag",
  COMMAND_ERROR_IS_FATAL: "value",
} as const;

type Options = ParsedKeywords<typeof KEYWORDS>;

/** What RESULT_VARIABLE holds when there is no exit code. */
const FAILURES: Readonly<Record<string, Bytes>> = {
  timeout: "Process terminated due to timeout",
  ENOENT: "No such file or directory",
  EACCES: "Permission denied",
  EPERM: "Operation not permitted",
  SIGSEGV: "Segmentation fault",
  SIGABRT: "Subprocess aborted",
  SIGKILL: "Subprocess killed",
  SIGTERM: "Subprocess terminated",
  SIGILL: "Illegal instruction",
  SIGFPE: "Floating-point exception",
  SIGBUS: "Bus error",
  SIGINT: "User interrupt",
};

function describeResult(cmake: Interpreter, { status, failure = "" }: ProcessResult): Bytes {
  const text = status?.toString() ?? FAILURES[failure] ?? failure;
  return failure.startsWith("E") && cmake.hasVersion("3.29") ? lowerCase(text) : text;
}

function sharesDestination(options: Options): boolean {
  if (options.OUTPUT_FILE || options.ERROR_FILE) return options.OUTPUT_FILE === options.ERROR_FILE;
  const isQuiet = options.OUTPUT_QUIET || options.ERROR_QUIET;
  return !isQuiet && Boolean(options.OUTPUT_VARIABLE) && options.OUTPUT_VARIABLE === options.ERROR_VARIABLE;
}

/** The commands run one after another, each reading what the one before wrote. */
function runPipeline(call: Call, cmake: Interpreter, options: Options, cwd: Bytes): ProcessResult[] {
  const timeoutSeconds = Math.max(0, Number.parseFloat(options.TIMEOUT || "0"));
  if (Number.isNaN(timeoutSeconds)) badArguments(call, "TIMEOUT takes a number of seconds", options.TIMEOUT);
  let input = options.INPUT_FILE ? cmake.host.readFile(absolute(cwd, options.INPUT_FILE)) : "";
  const commands = options.COMMAND ?? [];
  return commands.map((argv) => {
    if (input === undefined || !isDirectory(cmake.host, cwd)) {
      return { status: undefined, failure: "ENOENT", stdout: "", stderr: "" };
    }
    const { environment } = cmake;
    const mergesOutput = argv === commands.at(-1) && sharesDestination(options);
    const result = runProcess(cmake, { argv, cwd, input, environment, timeoutSeconds, mergesOutput });
    input = result.stdout;
    return result;
  });
}

function echoCommands(call: Call, cmake: Interpreter, options: Options): void {
  const wanted = options.COMMAND_ECHO || cmake.variables.text("CMAKE_EXECUTE_PROCESS_COMMAND_ECHO") || "NONE";
  const stream = expectOneOf(call, wanted, ["STDERR", "STDOUT", "NONE"]);
  if (stream === "NONE") return;
  const lines = (options.COMMAND ?? []).map((argv) => `'${argv.join("' '")}'\n`);
  cmake.session.options.print(stream === "STDOUT" ? "stdout" : "stderr", lines.join(""));
}

function deliver(cmake: Interpreter, options: Options, cwd: Bytes, output: { OUTPUT: Bytes; ERROR: Bytes }): void {
  const files = new Map<Bytes, Bytes>();
  const variables = new Map<Bytes, Bytes>();
  const stripped = new Set<Bytes>();
  for (const stream of ["OUTPUT", "ERROR"] as const) {
    const [file, variable] = [options[`${stream}_FILE`], options[`${stream}_VARIABLE`]];
    const text = file || options[`${stream}_QUIET`] ? "" : output[stream];
    if (file) files.set(file, (files.get(file) ?? "") + output[stream]);
    if (!variable || options[`ECHO_${stream}_VARIABLE`]) {
      cmake.session.options.print(stream === "OUTPUT" ? "stdout" : "stderr", text);
    }
    if (!variable) continue;
    if (text.includes("../")) cmake.model.relativePaths.push({ value: text, origin: cmake.origin });
    if (options[`${stream}_STRIP_TRAILING_WHITESPACE`] && !variables.has(variable)) stripped.add(variable);
    variables.set(variable, (variables.get(variable) ?? "") + text.replace(/\0|\r(?=\n)/g, ""));
  }
  for (const [file, text] of files) writeComputed(cmake, absolute(cwd, file), text);
  for (const [name, text] of variables) cmake.variables.set(name, stripped.has(name) ? trimEnd(text) : text);
}

function fatalCommands(call: Call, cmake: Interpreter, options: Options): "ANY" | "LAST" | "NONE" {
  const takesDefault = !options.RESULT_VARIABLE && !options.RESULTS_VARIABLE && cmake.hasVersion("4.0");
  const fallback = takesDefault ? cmake.variables.text("CMAKE_EXECUTE_PROCESS_COMMAND_ERROR_IS_FATAL") : "";
  return expectOneOf(call, options.COMMAND_ERROR_IS_FATAL || fallback || "NONE", ["ANY", "LAST", "NONE"]);
}

/** CMake runs where it was started. For git that is meant to be inside the repository, which our build folder is not. */
function workingFolder(cmake: Interpreter, options: Options): Bytes {
  const asksGit = basename(options.COMMAND?.[0]?.[0] ?? "") === "git" && !options.OUTPUT_FILE;
  return cmake.workingPath(options.WORKING_DIRECTORY || (asksGit ? cmake.model.root.sourceFolder : ""));
}

export const executeProcess: Command = {
  name: "execute_process",
  keywords: KEYWORDS,
  run(call, cmake) {
    const options = expectKeywords(call, KEYWORDS);
    const commands = options.COMMAND ?? [];
    if (commands.length === 0 || commands.some((argv) => argv.length === 0))
      badArguments(call, "needs a COMMAND to run");
    const fatal = fatalCommands(call, cmake, options);
    const cwd = workingFolder(cmake, options);
    echoCommands(call, cmake, options);
    const results = runPipeline(call, cmake, options, cwd);
    const errors = results.map((result) => result.stderr).join("");
    deliver(cmake, options, cwd, { OUTPUT: results.at(-1)?.stdout ?? "", ERROR: errors });

    const timeout = results.find((result) => result.failure === "timeout");
    const verdicts = (timeout ? [timeout] : results).map((result) => describeResult(cmake, result));
    if (options.RESULT_VARIABLE) cmake.variables.set(options.RESULT_VARIABLE, verdicts.at(-1));
    if (options.RESULTS_VARIABLE) cmake.variables.set(options.RESULTS_VARIABLE, verdicts.join(";"));
    const failed = verdicts.findLastIndex((verdict) => verdict !== "0");
    if (failed >= 0 && (fatal === "ANY" || (fatal === "LAST" && failed === verdicts.length - 1))) {
      const notes = trimEnd(errors) ? [trimEnd(errors)] : [];
      fail(
        "process-failed",
        `${commandLine(commands[timeout ? results.indexOf(timeout) : failed] ?? [])} failed: ${verdicts[failed]}`,
        { notes },
      );
    }
  },
};
