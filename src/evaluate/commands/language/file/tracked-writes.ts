// Changes to files that keep model.writtenFiles true, so that make can repeat them.
import type { Provenance } from "../../../../model/written-files.js";
import type { Bytes } from "../../../../support/bytes.js";
import { fail } from "../../../../support/diagnostics.js";
import { type Host, isDirectory, walk } from "../../../../support/host.js";
import { describeSize, LIMITS } from "../../../../support/limits.js";
import { dirname, isInside } from "../../../../support/paths.js";
import type { Interpreter } from "../../../core/interpreter.js";

/** The whole file, or its first `most` bytes. */
export function readExisting(cmake: Interpreter, path: Bytes, most = Infinity): Bytes {
  const content = cmake.host.readFile(path, Math.min(most, LIMITS.valueBytes + 1));
  if (content === undefined) {
    const reason = isDirectory(cmake.host, path)
      ? "it is a folder"
      : cmake.host.status(path)
        ? "permission denied"
        : "no such file or directory";
    return fail("missing-file", `cannot read ${path}: ${reason}`);
  }
  if (content.length > LIMITS.valueBytes) fail("limit", `${path} is larger than ${describeSize(LIMITS.valueBytes)}`);
  return content;
}

export function recordWritten(cmake: Interpreter, path: Bytes): void {
  cmake.model.writtenFiles.set(path, { kind: "written", origin: cmake.origin });
}

export function writeComputed(cmake: Interpreter, path: Bytes, content: Bytes, mode?: number): void {
  cmake.host.writeFile(path, content, mode);
  recordWritten(cmake, path);
}

/** Leaves the file's time alone when it has this content already. A link or read-only file there is replaced. */
export function replaceIfDifferent({ host }: Interpreter, path: Bytes, content: Bytes, mode?: number): void {
  if (isDevice(path)) return host.writeFile(path, content);
  if (host.readFile(path) === content) {
    if (mode !== undefined && host.status(path)?.mode !== mode) host.setMode(path, mode);
    return;
  }
  makeRoom(host, path);
  host.writeFile(path, content, mode);
}

/** A device such as /dev/null is written to, never replaced. */
function makeRoom(host: Host, path: Bytes): void {
  if (!isDevice(path) && host.linkStatus(path) && !isDirectory(host, path)) host.remove(path);
}

function isDevice(path: Bytes): boolean {
  return dirname(path) === "/dev";
}

/** A copy of what configuring wrote comes about the same way as the original, which may not be there later. */
function provenanceOfCopy(cmake: Interpreter, from: Bytes, moved: boolean): Provenance {
  const { origin, model } = cmake;
  const original = model.writtenFiles.get(from);
  if (original) return { ...original, origin };
  if (isInside(cmake.session.options.scratch, from)) return { kind: "written", origin };
  return { kind: "copied", from, origin, ...(moved && { moved }) };
}

export interface CopyOptions {
  /** The original's, when left out. */
  readonly mode?: number;
  readonly onlyIfDifferent?: boolean;
}

export function copyFile(cmake: Interpreter, from: Bytes, to: Bytes, options: CopyOptions = {}): void {
  const { host } = cmake;
  const content = host.readFile(from) ?? readExisting(cmake, from);
  if (host.realPath(from) === host.realPath(to)) return;
  if (!options.onlyIfDifferent) makeRoom(host, to);
  replaceIfDifferent(cmake, to, content, options.mode ?? host.status(from)?.mode);
  cmake.model.writtenFiles.set(to, provenanceOfCopy(cmake, from, false));
}

/** A link to a file is copied as that file. One to a folder stays a link, since it may lead in a circle. */
export function copyFolder(cmake: Interpreter, from: Bytes, to: Bytes): void {
  const { host } = cmake;
  if (!isDirectory(host, from)) fail("missing-file", `${from} is not a folder`);
  const entries = [...walk(host, from)];
  host.makeDirectory(to);
  for (const { path, status } of entries) {
    const copy = to + path.slice(from.length);
    if (status.kind === "directory") host.makeDirectory(copy);
    else if (status.kind === "link" && !host.status(path)) makeLink(cmake, copy, host.readLink(path) ?? "");
    else if (isDirectory(host, path)) makeLink(cmake, copy, host.realPath(path) ?? path);
    else copyFile(cmake, path, copy, { onlyIfDifferent: true });
  }
}

export function rename(cmake: Interpreter, from: Bytes, to: Bytes): void {
  const { host, model } = cmake;
  const isFolder = host.linkStatus(from)?.kind === "directory";
  host.rename(from, to);
  if (from === to) return;
  if (!isFolder) model.writtenFiles.set(to, provenanceOfCopy(cmake, from, true));
  for (const [path, provenance] of takeRecords(cmake, from, isFolder)) {
    model.writtenFiles.set(to + path.slice(from.length), provenance);
  }
}

export function remove(cmake: Interpreter, path: Bytes): void {
  const isFolder = cmake.host.linkStatus(path)?.kind === "directory";
  cmake.host.remove(path);
  takeRecords(cmake, path, isFolder);
}

export function makeLink(cmake: Interpreter, path: Bytes, pointsTo: Bytes): void {
  if (cmake.host.linkStatus(path)?.kind === "directory")
    fail("file-system", `cannot create the link ${path}: a folder is there`);
  remove(cmake, path);
  cmake.host.makeLink(path, pointsTo);
  recordWritten(cmake, path);
}

export function touch(cmake: Interpreter, path: Bytes, { create }: { create: boolean }): void {
  if (cmake.host.status(path)) cmake.host.setModified(path, Date.now());
  else if (create) {
    expectParentFolder(cmake, path);
    writeComputed(cmake, path, "");
  }
}

/** For the commands that, unlike the Host, create no folders. */
export function expectParentFolder(cmake: Interpreter, path: Bytes): void {
  if (!isDirectory(cmake.host, dirname(path))) fail("file-system", `cannot create ${path}: no such file or directory`);
}

function takeRecords({ model: { writtenFiles } }: Interpreter, path: Bytes, isFolder: boolean): [Bytes, Provenance][] {
  const own = writtenFiles.get(path);
  const taken: [Bytes, Provenance][] = isFolder
    ? [...writtenFiles].filter(([file]) => isInside(path, file))
    : own
      ? [[path, own]]
      : [];
  for (const [file] of taken) writtenFiles.delete(file);
  return taken;
}
