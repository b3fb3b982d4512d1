// What a conversion learned of the machine, in a form that a later one can check.
import { hashOf } from "../../support/builtins/hashes.js";
import type { Bytes } from "../../support/bytes.js";
import type {
  ClockReading,
  Environment,
  FileStatus,
  Host,
  JobResult,
  ProcessRequest,
  ProcessResult,
} from "../../support/host.js";

/** Each way to look at a path, and how its answer is summed up. Few readers of a status want its size or time. */
export const LOOKS = {
  content: (host: Host, path: Bytes, most?: number) => contentDigest(host.readFile(path, most)),
  status: (host: Host, path: Bytes) => kindDigest(host.status(path)),
  linkStatus: (host: Host, path: Bytes) => kindDigest(host.linkStatus(path)),
  stamp: (host: Host, path: Bytes) => stampDigest(host.status(path)),
  linkStamp: (host: Host, path: Bytes) => stampDigest(host.linkStatus(path)),
  names: (host: Host, path: Bytes) => contentDigest(host.readDirectory(path)?.join("/")),
  link: (host: Host, path: Bytes) => host.readLink(path) ?? "",
  realPath: (host: Host, path: Bytes) => host.realPath(path) ?? "",
} as const;

export type Look = readonly [way: keyof typeof LOOKS, path: Bytes, digest: string, most?: number];

/** From the process's own environment, whose values are not ours to store. Null unsets a variable. */
export type EnvironmentChanges = readonly (readonly [name: Bytes, value: Bytes | null])[];

export interface Query {
  readonly request: Omit<ProcessRequest, "environment">;
  /** For a check: the program that stands for the first word. */
  readonly program?: Bytes;
  readonly changes: EnvironmentChanges;
  readonly digest: string;
}

export interface CompilerDescription {
  readonly command: Bytes;
  readonly changes: EnvironmentChanges;
  readonly digest: string;
}

export interface Observations {
  readonly looks: readonly Look[];
  readonly clock: readonly ClockReading[];
  readonly compilers: readonly CompilerDescription[];
  /** In the order in which they ran. */
  readonly queries: readonly Query[];
}

export function contentDigest(content: Bytes | undefined): string {
  return content === undefined ? "" : hashOf("SHA1", content);
}

export function kindDigest(status: FileStatus | undefined): string {
  return status ? `${status.isSpecial ? "special" : status.kind} ${status.mode}` : "";
}

export function stampDigest(status: FileStatus | undefined): string {
  return status ? `${status.size} ${status.modifiedMs}` : "";
}

export function resultDigest({ status, failure, stdout, stderr }: ProcessResult): string {
  return contentDigest([status, failure, stdout, stderr].join("\0"));
}

/** GCC names a temporary file, and Clang the folder that it runs in. */
const INCIDENTAL = /-f(resolution|\w+-compilation-dir)[= ]\S+/g;

export function descriptionDigest({ status, stdout, stderr }: JobResult): string {
  return resultDigest({ status, stdout: stdout.trimEnd(), stderr: stderr.replace(INCIDENTAL, "") });
}

export function changesFrom(base: Environment, changed: Environment): EnvironmentChanges {
  const names = new Set([...base.keys(), ...changed.keys()]);
  return [...names].flatMap((name) =>
    base.get(name) === changed.get(name) ? [] : [[name, changed.get(name) ?? null]],
  );
}

export function withChanges(base: Environment, changes: EnvironmentChanges): Environment {
  const environment = new Map(base);
  for (const [name, value] of changes) {
    if (value === null) environment.delete(name);
    else environment.set(name, value);
  }
  return environment;
}
