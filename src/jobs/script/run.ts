import { Session, type SessionOptions } from "../../evaluate/core/session.js";
import { evaluateScript } from "../../evaluate/evaluate-script.js";
import { LIBRARY } from "../../evaluate/library.js";
import type { Definition } from "../../evaluate/startup.js";
import { NEWEST_CMAKE_VERSION } from "../../model/policies.js";
import { programPath } from "../../model/programs.js";
import { type Bytes, fromUnicode } from "../../support/bytes.js";
import { type Diagnostic, Diagnostics } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { absolute } from "../../support/paths.js";
import { Scratch } from "../../support/system/scratch.js";
import { SystemHost } from "../../support/system/system-host.js";

export interface ScriptOptions extends Partial<Omit<SessionOptions, "scratch">> {
  readonly file: Bytes;
  /** The process's own, when left out. */
  readonly cwd?: Bytes;
  readonly definitions?: readonly Definition[];
  /** What follows the file's name on the command line. */
  readonly args?: readonly Bytes[];
  readonly host?: Host;
}

export interface ScriptResult {
  readonly exitCode: number;
  readonly diagnostics: readonly Diagnostic[];
}

/** Runs a script as `cmake -P` does. Unlike a conversion, it really writes the files that the script names. */
export function runScript(options: ScriptOptions): ScriptResult {
  const { file, cwd = fromUnicode(process.cwd()), definitions = [], args = [], host = new SystemHost() } = options;
  const scratch = new Scratch();
  try {
    const session = new Session(host, {
      cmakeVersion: options.cmakeVersion ?? NEWEST_CMAKE_VERSION,
      mayExecute: options.mayExecute ?? true,
      mayFetch: options.mayFetch ?? false,
      print: options.print ?? ((): void => undefined),
      scratch: scratch.path,
    });
    const flags = definitions.map(({ name, type, value }) => `-D${name}${type ? `:${type}` : ""}=${value}`);
    const argv = [programPath(scratch.path, "cmake"), ...flags, "-P", file, ...args];
    const diagnostics = new Diagnostics();
    const exitCode = evaluateScript(
      session,
      LIBRARY,
      { file: absolute(cwd, file), cwd, definitions, argv },
      diagnostics,
    );
    return { exitCode, diagnostics: diagnostics.all };
  } finally {
    scratch.dispose();
  }
}
