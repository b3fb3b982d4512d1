// What all check modules share: the CMAKE_REQUIRED_* variables, the messages and the cached result.
import type { Check } from "../../../model/probes.js";
import type { Bytes } from "../../../support/bytes.js";
import { compileRegex } from "../../../support/regex/compile.js";
import type { Answer } from "../../../toolchain/probes/prober.js";
import { recordCheck } from "../../commands/toolchain/answer-reads.js";
import { ask } from "../../commands/toolchain/ask.js";
import { questionOf, type Trial, type TrialSource } from "../../commands/toolchain/trial.js";
import type { Interpreter } from "../../core/interpreter.js";
import { isTrue, printStatus } from "../authoring.js";

/** A trial of one source under the CMAKE_REQUIRED_* variables. */
export function requiredTrial(cmake: Interpreter, source: TrialSource): Trial {
  const list = (name: string): Bytes[] => cmake.variables.list(`CMAKE_REQUIRED_${name}`);
  return {
    sources: [source],
    // The flags are one string. CMake loses all that follows a semicolon.
    flags: list("FLAGS")[0],
    definitions: list("DEFINITIONS"),
    includeFolders: list("INCLUDES"),
    linkOptions: list("LINK_OPTIONS"),
    linkFolders: cmake.hasVersion("3.31") ? list("LINK_DIRECTORIES") : [],
    libraries: list("LIBRARIES"),
  };
}

export function isAnswered({ variables }: Interpreter, variable: Bytes): boolean {
  const value = variables.peek(variable);
  return value !== undefined && value !== variable;
}

export interface Wording {
  readonly start: Bytes;
  readonly yes: Bytes;
  readonly no: Bytes;
}

export function lookingFor(what: Bytes): Wording {
  return { start: `Looking for ${what}`, yes: "found", no: "not found" };
}

export function performingTest(variable: Bytes): Wording {
  return { start: `Performing Test ${variable}`, yes: "Success", no: "Failed" };
}

export function announce(cmake: Interpreter, wording: Wording, passed: boolean): void {
  if (isTrue(cmake, "CMAKE_REQUIRED_QUIET")) return;
  printStatus(cmake, wording.start);
  printStatus(cmake, `${wording.start} - ${passed ? wording.yes : wording.no}`);
}

export interface BuildCheck {
  readonly variable: Bytes;
  readonly trial: Trial;
  readonly wording?: Wording;
  readonly rejects?: readonly Bytes[];
  /** The variable's values, where they are not 1 and nothing. */
  readonly yes?: Bytes;
  readonly no?: Bytes;
}

/** Sets the variable to 1 if the trial builds. A variable that has a value already keeps it. */
export function checkBuilds(cmake: Interpreter, check: BuildCheck): Check | undefined {
  const { variable, trial, wording, rejects, yes = "1", no = "" } = check;
  if (isAnswered(cmake, variable)) return undefined;
  const question = questionOf(cmake, trial);
  const passes = ({ built, output }: Answer): boolean =>
    built && !rejects?.some((pattern) => compileRegex(pattern).test(output));
  const { reading: passed, readsGenerated } = ask(cmake, variable, question, passes);
  if (wording) announce(cmake, wording, passed);
  cmake.variables.setCache(variable, passed ? yes : no, "INTERNAL", wording?.start);
  const results = [{ variable, yes, no }];
  return recordCheck(cmake, {
    name: variable,
    question,
    rejects,
    answer: passed ? "yes" : "no",
    results,
    readsGenerated,
  });
}

/** C where the project has it, for the checks that work in either language. */
export function firstLanguage({ variables }: Interpreter): Bytes {
  return !variables.peek("CMAKE_C_COMPILER_LOADED") && variables.peek("CMAKE_CXX_COMPILER_LOADED") ? "CXX" : "C";
}

export function codeIn(language: Bytes, content: Bytes, extension = language === "CXX" ? "cxx" : "c"): TrialSource {
  return { language, name: `src.${extension}`, content };
}

export function emptyProgram(language: Bytes): TrialSource {
  return { language, subject: { kind: "headers", name: "", headers: [] } };
}
