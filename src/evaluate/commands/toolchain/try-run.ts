import type { CheckRun } from "../../../model/probes.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { parseKeywords } from "../../../support/keywords.js";
import { splitShellWords } from "../../../support/shell-words.js";
import { splitList } from "../../../support/values.js";
import { type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { truth } from "../../modules/authoring.js";
import { recordCheck } from "./answer-reads.js";
import { questionOf } from "./trial.js";
import { buildAndCopy, commandLines, requireValues, storeResult, trialOf, TRY_KEYWORDS } from "./try-compile.js";

const KEYWORDS = {
  ...TRY_KEYWORDS,
  COMPILE_OUTPUT_VARIABLE: "value",
  RUN_OUTPUT_VARIABLE: "value",
  RUN_OUTPUT_STDOUT_VARIABLE: "value",
  RUN_OUTPUT_STDERR_VARIABLE: "value",
  WORKING_DIRECTORY: "value",
  ARGS: "list",
} as const;

export interface Outcome {
  /** A number, or FAILED_TO_RUN. */
  readonly status: Bytes;
  readonly stdout: Bytes;
  readonly stderr: Bytes;
  /** False when the outcome was given, or left unknown, instead. */
  readonly hasRun: boolean;
}

export const tryRun: Command = {
  name: "try_run",
  keywords: KEYWORDS,
  needsProject: true,
  run(call, cmake) {
    const [runVariable, compileVariable, ...args] = expectArguments(call, 4);
    const options = parseKeywords(KEYWORDS, args);
    requireValues(call, options);
    const trial = trialOf(call, cmake, options);
    const question = questionOf(cmake, {
      ...trial,
      overrides: { ...trial.overrides, CMAKE_TRY_COMPILE_TARGET_TYPE: "" },
    });
    const { reading, readsGenerated } = buildAndCopy(cmake, compileVariable, question, options);
    const words = splitShellWords((options.ARGS ?? []).join(" "));
    const folder = cmake.binaryPath(options.WORKING_DIRECTORY ?? options.rest[0] ?? ".");
    const outcome =
      reading.product === undefined ? undefined : runProgram(cmake, runVariable, reading.product, words, folder);

    storeResult(cmake, options, compileVariable, truth(reading.built), "Result of TRY_COMPILE");
    if (outcome) storeResult(cmake, options, runVariable, outcome.status, "Result of try_run()");
    const output = outcome && outcome.stdout + outcome.stderr;
    const run: CheckRun = { reports: "status", args: words, output: output ?? "" };
    const watched: Record<Bytes, () => void> = { [compileVariable]: () => undefined, [runVariable]: () => undefined };
    const log = commandLines(cmake, question) + reading.output;
    if (options.COMPILE_OUTPUT_VARIABLE) cmake.variables.set(options.COMPILE_OUTPUT_VARIABLE, log);
    const captured = [
      [options.OUTPUT_VARIABLE, log + (output ?? "")],
      [options.RUN_OUTPUT_VARIABLE, output],
      [options.RUN_OUTPUT_STDOUT_VARIABLE, outcome?.stdout],
      [options.RUN_OUTPUT_STDERR_VARIABLE, outcome?.stderr],
    ];
    for (const [name, value] of captured) {
      if (!name || value === undefined) continue;
      cmake.variables.set(name, value);
      watched[name] = () => (run.reports = "output");
    }
    const answer = outcome?.hasRun ? `exit ${outcome.status}` : reading.built ? "yes" : "no";
    const check = { name: runVariable, question, answer, results: [], readsGenerated };
    recordCheck(cmake, outcome?.hasRun === false ? check : { ...check, run }, watched);
  },
};

const TIME_LIMIT_SECONDS = 300;

/** Runs a program that a check built. `variable` is where a user gives the exit code when it cannot run here. */
export function runProgram(
  cmake: Interpreter,
  variable: Bytes,
  program: Bytes,
  args: readonly Bytes[],
  cwd: Bytes,
): Outcome {
  const { variables, host, session } = cmake;
  const isCross = variables.isOn("CMAKE_CROSSCOMPILING");
  const emulator = isCross ? splitList(variables.get("CMAKE_CROSSCOMPILING_EMULATOR")) : [];
  if (!session.options.mayExecute || (isCross && emulator.length === 0)) return givenOutcome(cmake, variable);
  const path = `${session.options.scratch}/probes/program`;
  host.remove(path);
  host.writeFile(path, program, 0o755);
  host.makeDirectory(cwd);
  const argv = [...emulator, path, ...args];
  const { status, stdout, stderr } = host.run({
    argv,
    cwd,
    environment: cmake.environment,
    timeoutSeconds: TIME_LIMIT_SECONDS,
    kind: emulator.length === 0 ? "check" : undefined,
  });
  return { status: `${status ?? "FAILED_TO_RUN"}`, stdout, stderr, hasRun: !isCross };
}

function givenOutcome(cmake: Interpreter, variable: Bytes): Outcome {
  const given = (suffix: Bytes): Bytes | undefined => cmake.variables.peek(variable + suffix);
  const help = `give its exit code with -D${variable}=N, and what it prints with -D${variable}__TRYRUN_OUTPUT=TEXT`;
  if (given("") === undefined) {
    if (cmake.session.options.mayExecute) {
      fail("cross-try-run", "this check must run a program that was built for another machine", { help });
    }
    cmake.warn("not-executed", "this check's program was not run, and counts as failed", { help });
  }
  return {
    status: given("") ?? "FAILED_TO_RUN",
    stdout: given("__TRYRUN_OUTPUT") ?? given("__TRYRUN_OUTPUT_STDOUT") ?? "",
    stderr: given("__TRYRUN_OUTPUT_STDERR") ?? "",
    hasRun: false,
  };
}
