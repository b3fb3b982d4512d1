// The options that shape a Makefile, as the words of a command line. Its header records them, for converting again.
import { type Bytes, fromUnicode, toUnicode } from "../../support/bytes.js";
import { absolute, isInside, relative } from "../../support/paths.js";
import { shellQuote, splitShellWords } from "../../support/shell-words.js";
import { absolutePath, type KeptOptions, type ProjectOptions } from "../options.js";

export type RecordedOptions = Pick<ProjectOptions, "definitions" | "preset" | "toolchain" | "cmakeVersion"> & {
  readonly keepOptions?: KeptOptions;
};

const RECORD = /^# Converted with: cmake2make (.*)$/m;

/** Quoted for a shell that runs in the source folder, whose own path must not get into a Makefile. */
export function conversionArguments(options: RecordedOptions, source: Bytes): Bytes[] {
  const { definitions = {}, preset, toolchain, cmakeVersion, keepOptions = [] } = options;
  const file = toolchain === undefined ? undefined : absolutePath(toolchain);
  const words = [
    ...(preset === undefined ? [] : [fromUnicode(`--preset=${preset}`)]),
    ...(file === undefined ? [] : [`--toolchain=${isInside(source, file) ? relative(source, file) : file}`]),
    ...Object.entries(definitions).map(([key, value]) => fromUnicode(`-D${key}=${value}`)),
    ...(cmakeVersion === undefined ? [] : [`--cmake-version=${cmakeVersion}`]),
    ...(keepOptions === "all" ? ["--keep-options"] : keepOptions.map((name) => fromUnicode(`--keep-option=${name}`))),
  ];
  const quoted = (piece: Bytes): Bytes => (piece === "" ? "" : shellQuote(piece));
  return words.map((word) => word.split(source).map(quoted).join('"$PWD"'));
}

/** Empty for a Makefile that was converted without options. */
export function recordedLine(makefile: Bytes): Bytes {
  return RECORD.exec(makefile)?.[1] ?? "";
}

export function readRecordedOptions(makefile: Bytes, source: Bytes): RecordedOptions {
  const line = recordedLine(makefile).replaceAll('"$PWD"', () => shellQuote(source));
  const words = splitShellWords(line).map(toUnicode);
  const values = (flag: string): string[] =>
    words.filter((word) => word.startsWith(flag)).map((word) => word.slice(flag.length));
  const [toolchain] = values("--toolchain=");
  return {
    preset: values("--preset=")[0],
    toolchain: toolchain && toUnicode(absolute(source, fromUnicode(toolchain))),
    definitions: Object.fromEntries(
      values("-D").map((word) => [word.replace(/=.*/s, ""), word.replace(/^[^=]*=/, "")]),
    ),
    cmakeVersion: values("--cmake-version=")[0],
    keepOptions: words.includes("--keep-options") ? "all" : values("--keep-option="),
  };
}
