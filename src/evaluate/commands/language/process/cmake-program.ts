// The cmake program, for a project that calls it while configuring: --version, -P, -E, and a project of downloads.
import type { Bytes } from "../../../../support/bytes.js";
import { type Diagnostic, Diagnostics, fail, ProjectError } from "../../../../support/diagnostics.js";
import type { ProcessResult } from "../../../../support/host.js";
import { absolute } from "../../../../support/paths.js";
import { lineOf } from "../../../../support/source.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { evaluateScript } from "../../../evaluate-script.js";
import { type Definition, parseDefinition } from "../../../startup.js";
import { buildProject, configureProject } from "./cmake-project.js";
import { type Invocation, TOOLS } from "./cmake-tools.js";
import type { Process } from "./run-process.js";

/** `run` starts the commands that `cmake -E env` and its like wrap. */
export function runCMakeProgram(
  cmake: Interpreter,
  process: Process,
  run: (cmake: Interpreter, process: Process) => ProcessResult,
): ProcessResult {
  const output = { stdout: "", stderr: "" };
  let failure: string | undefined;
  const invocation: Invocation = {
    cmake,
    process,
    print: (stream, text) => (output[process.mergesOutput ? "stdout" : stream] += text),
    path: (name) => absolute(process.cwd, name),
    run(changes) {
      const result = run(cmake, { ...process, ...changes });
      output.stdout += result.stdout;
      output.stderr += result.stderr;
      if (result.failure === "timeout") failure = result.failure;
      return result.status ?? 1;
    },
  };
  const status = dispatch(invocation, process.argv.slice(1));
  return { status: failure ? undefined : status, failure, ...output };
}

function dispatch(invocation: Invocation, args: Bytes[]): number {
  const [mode, name = "", ...operands] = args;
  if (mode === "-E") return runTool(invocation, name, operands);
  if (args.includes("-P")) return reporting(invocation, (diagnostics) => runScript(invocation, args, diagnostics));
  if (mode === "--version") {
    invocation.print("stdout", `cmake version ${invocation.cmake.model.cmakeVersion}\n`);
    return 0;
  }
  if (mode === "--build") return buildProject(invocation, args);
  return reporting(invocation, (diagnostics) => configureProject(invocation, args, diagnostics));
}

function runTool(invocation: Invocation, name: Bytes, args: Bytes[]): number {
  const tool = Object.hasOwn(TOOLS, name) ? TOOLS[name] : undefined;
  if (!tool) return fail("unsupported", `cmake -E ${name} is not supported while configuring`);
  try {
    return tool(args, invocation) ?? 0;
  } catch (error) {
    if (!(error instanceof ProjectError) || !/^(file-system|missing-file|usage)$/.test(error.problem.id)) throw error;
    invocation.print("stderr", `cmake -E ${name}: ${error.message}\n`);
    return 1;
  }
}

function runScript({ cmake, process, print, path }: Invocation, args: Bytes[], diagnostics: Diagnostics): number {
  const flag = args.indexOf("-P");
  const definitions = args.slice(0, flag).flatMap((arg, index): Definition[] => {
    const text = args[index - 1] === "-D" ? arg : arg.startsWith("-D") ? arg.slice(2) : "";
    const definition = parseDefinition(text);
    return definition ? [definition] : [];
  });
  const session = cmake.session.printingTo(print);
  const request = { ...process, file: path(args[flag + 1] ?? ""), definitions, parent: cmake };
  return evaluateScript(session, cmake.library, request, diagnostics);
}

function reporting({ cmake, print }: Invocation, evaluate: (diagnostics: Diagnostics) => number): number {
  const diagnostics = new Diagnostics();
  const status = evaluate(diagnostics);
  for (const diagnostic of diagnostics.all) {
    // What the script could not do is this conversion's concern, whether or not the project looks at the result.
    if (/^(unsupported|limit|write-outside|needs-fetch)$/.test(diagnostic.id)) throw new ProjectError(diagnostic);
    if (diagnostic.id === "not-executed") cmake.diagnostics.add(diagnostic);
    print("stderr", asCMakeReports(diagnostic));
  }
  return status;
}

/** In CMake's layout, which is what a project that reads a script's errors looks for. */
function asCMakeReports({ severity, message, range, origin }: Diagnostic): Bytes {
  const at = origin?.range ?? range;
  const place = at ? ` at ${at.file.path}:${lineOf(at)}${origin ? ` (${origin.command})` : ""}` : "";
  return `CMake ${severity === "error" ? "Error" : "Warning"}${place}:\n${message.replace(/^/gm, "  ")}\n\n\n`;
}
