import { fromUnicode, toBuffer, toUnicode } from "../../support/bytes.js";
import { type Message, toMessage } from "../messages.js";
import { absolutePath, checkedVersion, type ProjectOptions, toDefinitions } from "../options.js";
import { runScript } from "./run.js";

export interface ScriptOptions extends Pick<ProjectOptions, "definitions" | "cmakeVersion" | "exec" | "fetch"> {
  readonly file: string;
  /** What the script finds in CMAKE_ARGV<n>, after its own name. */
  readonly args?: readonly string[];
  /** Receives what the script prints, as bytes, because that need not be UTF-8. */
  readonly onOutput?: (stream: "stdout" | "stderr", bytes: Uint8Array) => void;
}

export interface ScriptRun {
  readonly ok: boolean;
  readonly exitCode: number;
  /** The absolute folder that the diagnostics' file names start from. */
  readonly source: string;
  readonly diagnostics: readonly Message[];
}

/** Runs a script as `cmake -P` does, in the process's folder. It really writes the files that it names. */
export async function script(options: ScriptOptions): Promise<ScriptRun> {
  const source = absolutePath(".");
  const { exitCode, diagnostics } = runScript({
    file: fromUnicode(options.file),
    args: options.args?.map(fromUnicode),
    definitions: toDefinitions(options.definitions),
    cmakeVersion: checkedVersion(options.cmakeVersion),
    mayExecute: options.exec,
    mayFetch: options.fetch,
    print: (stream, text) => options.onOutput?.(stream, toBuffer(text)),
  });
  const messages = diagnostics.map((diagnostic) => toMessage(diagnostic, { source }));
  return { ok: exitCode === 0, exitCode, source: toUnicode(source), diagnostics: messages };
}
