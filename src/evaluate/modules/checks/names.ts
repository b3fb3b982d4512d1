// The checks for a header, function, variable, symbol or library.
import type { Bytes } from "../../../support/bytes.js";
import type { Subject } from "../../../support/question.js";
import { splitList } from "../../../support/values.js";
import type { Trial } from "../../commands/toolchain/trial.js";
import { type Command, expectArguments, expectOneOf, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { parseStrictly } from "../authoring.js";
import { checkBuilds, firstLanguage, lookingFor, requiredTrial } from "./check.js";

function trialAbout(
  cmake: Interpreter,
  language: Bytes,
  kind: Subject["kind"],
  name: Bytes,
  headers: Bytes[] = [],
): Trial {
  return requiredTrial(cmake, { language, subject: { kind, name, headers } });
}

export function checkHeader(cmake: Interpreter, language: Bytes, header: Bytes, variable: Bytes, flags?: Bytes): void {
  const required = trialAbout(cmake, language, "headers", "", [header]);
  const trial = {
    ...required,
    flags: [flags, required.flags].filter(Boolean).join(" "),
    libraries: cmake.isNew(75) ? required.libraries : [],
  };
  checkBuilds(cmake, { variable, trial, wording: lookingFor(language === "CXX" ? `C++ include ${header}` : header) });
}

function headerCommand(name: string, language: Bytes): Command {
  return {
    name,
    run(call, cmake) {
      const [header, variable, flags] = expectArguments(call, 2);
      checkHeader(cmake, language, header, variable, call.args.length === 3 ? flags : undefined);
    },
  };
}

const LANGUAGE_KEYWORD = { LANGUAGE: "value" } as const;

const checkIncludeFiles: Command = {
  name: "check_include_files",
  keywords: LANGUAGE_KEYWORD,
  run(call, cmake) {
    const [list, variable, ...rest] = expectArguments(call, 2);
    const named = parseStrictly(call, LANGUAGE_KEYWORD, rest).LANGUAGE ?? firstLanguage(cmake);
    const headers = splitList(list);
    const required = trialAbout(cmake, expectOneOf(call, named, ["C", "CXX"]), "headers", "", headers);
    const what =
      headers.length > 2
        ? `${headers.length} include files ${headers[0]}, ..., ${headers.at(-1)}`
        : `include file${headers.length === 2 ? "s" : ""} ${headers.join(", ")}`;
    const trial = { ...required, libraries: cmake.isNew(75) ? required.libraries : [] };
    checkBuilds(cmake, { variable, trial, wording: lookingFor(what) });
  },
};

function linkCommand(name: string, kind: "function" | "variable"): Command {
  return {
    name,
    run(call, cmake) {
      const [symbol, variable] = expectArguments(call, 2);
      const trial = trialAbout(cmake, firstLanguage(cmake), kind, symbol);
      checkBuilds(cmake, { variable, trial, wording: lookingFor(symbol) });
    },
  };
}

const checkLibraryExists: Command = {
  name: "check_library_exists",
  run(call, cmake) {
    const [library, symbol, folders, variable] = expectArguments(call, 4);
    const required = trialAbout(cmake, firstLanguage(cmake), "function", symbol);
    const trial = {
      ...required,
      linkFolders: [...splitList(folders), ...(required.linkFolders ?? [])],
      libraries: [...splitList(library), ...(required.libraries ?? [])],
    };
    checkBuilds(cmake, { variable, trial, wording: lookingFor(`${symbol} in ${library}`) });
  },
};

/** Taking a function's address as data is not strict C, so these flags would make every function seem absent. */
const STRICTNESS = /(?<=^| )(-Werror(=\S+)?|-pedantic-errors)( |$)/g;

function symbolCommand(name: string, languageOf: (cmake: Interpreter) => Bytes): Command {
  return {
    name,
    run(call, cmake) {
      const [symbol, headers, variable] = expectArguments(call, 3);
      const language = languageOf(cmake);
      const flags = `CMAKE_${language}_FLAGS`;
      const trial = {
        ...trialAbout(cmake, language, "symbol", symbol, splitList(headers)),
        overrides: { [flags]: cmake.variables.text(flags).replace(STRICTNESS, "") },
      };
      checkBuilds(cmake, { variable, trial, wording: lookingFor(symbol) });
    },
  };
}

export const NAME_MODULES: readonly Module[] = [
  { name: "CheckIncludeFile", commands: [headerCommand("check_include_file", "C")] },
  { name: "CheckIncludeFileCXX", commands: [headerCommand("check_include_file_cxx", "CXX")] },
  { name: "CheckIncludeFiles", commands: [checkIncludeFiles] },
  { name: "CheckFunctionExists", commands: [linkCommand("check_function_exists", "function")] },
  { name: "CheckVariableExists", commands: [linkCommand("check_variable_exists", "variable")] },
  { name: "CheckLibraryExists", commands: [checkLibraryExists] },
  { name: "CheckSymbolExists", commands: [symbolCommand("check_symbol_exists", firstLanguage)] },
  {
    name: "CheckCXXSymbolExists",
    includes: ["CheckSymbolExists"],
    commands: [symbolCommand("check_cxx_symbol_exists", () => "CXX")],
  },
];
