// Runs a command line on the project's behalf.
import { programPath } from "../../../../model/programs.js";
import type { Bytes } from "../../../../support/bytes.js";
import type { Environment, ProcessRequest, ProcessResult } from "../../../../support/host.js";
import { shellQuote } from "../../../../support/shell-words.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { runCMakeProgram } from "./cmake-program.js";

export type Process = ProcessRequest & { readonly environment: Environment };

export function commandLine(argv: readonly Bytes[]): Bytes {
  return argv.map(shellQuote).join(" ");
}

/** A call of CMake itself is served in this process. */
export function runProcess(cmake: Interpreter, process: Process): ProcessResult {
  const { mayExecute, scratch } = cmake.session.options;
  const [program] = process.argv;
  if (program === programPath(scratch, "cmake") || program === "cmake")
    return runCMakeProgram(cmake, process, runProcess);
  const line = commandLine(process.argv);
  if (!mayExecute) {
    cmake.warn("not-executed", `${line} was not run, so the project sees it fail`, {
      help: "convert without --no-exec if you trust this project",
    });
    return { status: undefined, failure: "EPERM", stdout: "", stderr: "" };
  }
  cmake.freeze("process", line);
  return cmake.host.run(process);
}
