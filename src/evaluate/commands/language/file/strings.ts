// file(STRINGS): the runs of printable characters in a file.
import { type Bytes, fromBuffer } from "../../../../support/bytes.js";
import { parseKeywords } from "../../../../support/keywords.js";
import { compileRegex } from "../../../../support/regex/compile.js";
import { badArguments, type Call, expectArguments, expectKeywords, expectOneOf } from "../../../core/command.js";
import { storeMatches } from "../../../core/matches.js";
import type { Subcommand } from "../../../core/subcommands.js";
import { readExisting } from "./tracked-writes.js";

const KEYWORDS = {
  LENGTH_MAXIMUM: "value",
  LENGTH_MINIMUM: "value",
  LIMIT_COUNT: "value",
  LIMIT_INPUT: "value",
  LIMIT_OUTPUT: "value",
  NEWLINE_CONSUME: "flag",
  NO_HEX_CONVERSION: "flag",
  REGEX: "value",
  ENCODING: "value",
} as const;

/** Each encoding by its byte-order mark, the longer marks first. */
const MARKS = {
  "UTF-32LE": "\xff\xfe\0\0",
  "UTF-32BE": "\0\0\xfe\xff",
  "UTF-16LE": "\xff\xfe",
  "UTF-16BE": "\xfe\xff",
  "UTF-8": "\xef\xbb\xbf",
};

type Encoding = keyof typeof MARKS;
const ENCODINGS = Object.keys(MARKS) as Encoding[];

/** CMake keeps only the low byte of a wide character that is ASCII; any other ends the string. */
function narrow(content: Bytes, encoding: Encoding | undefined): Bytes {
  if (encoding === undefined || encoding === "UTF-8") return content;
  const unit = encoding.includes("16") ? /[^]{1,2}/g : /[^]{1,4}/g;
  const ascii = encoding.endsWith("LE") ? /^([^])\0*$/ : /^\0*([^])$/;
  return content.replace(unit, (bytes) => ascii.exec(bytes)?.[1] ?? "\0");
}

/** The data of an Intel Hex or Motorola S-record file; any other file as it is. */
function decodeHexRecords(content: Bytes): Bytes {
  if (!/^(:|S\d)[\da-fA-F]{8,}\r?\n/.test(content)) return content;
  const data = content.split(/\r?\n/).map((line) => {
    if (!/^(:|S\d)([\da-fA-F]{2})+$/.test(line)) return line === "" ? "" : undefined;
    if (line[0] === ":") return line.slice(7, 9) === "00" ? line.slice(9, -2) : "";
    return /^S[123]/.test(line) ? line.slice(6 + 2 * Number(line[1]), -2) : "";
  });
  return data.includes(undefined) ? content : fromBuffer(Buffer.from(data.join(""), "hex"));
}

const UTF8_SEQUENCE = "[\\xc0-\\xdf][\\x80-\\xbf]|[\\xe0-\\xef][\\x80-\\xbf]{2}|[\\xf0-\\xf7][\\x80-\\xbf]{3}";

/** Empty lines count, but the gaps between other bytes do not. A longer run than `longest` is cut in pieces. */
function* runsIn(text: Bytes, takesNewlines: boolean, takesUtf8: boolean, longest: number): Generator<Bytes> {
  const breaks = new RegExp(`${takesUtf8 ? `(${UTF8_SEQUENCE})|` : ""}[^\\t -~${takesNewlines ? "\\n" : ""}]|$`, "g");
  let start = 0;
  for (const { 0: ending, 1: sequence, index } of text.matchAll(breaks)) {
    if (sequence) continue;
    for (; index - start >= longest; start += longest) yield text.slice(start, start + longest);
    if (index > start || ending === "\n") yield text.slice(start, index);
    start = index + 1;
  }
}

function count(call: Call, text: Bytes | undefined): number | undefined {
  if (text === undefined) return undefined;
  const value = Number.parseInt(text, 10);
  return value >= 0 ? value : badArguments(call, `"${text}" is not a count`, text);
}

export const fileStrings: Subcommand = {
  keywords: KEYWORDS,
  run(call, cmake) {
    const [file, output, ...args] = expectArguments(call, 2);
    // A keyword whose value is an empty variable is no error here.
    const complete = args.filter((arg) => !parseKeywords(KEYWORDS, args).missingValues.includes(arg));
    const options = expectKeywords(call, KEYWORDS, complete);
    const regex = options.REGEX === undefined ? undefined : compileRegex(options.REGEX);
    const shortest = count(call, options.LENGTH_MINIMUM) ?? 0;
    const longest = count(call, options.LENGTH_MAXIMUM) || Infinity;
    const most = count(call, options.LIMIT_COUNT) || Infinity;
    let room = count(call, options.LIMIT_OUTPUT) ?? Infinity;

    const raw = readExisting(cmake, cmake.sourcePath(file));
    const content = (options.NO_HEX_CONVERSION ? raw : decodeHexRecords(raw)).slice(
      0,
      count(call, options.LIMIT_INPUT),
    );
    const marked = ENCODINGS.find((name) => content.startsWith(MARKS[name]));
    const encoding = options.ENCODING === undefined ? marked : expectOneOf(call, options.ENCODING, ENCODINGS);
    const text = narrow(content.slice(marked ? MARKS[marked].length : 0), encoding).replaceAll("\r", "");

    const found: Bytes[] = [];
    for (const run of runsIn(text, options.NEWLINE_CONSUME, encoding === "UTF-8", longest)) {
      const match = regex?.exec(run);
      if (run.length < shortest || match === null) continue;
      if (match && cmake.isNew(159)) storeMatches(cmake, match);
      room -= run.length + 1;
      if (room <= 0 || found.push(run.replaceAll(";", "\\;")) === most) break;
    }
    cmake.variables.set(output, found.join(";"));
  },
};
