import { type Bytes, trim } from "../../../support/bytes.js";
import { parseKeywords } from "../../../support/keywords.js";
import { badArguments, type Command, expectArguments } from "../../core/command.js";
import { findProgram, splitProgram } from "./process/find-program.js";

/** Unlike a shell, CMake honours a backslash inside single quotes too. */
function splitUnixCommand(line: Bytes): Bytes[] {
  const words = line.match(/(?:\\.|"(?:\\.?|[^"\\])*"?|'(?:\\.?|[^'\\])*'?|[^ \t-\r\\])+/gs) ?? [];
  return words.map((word) => {
    let quote = "";
    return word.replace(/\\(.?)|["']/gs, (token, escaped?: Bytes) => {
      if (escaped !== undefined) return escaped;
      if (quote !== "" && quote !== token) return token;
      quote = quote === "" ? token : "";
      return "";
    });
  });
}

/** A backslash is special only in front of a double quote. */
function splitWindowsCommand(line: Bytes): Bytes[] {
  const words: Bytes[] = [];
  let word: Bytes | undefined;
  let quoted = false;
  for (const [token, backslashes] of line.matchAll(/(\\*)"|\\+|[^]/g)) {
    if (backslashes !== undefined) {
      const isEscaped = backslashes.length % 2 === 1;
      word = (word ?? "") + "\\".repeat(backslashes.length >> 1) + (isEscaped ? '"' : "");
      if (!isEscaped) quoted = !quoted;
    } else if (quoted || trim(token) !== "") word = (word ?? "") + token;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}

const KEYWORDS = {
  UNIX_COMMAND: "flag",
  WINDOWS_COMMAND: "flag",
  NATIVE_COMMAND: "flag",
  PROGRAM: "flag",
  SEPARATE_ARGS: "flag",
} as const;

export const separateArguments: Command = {
  name: "separate_arguments",
  keywords: KEYWORDS,
  run(call, cmake) {
    const [name, ...args] = expectArguments(call, 1);
    const { variables } = cmake;
    if (args.length === 0) return variables.set(name, variables.get(name)?.replaceAll(" ", ";"));
    const options = parseKeywords(KEYWORDS, args);
    const modes = [options.UNIX_COMMAND, options.WINDOWS_COMMAND, options.NATIVE_COMMAND].filter(Boolean);
    if (modes.length !== 1) badArguments(call, "needs one of UNIX_COMMAND, WINDOWS_COMMAND and NATIVE_COMMAND");
    if (options.SEPARATE_ARGS && !options.PROGRAM) badArguments(call, "SEPARATE_ARGS needs PROGRAM", "SEPARATE_ARGS");
    const [line = "", extra] = options.rest;
    if (extra !== undefined) badArguments(call, `unknown argument "${extra}"`, extra);
    if (options.PROGRAM && !options.SEPARATE_ARGS) {
      const [program, rest] = splitProgram(cmake, line);
      return variables.set(name, program && `${program};${rest}`);
    }
    let words = options.WINDOWS_COMMAND ? splitWindowsCommand(line) : splitUnixCommand(line);
    if (options.PROGRAM) {
      const program = findProgram(cmake, words[0] ?? "");
      words = program ? [program, ...words.slice(1)] : [];
    }
    variables.set(name, words.map((word) => word.replaceAll(";", "\\;")).join(";"));
  },
};
