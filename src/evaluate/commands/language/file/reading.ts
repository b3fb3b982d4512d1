// The forms of file() that read.
import { HASH_NAMES, hashOf } from "../../../../support/builtins/hashes.js";
import { formatTime } from "../../../../support/builtins/timestamps.js";
import { type Bytes, toBuffer } from "../../../../support/bytes.js";
import { fail } from "../../../../support/diagnostics.js";
import { leadingInteger } from "../../../../support/integers.js";
import { parseKeywords } from "../../../../support/keywords.js";
import { expectArguments, expectOneOf } from "../../../core/command.js";
import type { Handler, Subcommands } from "../../../core/subcommands.js";
import { fileStrings } from "./strings.js";
import { readExisting } from "./tracked-writes.js";

const READ_KEYWORDS = { OFFSET: "value", LIMIT: "value", HEX: "flag" } as const;

const LONGEST_LINE = 65_536;

/** Text loses the carriage return of each line end. A line that the limit cuts short keeps its newline. */
function limitedText(content: Bytes, limit: number): Bytes {
  const text = content.replace(/\r(\n|$)/g, "$1");
  const wanted = text.slice(0, limit);
  return wanted !== "" && !wanted.endsWith("\n") && text.includes("\n", limit) ? `${wanted}\n` : wanted;
}

function hashing(name: string): Handler {
  return (call, cmake) => {
    const [file, output] = expectArguments(call, 2, 2);
    const path = cmake.sourcePath(file);
    cmake.variables.set(output, hashOf(name, cmake.host.readFile(path) ?? readExisting(cmake, path)));
  };
}

export const READING_FORMS: Subcommands = {
  READ: {
    keywords: READ_KEYWORDS,
    run(call, cmake) {
      const [file, output, ...args] = expectArguments(call, 2);
      const options = parseKeywords(READ_KEYWORDS, args);
      const offset = Math.max(0, leadingInteger(options.OFFSET ?? ""));
      const limit = options.LIMIT && leadingInteger(options.LIMIT) >= 0 ? leadingInteger(options.LIMIT) : Infinity;
      const path = cmake.sourcePath(file);
      const value = options.HEX
        ? toBuffer(readExisting(cmake, path, offset + limit).slice(offset)).toString("hex")
        : limitedText(readExisting(cmake, path, offset + 2 * limit + LONGEST_LINE).slice(offset), limit);
      cmake.variables.set(output, value);
    },
  },
  STRINGS: fileStrings,
  ...Object.fromEntries(HASH_NAMES.map((name) => [name, hashing(name)])),
  TIMESTAMP: {
    keywords: { UTC: "flag" },
    run(call, cmake) {
      const [file, output, ...args] = expectArguments(call, 2, 4);
      const format = args[0] === "UTC" ? "" : (args.shift() ?? "");
      const [zone] = args;
      if (zone !== undefined) expectOneOf(call, zone, ["UTC"]);
      const status = cmake.host.status(cmake.sourcePath(file));
      if (status) cmake.freeze("timestamp", file);
      cmake.host.witness?.sawUnrepeatable();
      cmake.variables.set(output, status ? formatTime(status.modifiedMs, format, zone !== undefined) : "");
    },
  },
  SIZE(call, cmake) {
    const [file, output] = expectArguments(call, 2, 2);
    const status = cmake.host.status(cmake.sourcePath(file));
    if (status?.kind !== "file") return fail("missing-file", `${file} is not a file`);
    cmake.variables.set(output, String(status.size));
  },
  READ_SYMLINK(call, cmake) {
    const [file, output] = expectArguments(call, 2, 2);
    cmake.variables.set(
      output,
      cmake.host.readLink(cmake.sourcePath(file)) ?? fail("missing-file", `${file} is not a link`),
    );
  },
  DIFFERENT(call, cmake) {
    const [output, keyword, ...files] = expectArguments(call, 4, 4);
    expectOneOf(call, keyword, ["FILES"]);
    const [first, second] = files.map((file) => cmake.host.readFile(cmake.sourcePath(file)));
    cmake.variables.set(output, first !== undefined && first === second ? "0" : "1");
  },
};
