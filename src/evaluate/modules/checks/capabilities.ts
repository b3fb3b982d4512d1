// The checks of what a toolchain can do: link-time optimisation, position-independent programs, languages.
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { isNotFound } from "../../../support/values.js";
import { LANGUAGES } from "../../../toolchain/languages.js";
import { recordCheck } from "../../commands/toolchain/answer-reads.js";
import { ask } from "../../commands/toolchain/ask.js";
import { findCompiler } from "../../commands/toolchain/find-compiler.js";
import { questionOf } from "../../commands/toolchain/trial.js";
import { badArguments, type Call, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { parseStrictly } from "../authoring.js";
import { announce, checkBuilds, emptyProgram, lookingFor, requiredTrial } from "./check.js";

function languagesToCheck(call: Call, cmake: Interpreter, policy: number, named: Bytes[] | undefined): Bytes[] {
  if (!cmake.isNew(policy)) badArguments(call, `policy CMP00${policy} must be set to NEW`);
  return named ?? ["C", "CXX"].filter((language) => cmake.model.languages.has(language));
}

const IPO_KEYWORDS = { RESULT: "value", OUTPUT: "value", LANGUAGES: "list" } as const;

const checkIpoSupported: Command = {
  name: "check_ipo_supported",
  keywords: IPO_KEYWORDS,
  run(call, cmake) {
    const { variables } = cmake;
    const options = parseStrictly(call, IPO_KEYWORDS, call.args);
    const languages = languagesToCheck(call, cmake, 69, options.LANGUAGES);
    const language = languages.includes("CXX") ? "CXX" : (languages[0] ?? "C");
    // The flag that GCC and Clang share, so that the question holds for either.
    const question = questionOf(cmake, { sources: [emptyProgram(language)], flags: "-flto" });
    const hasArchiver = languages.every((name) => !isNotFound(variables.text(`CMAKE_${name}_COMPILER_AR`)));
    const { reading } = ask(cmake, "IPO", question, ({ built, output }) => (built ? "" : output || "the check failed"));
    const failure = hasArchiver ? reading : "the compiler's own archiver was not found";
    if (failure && !options.RESULT) fail("fatal-message", `IPO is not supported (${failure})`);
    if (options.OUTPUT) variables.set(options.OUTPUT, failure);
    if (!options.RESULT) return;
    variables.set(options.RESULT, failure ? "NO" : "YES");
    const results = [{ variable: options.RESULT, yes: "YES", no: "NO" }];
    recordCheck(cmake, {
      name: options.RESULT,
      question,
      answer: reading ? "no" : "yes",
      results,
      readsGenerated: false,
    });
  },
};

const PIE_KEYWORDS = { OUTPUT_VARIABLE: "value", LANGUAGES: "list" } as const;

const checkPieSupported: Command = {
  name: "check_pie_supported",
  keywords: PIE_KEYWORDS,
  run(call, cmake) {
    const options = parseStrictly(call, PIE_KEYWORDS, call.args);
    for (const language of languagesToCheck(call, cmake, 83, options.LANGUAGES)) {
      for (const kind of ["PIE", "NO_PIE"]) {
        const trial = {
          ...requiredTrial(cmake, emptyProgram(language)),
          flags: kind === "PIE" ? "-fPIE" : "",
          linkOptions: cmake.variables.list(`CMAKE_${language}_LINK_OPTIONS_${kind}`),
          overrides: { CMAKE_POSITION_INDEPENDENT_CODE: "" },
        };
        const check = checkBuilds(cmake, { variable: `CMAKE_${language}_LINK_${kind}_SUPPORTED`, trial });
        // Link lines depend on the answer.
        if (check) check.steers = true;
      }
    }
    if (options.OUTPUT_VARIABLE) cmake.variables.set(options.OUTPUT_VARIABLE, "");
  },
};

const checkLanguage: Command = {
  name: "check_language",
  run(call, cmake) {
    const [language] = expectArguments(call, 1);
    const variable = `CMAKE_${language}_COMPILER`;
    if (cmake.variables.peek(variable) !== undefined) return;
    if (!LANGUAGES.has(language)) {
      cmake.diagnostics.note({
        id: "unsupported-language",
        message: `the language ${language} is not supported, so the project is told that it has no compiler`,
        origin: call.origin,
      });
    }
    const path = findCompiler(cmake, language)?.path ?? "NOTFOUND";
    announce(cmake, { ...lookingFor(`a ${language} compiler`), yes: path }, true);
    cmake.variables.setCache(variable, path, "FILEPATH", `${language} compiler`).properties.set("ADVANCED", "1");
  },
};

export const CAPABILITY_MODULES: readonly Module[] = [
  { name: "CheckIPOSupported", commands: [checkIpoSupported] },
  { name: "CheckPIESupported", commands: [checkPieSupported] },
  { name: "CheckLanguage", isGuarded: true, commands: [checkLanguage] },
];
