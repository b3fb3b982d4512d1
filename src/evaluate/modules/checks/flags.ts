// The checks of compiler and linker flags.
import type { Bytes } from "../../../support/bytes.js";
import { FLAG_COMPLAINT } from "../../../support/question.js";
import { splitList } from "../../../support/values.js";
import type { Trial } from "../../commands/toolchain/trial.js";
import { type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { checkBuilds, emptyProgram, performingTest, requiredTrial } from "./check.js";

function checkFlag(
  cmake: Interpreter,
  step: "definitions" | "linkOptions",
  language: Bytes,
  flag: Bytes,
  variable: Bytes,
): void {
  const given: Trial = { ...requiredTrial(cmake, emptyProgram(language)), [step]: splitList(flag) };
  // CMake defines the variable as a macro. A name that cannot be one draws a warning, and with that GCC owns up to an
  // unknown -Wno-x. Other names are left out, so that checks can share a run of the compiler.
  const isMacroName = /^[A-Za-z_]\w*$/.test(variable);
  const trial = isMacroName ? given : { ...given, definitions: [`-D${variable}`, ...(given.definitions ?? [])] };
  checkBuilds(cmake, { variable, trial, rejects: [FLAG_COMPLAINT], wording: performingTest(variable) });
}

function anyLanguage(name: string, step: "definitions" | "linkOptions"): Command {
  return {
    name,
    run(call, cmake) {
      const [language, flag, variable] = expectArguments(call, 3);
      checkFlag(cmake, step, language, flag, variable);
    },
  };
}

function oneLanguage(name: string, language: Bytes): Command {
  return {
    name,
    run(call, cmake) {
      const [flag, variable] = expectArguments(call, 2);
      checkFlag(cmake, "definitions", language, flag, variable);
    },
  };
}

const checkCxxAcceptsFlag: Command = {
  name: "check_cxx_accepts_flag",
  run(call, cmake) {
    const [flags, variable] = expectArguments(call, 2);
    const wording = { start: `Checking to see if CXX compiler accepts flag ${flags}`, yes: "yes", no: "no" };
    checkBuilds(cmake, {
      variable,
      trial: { sources: [emptyProgram("CXX")], flags },
      wording,
      yes: "TRUE",
      no: "FALSE",
    });
  },
};

/** For projects that write their own check of a flag. */
const commonPatterns: Command = {
  name: "check_compiler_flag_common_patterns",
  run: (call, cmake) => cmake.variables.set(expectArguments(call, 1)[0], `FAIL_REGEX;${FLAG_COMPLAINT}`),
};

const PATTERNS = "CMakeCheckCompilerFlagCommonPatterns";

export const FLAG_MODULES: readonly Module[] = [
  { name: PATTERNS, commands: [commonPatterns] },
  {
    name: "CheckCompilerFlag",
    isGuarded: true,
    includes: [PATTERNS],
    commands: [anyLanguage("check_compiler_flag", "definitions")],
  },
  {
    name: "CheckLinkerFlag",
    isGuarded: true,
    includes: [PATTERNS],
    commands: [anyLanguage("check_linker_flag", "linkOptions")],
  },
  {
    name: "CheckCCompilerFlag",
    isGuarded: true,
    includes: [PATTERNS, "CheckCSourceCompiles"],
    commands: [oneLanguage("check_c_compiler_flag", "C")],
  },
  {
    name: "CheckCXXCompilerFlag",
    isGuarded: true,
    includes: [PATTERNS, "CheckCXXSourceCompiles"],
    commands: [oneLanguage("check_cxx_compiler_flag", "CXX")],
  },
  { name: "TestCXXAcceptsFlag", commands: [checkCxxAcceptsFlag] },
];
