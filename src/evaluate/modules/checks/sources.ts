// The checks that compile, or run, code that the project gives.
import type { Slot } from "../../../model/model.js";
import type { Bytes } from "../../../support/bytes.js";
import { recordCheck } from "../../commands/toolchain/answer-reads.js";
import { askForProduct } from "../../commands/toolchain/ask.js";
import { questionOf, type Trial } from "../../commands/toolchain/trial.js";
import { type Outcome, runProgram } from "../../commands/toolchain/try-run.js";
import { type Call, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { lookUp } from "../../core/expansion.js";
import { parseReferences, type Piece } from "../../../syntax/references.js";
import { parseStrictly, truth } from "../authoring.js";
import { announce, checkBuilds, codeIn, isAnswered, performingTest, requiredTrial } from "./check.js";

const KEYWORDS = { FAIL_REGEX: "list", SRC_EXT: "value", OUTPUT_VARIABLE: "value" } as const;

type SourceCheck = (cmake: Interpreter, variable: Bytes, trial: Trial, rejects?: Bytes[]) => void;

const compiles: SourceCheck = (cmake, variable, trial, rejects) =>
  checkBuilds(cmake, { variable, trial, rejects, wording: performingTest(variable) });

const OUTCOMES: Slot<Map<Bytes, Outcome>> = { create: () => new Map() };

/** Only the exit code counts here, so later evaluations need not run the program again. */
function runOnce(cmake: Interpreter, exitCode: Bytes, program: Bytes): Outcome {
  const outcomes = cmake.session.state(OUTCOMES);
  const outcome = outcomes.get(program) ?? runProgram(cmake, exitCode, program, [], cmake.directory.binaryFolder);
  if (outcome.hasRun) outcomes.set(program, outcome);
  return outcome;
}

const runs: SourceCheck = (cmake, variable, trial) => {
  const { variables } = cmake;
  const question = questionOf(cmake, { ...trial, overrides: { CMAKE_TRY_COMPILE_TARGET_TYPE: "" } });
  const { built, product, generatedInputs } = askForProduct(cmake, variable, question);
  const exitCode = `${variable}_EXITCODE`;
  const outcome = product === undefined ? undefined : runOnce(cmake, exitCode, product);
  const passed = outcome?.status === "0";
  announce(cmake, performingTest(variable), passed);
  variables.setCache(`${variable}_COMPILED`, truth(built), "INTERNAL", "Result of TRY_COMPILE");
  if (outcome) variables.setCache(exitCode, outcome.status, "INTERNAL", "Result of try_run()");
  else variables.set(exitCode, "1");
  variables.setCache(variable, passed ? "1" : "", "INTERNAL", `Test ${variable}`);
  if (outcome?.hasRun === false) return;
  recordCheck(cmake, {
    name: variable,
    question,
    run: { reports: "success", args: [], output: "" },
    answer: passed ? "yes" : "no",
    results: [{ variable, yes: "1", no: "" }],
    readsGenerated: generatedInputs.length > 0,
  });
};

function runCheck(
  call: Call,
  cmake: Interpreter,
  check: SourceCheck,
  language: Bytes,
  code: Bytes,
  rest: Bytes[],
): void {
  const [variable = "", ...args] = rest;
  if (isAnswered(cmake, variable)) return;
  const options = parseStrictly(call, KEYWORDS, args);
  const required = requiredTrial(cmake, codeIn(language, `${code}\n`, options.SRC_EXT));
  check(
    cmake,
    variable,
    { ...required, definitions: [`-D${variable}`, ...(required.definitions ?? [])] },
    options.FAIL_REGEX,
  );
}

function anyLanguage(name: string, check: SourceCheck): Command {
  return {
    name,
    keywords: KEYWORDS,
    run(call, cmake) {
      const [language, code, ...rest] = expectArguments(call, 3);
      runCheck(call, cmake, check, language, code, rest);
    },
  };
}

function oneLanguage(name: string, language: Bytes, check: SourceCheck): Command {
  return {
    name,
    keywords: KEYWORDS,
    run(call, cmake) {
      const [code, ...rest] = expectArguments(call, 2);
      runCheck(call, cmake, check, language, expandedAgain(cmake, code), rest);
    },
  };
}

/** In CMake these commands are macros, so escapes and references in the code are evaluated a second time. */
function expandedAgain(cmake: Interpreter, code: Bytes): Bytes {
  const expand = (pieces: readonly Piece[]): Bytes =>
    pieces
      .map((piece) => (typeof piece === "string" ? piece : (lookUp(cmake, piece.from, expand(piece.name)) ?? "")))
      .join("");
  return expand(parseReferences(code, cmake.isNew(53) ? "argument" : "old-argument"));
}

export const SOURCE_MODULES: readonly Module[] = [
  { name: "CheckSourceCompiles", commands: [anyLanguage("check_source_compiles", compiles)] },
  { name: "CheckSourceRuns", commands: [anyLanguage("check_source_runs", runs)] },
  { name: "CheckCSourceCompiles", commands: [oneLanguage("check_c_source_compiles", "C", compiles)] },
  { name: "CheckCXXSourceCompiles", commands: [oneLanguage("check_cxx_source_compiles", "CXX", compiles)] },
  { name: "CheckCSourceRuns", commands: [oneLanguage("check_c_source_runs", "C", runs)] },
  { name: "CheckCXXSourceRuns", commands: [oneLanguage("check_cxx_source_runs", "CXX", runs)] },
];
