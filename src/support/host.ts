import type { Bytes } from "./bytes.js";

export interface FileStatus {
  readonly kind: "file" | "directory" | "link";
  /** Permission bits only. */
  readonly mode: number;
  readonly size: number;
  readonly modifiedMs: number;
  /** A device, a pipe or a socket, all of which CMake counts as files. */
  readonly isSpecial?: boolean;
}

export type Environment = ReadonlyMap<Bytes, Bytes>;

export interface ProcessRequest {
  readonly argv: readonly Bytes[];
  readonly cwd: Bytes;
  /** The whole environment; the Host's own when left out. */
  readonly environment?: Environment;
  readonly input?: Bytes;
  readonly timeoutSeconds?: number;
  /** Sends standard error to standard output, so that the two keep their order. */
  readonly mergesOutput?: boolean;
  /**
   * A "query" changes nothing, so it may be run again to see whether its answer still holds. So may a "check", whose
   * program was built for it in scratch space. What the answer of a "compiler" rests on, its caller has read or told
   * the Witness. Of any other process nothing is known.
   */
  readonly kind?: "query" | "check" | "compiler";
}

export interface ProcessResult {
  /** Undefined when the process did not exit by itself; `failure` then says why. */
  readonly status: number | undefined;
  /** "ENOENT" and its like when it never started, "timeout", or the name of the signal that ended it. */
  readonly failure?: string;
  readonly stdout: Bytes;
  readonly stderr: Bytes;
}

/** What a shell says of one of its commands. */
export interface JobResult {
  readonly status: number;
  readonly stdout: Bytes;
  readonly stderr: Bytes;
}

/** A time as string(TIMESTAMP) wrote it. */
export interface ClockReading {
  readonly format: Bytes;
  readonly utc: boolean;
  /** In milliseconds; undefined for the present. */
  readonly at: number | undefined;
  readonly text: Bytes;
}

/** Learns what a result rests on, where that does not show in the Host's reads. */
export interface Witness {
  /** A shell command by which a compiler described itself. */
  sawCompiler(command: Bytes, environment: Environment, result: JobResult): void;
  sawClock(reading: ClockReading): void;
  /** Something that a later run cannot look at again. */
  sawUnrepeatable(): void;
}

/**
 * All contact with the world outside. Paths are absolute. Reads answer undefined for what is not there;
 * writes create missing parent folders, and throw a ProjectError when they fail.
 */
export interface Host {
  readonly environment: Environment;
  readonly witness?: Witness;

  /** The whole file, or its first `most` bytes. */
  readFile(path: Bytes, most?: number): Bytes | undefined;
  /** Follows links. */
  status(path: Bytes): FileStatus | undefined;
  linkStatus(path: Bytes): FileStatus | undefined;
  /** Names, sorted. */
  readDirectory(path: Bytes): Bytes[] | undefined;
  readLink(path: Bytes): Bytes | undefined;
  realPath(path: Bytes): Bytes | undefined;

  writeFile(path: Bytes, content: Bytes, mode?: number): void;
  appendFile(path: Bytes, content: Bytes): void;
  /** With `lazily`, the folder need not be on disk until a process could look for it. */
  makeDirectory(path: Bytes, options?: { readonly lazily?: boolean }): void;
  makeLink(path: Bytes, target: Bytes): void;
  setMode(path: Bytes, mode: number): void;
  setModified(path: Bytes, milliseconds: number): void;
  rename(from: Bytes, to: Bytes): void;
  /** A file, a link or a whole folder; nothing there is fine. */
  remove(path: Bytes): void;

  run(request: ProcessRequest): ProcessResult;
}

export function isFile(host: Host, path: Bytes): boolean {
  return host.status(path)?.kind === "file";
}

export function isDirectory(host: Host, path: Bytes): boolean {
  return host.status(path)?.kind === "directory";
}

export function isExecutable(host: Host, path: Bytes): boolean {
  const status = host.status(path);
  return status?.kind === "file" && (status.mode & 0o111) !== 0;
}

/** Where a shell would find the program. */
export function findOnPath(host: Host, name: Bytes, environment: Environment = host.environment): Bytes | undefined {
  const folders = (environment.get("PATH") ?? "").split(":").filter((folder) => folder.startsWith("/"));
  const candidates = name.includes("/") ? [name] : folders.map((folder) => `${folder}/${name}`);
  return candidates.find((candidate) => isExecutable(host, candidate));
}

/** Everything below a folder, parents first. Links are listed and not followed. What `skips` names is not entered. */
export function* walk(
  host: Host,
  folder: Bytes,
  skips?: (path: Bytes, status: FileStatus) => boolean,
): Generator<{ path: Bytes; status: FileStatus }> {
  for (const name of host.readDirectory(folder) ?? []) {
    const path = `${folder}/${name}`;
    const status = host.linkStatus(path);
    if (!status || skips?.(path, status)) continue;
    yield { path, status };
    if (status.kind === "directory") yield* walk(host, path, skips);
  }
}
