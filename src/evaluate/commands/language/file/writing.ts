// The forms of file() that write content.
import { GENERATE_REQUESTS } from "../../../../model/generate-requests.js";
import { badArguments, expectArguments, expectKeywords } from "../../../core/command.js";
import type { Handler, Subcommands } from "../../../core/subcommands.js";
import { configureLines } from "../../../core/templates.js";
import { PERMISSION_KEYWORDS, requestedMode, requestedNewline } from "./output-options.js";
import { recordWritten, replaceIfDifferent, touch, writeComputed } from "./tracked-writes.js";

const CONFIGURE_KEYWORDS = {
  OUTPUT: "value",
  CONTENT: "value",
  ESCAPE_QUOTES: "flag",
  "@ONLY": "flag",
  NEWLINE_STYLE: "value",
} as const;

const GENERATE_KEYWORDS = {
  OUTPUT: "value",
  INPUT: "value",
  CONTENT: "value",
  CONDITION: "value",
  TARGET: "value",
  NEWLINE_STYLE: "value",
  ...PERMISSION_KEYWORDS,
} as const;

function touching(create: boolean): Handler {
  return (call, cmake) => {
    for (const file of call.args) touch(cmake, cmake.sourcePath(file), { create });
  };
}

export const WRITING_FORMS: Subcommands = {
  WRITE(call, cmake) {
    const [file, ...content] = expectArguments(call, 1);
    writeComputed(cmake, cmake.sourcePath(file), content.join(""));
  },
  APPEND(call, cmake) {
    const [file, ...content] = expectArguments(call, 1);
    const path = cmake.sourcePath(file);
    cmake.host.appendFile(path, content.join(""));
    recordWritten(cmake, path);
  },
  TOUCH: touching(true),
  TOUCH_NOCREATE: touching(false),
  CONFIGURE: {
    since: "3.18",
    keywords: CONFIGURE_KEYWORDS,
    run(call, cmake) {
      const options = expectKeywords(call, CONFIGURE_KEYWORDS);
      const { OUTPUT: output, CONTENT: text } = options;
      if (output === undefined || text === undefined) return badArguments(call, "needs OUTPUT and CONTENT");
      if (/[<>]/.test(output)) badArguments(call, 'OUTPUT cannot hold "<" or ">"', output);
      const newline = requestedNewline(call, options.NEWLINE_STYLE);
      const lines = configureLines(cmake, { text }, { atOnly: options["@ONLY"], escapeQuotes: options.ESCAPE_QUOTES });
      const ending = lines.length > 0 && (newline || text.endsWith("\n")) ? [""] : [];
      const path = cmake.binaryPath(output);
      replaceIfDifferent(cmake, path, [...lines, ...ending].join(newline ?? "\n"));
      recordWritten(cmake, path);
    },
  },
  GENERATE: {
    keywords: GENERATE_KEYWORDS,
    run(call, cmake) {
      const options = expectKeywords(call, GENERATE_KEYWORDS);
      const { OUTPUT: output, INPUT: input, CONTENT: content, CONDITION: condition, TARGET: target } = options;
      const source = call.args[2] === "INPUT" && input !== undefined ? { input } : content !== undefined && { content };
      if (call.args[0] !== "OUTPUT" || output === undefined || !source) {
        return badArguments(call, "needs OUTPUT, and then INPUT or CONTENT");
      }
      if (condition === "" || target === "") badArguments(call, "CONDITION and TARGET cannot be empty", "");
      if (options.USE_SOURCE_PERMISSIONS && "content" in source)
        badArguments(call, "USE_SOURCE_PERMISSIONS needs INPUT");
      cmake.model.state(GENERATE_REQUESTS).push({
        output,
        source,
        condition,
        target,
        mode: requestedMode(call, options),
        newline: requestedNewline(call, options.NEWLINE_STYLE),
        directory: cmake.directory,
        policies: cmake.policyStack.current,
        origin: call.origin,
      });
    },
  },
};
