// What callers tell the jobs, in ordinary strings. Relative paths start from the process's folder.
import { type Definition, parseDefinition } from "../evaluate/startup.js";
import { type Bytes, fromUnicode } from "../support/bytes.js";
import { absolute } from "../support/paths.js";
import { UsageError } from "./usage-error.js";

/** Which project, in which configuration. */
export interface ProjectOptions {
  /** A folder or its CMakeLists.txt; the process's folder when left out. */
  readonly source?: string;
  /** As cmake's -D: each key is NAME or NAME:TYPE. */
  readonly definitions?: Readonly<Record<string, string>>;
  readonly preset?: string;
  readonly toolchain?: string;
  /** The version that the project sees; the newest implemented when left out. */
  readonly cmakeVersion?: string;
  /** False to run nothing of the project's: execute_process and try_run. */
  readonly exec?: boolean;
  /** Lets FetchContent download. */
  readonly fetch?: boolean;
  /** Runs doubtful custom commands in a scratch copy, to see what they write. */
  readonly observe?: boolean;
  /** Receives what message() prints: "stdout" for STATUS and below, "stderr" for the rest. */
  readonly onPrint?: (stream: "stdout" | "stderr", text: string) => void;
  /** Receives a few words on what the job is doing. */
  readonly onProgress?: (activity: string) => void;
}

/** Which options stay switchable in the Makefile. */
export type KeptOptions = "all" | readonly string[];

export function toDefinitions(definitions: ProjectOptions["definitions"] = {}): Definition[] {
  return Object.entries(definitions).map(([key, value]) => {
    const definition = parseDefinition(fromUnicode(`${key}=${value}`));
    if (!definition) throw new UsageError(`-D${key}=${value} has no name`);
    return definition;
  });
}

export function checkedVersion(version: string | undefined): Bytes | undefined {
  if (version === undefined) return undefined;
  const [, release, patch = ".0"] = /^(\d+\.\d+)(\.\d+)?(-[\w.-]+)?$/.exec(version) ?? [];
  if (release === undefined) throw new UsageError(`"${version}" is not a version of CMake, such as 3.25.1`);
  return release + patch;
}

export function absolutePath(path: string): Bytes {
  return absolute(fromUnicode(process.cwd()), fromUnicode(path));
}

/** A bare name stays one, to be looked up on PATH. */
export function programName(name: string): Bytes {
  return name.includes("/") ? absolutePath(name) : fromUnicode(name);
}
