import { constants, copyFileSync, utimesSync } from "node:fs";
import type { Bytes } from "../bytes.js";
import { fail } from "../diagnostics.js";
import { type FileStatus, type Host, isDirectory, isFile } from "../host.js";
import { basename, dirname, isInside, relative } from "../paths.js";
import { nativePath } from "./system-host.js";

/** A folder that CMake or one of our Makefiles builds in, and that is not a project's source as well. */
export function isBuildTree(host: Host, folder: Bytes): boolean {
  if (isFile(host, `${folder}/CMakeLists.txt`)) return false;
  const isCMakes = isFile(host, `${folder}/CMakeCache.txt`) && isDirectory(host, `${folder}/CMakeFiles`);
  return isCMakes || isDirectory(host, `${folder}/.cmd`);
}

export interface CopyOptions {
  /** The folder within which links are followed, so that no write reaches the original. */
  readonly tree?: Bytes;
  /** Whether a file that is at the destination already gives way. */
  readonly replaces?: boolean;
}

/** Copies a project, writable and with its files' times, but without what earlier builds left. */
export function copyTree(
  host: Host,
  from: Bytes,
  to: Bytes,
  { tree = from, replaces = false }: CopyOptions = {},
): void {
  const root = host.realPath(from) ?? from;
  const realTree = host.realPath(tree) ?? tree;
  const followed = new Set<Bytes>();

  const copy = (path: Bytes, copied: Bytes): void => {
    const status = host.linkStatus(path);
    if (status?.kind === "directory") return copyFolder(path, copied);
    const occupant = host.linkStatus(copied);
    if (!status || status.isSpecial || (occupant && (!replaces || occupant.kind === "directory"))) return;
    if (occupant) host.remove(copied);
    if (status.kind === "link") copyLink(path, copied);
    else copyFile(host, path, copied, status);
  };

  const copyFolder = (path: Bytes, copied: Bytes): void => {
    if (path === to || (path !== root && isBuildTree(host, path))) return;
    host.makeDirectory(copied);
    const names = host.readDirectory(path) ?? [];
    const isBuiltIn = names.includes("CMakeCache.txt") && names.includes("CMakeFiles");
    for (const name of names) {
      if (isBuiltIn && (name === "CMakeCache.txt" || name === "CMakeFiles")) continue;
      // git can borrow the history, which is often larger than the project.
      if (name === "objects" && basename(path) === ".git") {
        host.writeFile(`${copied}/objects/info/alternates`, `${path}/objects\n`);
      } else copy(`${path}/${name}`, `${copied}/${name}`);
    }
  };

  const copyLink = (path: Bytes, copied: Bytes): void => {
    const target = host.realPath(path);
    const written = host.readLink(path) ?? "";
    if (target === undefined) host.makeLink(copied, written);
    else if (isInside(root, target) && isInside(root, path)) {
      host.makeLink(copied, written.startsWith("/") ? relative(dirname(path), target) || "." : written);
    } else if (!isInside(realTree, target) || isInside(target, path) || followed.has(target)) {
      host.makeLink(copied, target);
    } else {
      followed.add(target);
      copy(target, copied);
      followed.delete(target);
    }
  };

  host.makeDirectory(dirname(to));
  copy(root, to);
}

function copyFile(host: Host, from: Bytes, to: Bytes, { mode, modifiedMs }: FileStatus): void {
  try {
    copyFileSync(nativePath(from), nativePath(to), constants.COPYFILE_FICLONE);
    utimesSync(nativePath(to), modifiedMs / 1000, modifiedMs / 1000);
  } catch (error) {
    fail("file-system", `cannot copy ${from}: ${(error as NodeJS.ErrnoException).code}`);
  }
  if ((mode & 0o200) === 0) host.setMode(to, mode | 0o200);
}
