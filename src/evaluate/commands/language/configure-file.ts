import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { isDirectory } from "../../../support/host.js";
import { parseKeywords } from "../../../support/keywords.js";
import { basename, isInside } from "../../../support/paths.js";
import { badArguments, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { configureLines } from "../../core/templates.js";
import { PERMISSION_KEYWORDS, requestedMode, requestedNewline } from "./file/output-options.js";
import { copyFile, readExisting, replaceIfDifferent } from "./file/tracked-writes.js";

const KEYWORDS = {
  COPYONLY: "flag",
  ESCAPE_QUOTES: "flag",
  "@ONLY": "flag",
  IMMEDIATE: "flag",
  NEWLINE_STYLE: "value",
  ...PERMISSION_KEYWORDS,
} as const;

interface Settings {
  readonly atOnly: boolean;
  readonly escapeQuotes: boolean;
  readonly newline?: "\n" | "\r\n";
}

function configure(cmake: Interpreter, template: Bytes, output: Bytes, settings: Settings, mode?: number): void {
  const text = readExisting(cmake, template);
  if (/^(\xff\xfe|\xfe\xff|\0\0\xfe\xff)/.test(text)) {
    fail("encoding", `${template} is saved as UTF-16 or UTF-32, which CMake does not read`, {
      help: "save it as UTF-8",
    });
  }
  const values = new Map<Bytes, Bytes | undefined>();
  const lines = configureLines(cmake, { path: template, text }, { ...settings, values });
  const content = lines.map((line) => line + (settings.newline ?? "\n")).join("");
  replaceIfDifferent(cmake, output, content, mode ?? cmake.host.status(template)?.mode);
  const { origin } = cmake;
  // Make could not find a template that was overwritten, or one of CMake's own.
  if (template === output || isInside(cmake.variables.text("CMAKE_ROOT"), template))
    cmake.model.writtenFiles.set(output, { kind: "written", origin });
  else cmake.model.writtenFiles.set(output, { kind: "configured", template, values, content, origin, ...settings });
}

export const configureFile: Command = {
  name: "configure_file",
  keywords: KEYWORDS,
  run(call, cmake) {
    const [input, destination, ...args] = expectArguments(call, 2);
    const options = parseKeywords(KEYWORDS, args);
    const template = cmake.sourcePath(input);
    const place = cmake.binaryPath(destination);
    const output = isDirectory(cmake.host, place) ? `${place}/${basename(template)}` : place;
    const newline = requestedNewline(call, options.NEWLINE_STYLE);
    const mode = requestedMode(call, options);
    if (options.COPYONLY && newline) badArguments(call, "COPYONLY cannot be combined with NEWLINE_STYLE", "COPYONLY");
    if (options.rest.length > 0) cmake.note("ignored-argument", `configure_file ignores ${options.rest.join(" ")}`);
    if (options.COPYONLY) return copyFile(cmake, template, output, { mode, onlyIfDifferent: true });
    configure(
      cmake,
      template,
      output,
      { atOnly: options["@ONLY"], escapeQuotes: options.ESCAPE_QUOTES, newline },
      mode,
    );
  },
};
