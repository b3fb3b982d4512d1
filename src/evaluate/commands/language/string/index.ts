import { SOURCE_PATH_LENGTHS } from "../../../../model/path-lengths.js";
import { HASH_NAMES, hashOf } from "../../../../support/builtins/hashes.js";
import { stripGeneratorExpressions } from "../../../../support/builtins/strip-genex.js";
import { type Bytes, compareBytes, lowerCase, toBuffer, trim, upperCase } from "../../../../support/bytes.js";
import { leadingInteger, parseInteger } from "../../../../support/integers.js";
import { checkValueSize } from "../../../../support/limits.js";
import { isInside } from "../../../../support/paths.js";
import { makeCIdentifier } from "../../../../support/values.js";
import { badArguments, expectArguments, expectKeywords, expectOneOf } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { commandWithForms, type Handler, runSubcommand } from "../../../core/subcommands.js";
import { configureText } from "../../../core/templates.js";
import { GENERATION_FORMS } from "./generation.js";
import { json } from "./json.js";
import { placeless, replacedOrNamed } from "./path-names.js";
import { REGEX_FORMS } from "./regex.js";

/** The form string(NAME input output). */
function mapping(map: (input: Bytes, cmake: Interpreter) => Bytes, most = 2): Handler {
  return (call, cmake) => {
    const [input, output] = expectArguments(call, 2, most);
    cmake.variables.set(output, map(input, cmake));
  };
}

function extending(combine: (old: Bytes, added: Bytes) => Bytes): Handler {
  return (call, { variables }) => {
    const [name, ...inputs] = expectArguments(call, 1);
    if (inputs.length > 0) variables.set(name, combine(variables.text(name), inputs.join("")));
  };
}

function hashing(name: string): Handler {
  return (call, cmake) => {
    const [output, input] = expectArguments(call, 2, 2);
    cmake.variables.set(output, hashOf(name, placeless(cmake, input)));
  };
}

/** For each relation, the results of compareBytes that satisfy it. */
const RELATIONS: Readonly<Record<string, readonly number[]>> = {
  LESS: [-1],
  LESS_EQUAL: [-1, 0],
  EQUAL: [0],
  NOTEQUAL: [-1, 1],
  GREATER_EQUAL: [0, 1],
  GREATER: [1],
};

const CONFIGURE_KEYWORDS = { "@ONLY": "flag", ESCAPE_QUOTES: "flag" } as const;

export const string = commandWithForms("string", {
  FIND: {
    keywords: { REVERSE: "flag" },
    run(call, cmake) {
      const [text, wanted, output, reverse] = expectArguments(call, 3, 4);
      if (reverse !== undefined) expectOneOf(call, reverse, ["REVERSE"]);
      if (output === "REVERSE") badArguments(call, "the output variable is missing", output);
      cmake.variables.set(output, String(reverse ? text.lastIndexOf(wanted) : text.indexOf(wanted)));
    },
  },
  REPLACE(call, cmake) {
    const [wanted, replacement, output, ...inputs] = expectArguments(call, 4);
    const replace = (text: Bytes): Bytes => {
      const pieces = wanted === "" ? [text] : text.split(wanted);
      checkValueSize((pieces.length - 1) * replacement.length);
      return pieces.join(replacement);
    };
    cmake.variables.set(output, replacedOrNamed(cmake, inputs.join(""), replace));
  },
  REGEX: {
    keywords: { MATCH: "flag", MATCHALL: "flag", REPLACE: "flag", QUOTE: "flag" },
    run: (call, cmake) => runSubcommand(REGEX_FORMS, call, cmake),
  },
  APPEND: extending((old, added) => old + added),
  PREPEND: extending((old, added) => added + old),
  CONCAT(call, cmake) {
    const [output, ...inputs] = expectArguments(call, 1);
    cmake.variables.set(output, inputs.join(""));
  },
  JOIN(call, cmake) {
    const [glue, output, ...inputs] = expectArguments(call, 2);
    cmake.variables.set(output, inputs.join(glue));
  },
  TOLOWER: mapping(lowerCase, Infinity),
  TOUPPER: mapping(upperCase, Infinity),
  LENGTH(call, cmake) {
    const [input, output] = expectArguments(call, 2, 2);
    const { sourceFolder } = cmake.model.root;
    const length = String(input.length);
    const isOfSourcePath = cmake.mode === "project" && isInside(sourceFolder, input);
    if (isOfSourcePath) cmake.model.state(SOURCE_PATH_LENGTHS).set(length, input.length - sourceFolder.length);
    cmake.variables.set(output, length);
  },
  STRIP: mapping(trim),
  GENEX_STRIP: mapping(stripGeneratorExpressions),
  MAKE_C_IDENTIFIER: mapping((input, cmake) => makeCIdentifier(placeless(cmake, input))),
  HEX: { since: "3.18", run: mapping((input) => toBuffer(input).toString("hex")) },
  SUBSTRING(call, cmake) {
    const [text, begin, count, output] = expectArguments(call, 4, 4);
    const [start, length] = [leadingInteger(begin), leadingInteger(count)];
    if (start < 0 || start > text.length) badArguments(call, `index ${start} is outside 0 to ${text.length}`, begin);
    if (length < -1) badArguments(call, `the length is ${length}, but must be -1 or more`, count);
    cmake.variables.set(output, text.slice(start, length === -1 ? undefined : start + length));
  },
  REPEAT: {
    since: "3.15",
    run(call, cmake) {
      const [text, count, output] = expectArguments(call, 3, 3);
      const times = parseInteger(count) ?? -1;
      if (times < 0) badArguments(call, `"${count}" is not a count`, count);
      checkValueSize(text.length * times);
      cmake.variables.set(output, text && text.repeat(times));
    },
  },
  COMPARE: {
    keywords: Object.fromEntries(Object.keys(RELATIONS).map((relation) => [relation, "flag"])),
    run(call, cmake) {
      const [relation, left, right, output] = expectArguments(call, 4);
      const holds = RELATIONS[expectOneOf(call, relation, Object.keys(RELATIONS))]?.includes(compareBytes(left, right));
      cmake.variables.set(output, holds ? "1" : "0");
    },
  },
  ASCII(call, cmake) {
    const codes = [...expectArguments(call, 2)];
    const output = codes.pop() ?? "";
    const characters = codes.map((text) => {
      const code = leadingInteger(text);
      return code > 0 && code < 256
        ? String.fromCharCode(code)
        : badArguments(call, `no character has code ${text}`, text);
    });
    cmake.variables.set(output, characters.join(""));
  },
  CONFIGURE: {
    keywords: CONFIGURE_KEYWORDS,
    run(call, cmake) {
      const [template, output, ...args] = expectArguments(call, 2);
      const options = expectKeywords(call, CONFIGURE_KEYWORDS, args);
      const configured = configureText(cmake, template, {
        atOnly: options["@ONLY"],
        escapeQuotes: options.ESCAPE_QUOTES,
      });
      cmake.variables.set(output, configured);
    },
  },
  JSON: json,
  ...GENERATION_FORMS,
  ...Object.fromEntries(HASH_NAMES.map((name) => [name, hashing(name)])),
});
