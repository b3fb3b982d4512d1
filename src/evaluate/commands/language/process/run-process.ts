// Runs a command line on the project's behalf.
import type { Slot } from "../../../../model/model.js";
import { programPath } from "../../../../model/programs.js";
import type { Bytes } from "../../../../support/bytes.js";
import { getOrCreate } from "../../../../support/collections.js";
import type { Environment, ProcessRequest, ProcessResult } from "../../../../support/host.js";
import { isInside } from "../../../../support/paths.js";
import { shellQuote } from "../../../../support/shell-words.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { runCMakeProgram } from "./cmake-program.js";
import { isQuery, isReporter } from "./queries.js";
import { reportChangesInTheEnd, watchingSourceTree } from "./source-watch.js";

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
  if (line.includes(programPath(scratch, "cmake"))) {
    cmake.warn("unsupported", `${program} is told to run CMake, and will fail to`, {
      help: "give ${CMAKE_COMMAND} a COMMAND of its own",
    });
  }
  cmake.freeze("process", line);
  const known: Process = isQuery(process.argv, cmake.model.root.sourceFolder) ? { ...process, kind: "query" } : process;
  return cmake.mode === "script" ? cmake.host.run(known) : runOnce(cmake, known);
}

/** For each process that keeps out of the build folder, the result of its first run, its second, and so on. */
const RESULTS: Slot<Map<string, ProcessResult[]>> = { create: () => new Map() };
const RUN_COUNTS: Slot<Map<string, number>> = { create: () => new Map() };

/** A project is evaluated several times, and each must get the same answers, without paying for them again. */
function runOnce(cmake: Interpreter, process: Process): ProcessResult {
  const { scratch } = cmake.session.options;
  reportChangesInTheEnd(cmake);
  const key = JSON.stringify([process.argv, process.input, process.mergesOutput, [...process.environment]]);
  const onlyReports = process.kind === "query" && isReporter(process.argv);
  if (key.includes(JSON.stringify(scratch).slice(1, -1)) || (isInside(scratch, process.cwd) && !onlyReports)) {
    return runWatched(cmake, process);
  }
  const placedKey = process.cwd + key;
  const counts = cmake.model.state(RUN_COUNTS);
  const count = counts.get(placedKey) ?? 0;
  counts.set(placedKey, count + 1);
  const results = getOrCreate(cmake.session.state(RESULTS), placedKey, () => []);
  return (results[count] ??= onlyReports ? cmake.host.run(process) : runWatched(cmake, process));
}

function runWatched(cmake: Interpreter, process: Process): ProcessResult {
  const { argv, cwd } = process;
  const root = cmake.model.root.sourceFolder;
  const isNearSources = isInside(root, cwd) || argv.some((arg) => arg.includes(root));
  if (process.kind === "query" || !isNearSources) return cmake.host.run(process);
  return watchingSourceTree(cmake, commandLine(argv), () => cmake.host.run(process));
}
