import { FROZEN_FACTS } from "../../../model/frozen-facts.js";
import { HASH_NAMES, hashOf, nameBasedUuid } from "../../../support/builtins/hashes.js";
import { ALPHANUMERICS, Random } from "../../../support/builtins/random.js";
import { formatNow } from "../../../support/builtins/timestamps.js";
import { type Bytes, lowerCase, toBuffer, trim, upperCase } from "../../../support/bytes.js";
import { checkValueSize } from "../../../support/limits.js";
import { compileRegex, quoteRegex } from "../../../support/regex/compile.js";
import { matchAll, replaceAll } from "../../../support/regex/replace.js";
import { makeCIdentifier } from "../../../support/values.js";
import {
  type Arguments,
  type ExpressionTable,
  family,
  type GenexCall,
  greedy,
  integer,
  invalid,
  namedOptions,
  oneOf,
  pure,
  searchRules,
} from "../expression.js";

export const STRINGS: ExpressionTable = {
  LOWER_CASE: greedy(pure(1, lowerCase)),
  UPPER_CASE: greedy(pure(1, upperCase)),
  MAKE_C_IDENTIFIER: greedy(pure(1, makeCIdentifier)),
  STRING: family({
    LENGTH: [1, 1, ([text]) => String(text.length)],
    SUBSTRING: [3, 3, substring],
    FIND: [2, 3, find],
    MATCH: [2, 3, match],
    JOIN: [2, Infinity, ([glue, ...texts]) => texts.join(glue)],
    ASCII: [1, Infinity, (codes) => codes.map(character).join("")],
    TIMESTAMP: [0, 2, timestamp],
    RANDOM: [0, 3, random],
    UUID: [2, 4, uuid],
    REPLACE: [3, 4, replace],
    APPEND: [2, Infinity, (texts) => texts.join("")],
    PREPEND: [2, Infinity, ([text, ...texts]) => texts.join("") + text],
    TOLOWER: [1, 1, ([text]) => lowerCase(text)],
    TOUPPER: [1, 1, ([text]) => upperCase(text)],
    STRIP: [2, 2, ([what, text]) => oneOf(what, ["SPACES"]) && trim(text)],
    QUOTE: [2, 2, ([what, text]) => oneOf(what, ["REGEX"]) && quoteRegex(text)],
    HEX: [1, 1, ([text]) => toBuffer(text).toString("hex")],
    HASH: [2, 2, ([text, option]) => hashOf(choice([option], "ALGORITHM", HASH_NAMES), text)],
    MAKE_C_IDENTIFIER: [1, 1, ([text]) => makeCIdentifier(text)],
  }),
};

/** The value of the one option that may be among the arguments; the first of `values` when there is none. */
function choice(args: readonly Bytes[], name: string, values: readonly string[]): string {
  return oneOf(namedOptions(args, [name])[name] ?? values[0] ?? "", values);
}

function substring([text, begin, count]: Arguments): Bytes {
  const [start, length] = [integer(begin), integer(count)];
  if (start < 0 || start > text.length) invalid(`index ${start} is out of range for ${text.length} bytes`);
  if (length < -1) invalid(`the length is ${length}, but must be -1 or more`);
  return text.slice(start, length === -1 ? undefined : start + length);
}

function find([text, ...args]: Arguments): Bytes {
  const wanted = args.pop() ?? "";
  return String(choice(args, "FROM", ["BEGIN", "END"]) === "END" ? text.lastIndexOf(wanted) : text.indexOf(wanted));
}

function match([text, ...args]: Arguments, call: GenexCall): Bytes {
  const pattern = args.pop() ?? "";
  if (choice(args, "SEEK", ["ONCE", "ALL"]) === "ONCE") return compileRegex(pattern).exec(text)?.[0] ?? "";
  return [...matchAll(pattern, text, searchRules(call))].map(({ groups }) => groups[0]).join(";");
}

function replace(args: Arguments, call: GenexCall): Bytes {
  const [text = "", old = "", replacement = ""] = args.slice(-3);
  if (args.length === 4 && oneOf(args[0], ["STRING", "REGEX"]) === "REGEX") {
    return replaceAll(old, replacement, text, searchRules(call)).output;
  }
  return old === "" ? text : text.split(old).join(replacement);
}

function character(text: Bytes): Bytes {
  const code = integer(text);
  return code >= 1 && code <= 255 ? String.fromCharCode(code) : invalid(`${code} is not a character's code`);
}

function freeze({ context }: GenexCall, kind: "timestamp" | "random", subject: Bytes): void {
  context.resolution.model.state(FROZEN_FACTS).push({ kind, subject, origin: context.origin });
}

function timestamp(args: readonly Bytes[], call: GenexCall): Bytes {
  const [format = "", second] = args.filter((arg) => arg !== "UTC");
  if (second !== undefined) invalid("TIMESTAMP takes one format");
  freeze(call, "timestamp", format);
  const { host } = call.context.resolution;
  return formatNow(host, host.environment, format, args.includes("UTC"));
}

/** Without a seed the text is the same in every conversion, as the Makefile must be. */
function random(args: readonly Bytes[], call: GenexCall): Bytes {
  const { LENGTH = "5", ALPHABET, RANDOM_SEED } = namedOptions(args, ["LENGTH", "ALPHABET", "RANDOM_SEED"]);
  const length = integer(LENGTH);
  if (length < 1) invalid("the LENGTH must be positive");
  checkValueSize(length);
  if (RANDOM_SEED === undefined) freeze(call, "random", LENGTH);
  const seed = RANDOM_SEED === undefined ? call.context.origin.range.start : integer(RANDOM_SEED);
  return new Random(seed).text(length, ALPHABET || ALPHANUMERICS);
}

function uuid(args: readonly Bytes[]): Bytes {
  const {
    NAMESPACE = "",
    TYPE = "",
    NAME = "",
    CASE = "LOWER",
  } = namedOptions(args, ["NAMESPACE", "TYPE", "NAME", "CASE"]);
  const id = nameBasedUuid(NAMESPACE, NAME, oneOf(TYPE, ["MD5", "SHA1"])) ?? invalid(`"${NAMESPACE}" is not a UUID`);
  return oneOf(CASE, ["LOWER", "UPPER"]) === "UPPER" ? upperCase(id) : id;
}
