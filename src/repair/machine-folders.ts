// Tells which folder of the project an absolute path of somebody's machine stands for.
import { BUILD, SOURCE, type Text } from "../ir/text.js";
import { type Bytes, lowerCase } from "../support/bytes.js";
import type { Host } from "../support/host.js";
import { basename, dirname, isInside } from "../support/paths.js";

export interface MachinePath {
  readonly path: Bytes;
  /** For a file that a command declares: the binary folder of its directory. */
  readonly madeIn?: Text;
}

export interface Surroundings {
  readonly host: Host;
  readonly sourceRoot: Bytes;
  readonly projectName: Bytes;
  /** The text of the project's listfiles; left out when the paths were read from it. */
  readonly listfiles?: () => readonly Bytes[];
}

const ABSOLUTE_PATH = /(?<=^|[ \t\n"'=,;:<>(]|(?:^|[ \t"])-[A-Za-z])(?:[A-Za-z]:)?(?:\/[\w\x80-\xff.+@~-]+){2,}/g;
const SYSTEM = /^\/(usr|etc|dev|proc|sys|bin|sbin|lib\w*|run|var|System|Library|Applications)\//;
const WORK_AREA = /^\/(usr\/(local\/)?(src|home)|var\/(tmp|home|lib\/jenkins))\//;
const BUILD_FOLDER = /^(_?build|cmake-build|bld|out)([-_.].*)?$|[-_]build$/i;

export function absolutePathsIn(text: Text): Bytes[] {
  return text.includes("/") ? (text.match(ABSOLUTE_PATH) ?? []) : [];
}

/**
 * From each machine folder to the project's folder. A path counts only if it is no part of this machine, and is
 * made by a command, or ends in a file of the project, or passes through a folder named like the project.
 */
export function findMachineFolders(paths: readonly MachinePath[], around: Surroundings): Map<Bytes, Text> {
  const folders = new Map<Bytes, Text>();
  const foreign = paths.filter((path) => isForeign(path, around));
  for (const { path } of foreign) {
    const root = sourceRootIn(path, around);
    if (root !== undefined) folders.set(root, SOURCE);
  }
  for (const { path, madeIn } of foreign) {
    const root = [...folders.keys()].find((folder) => isInside(folder, path) && folders.get(folder) === SOURCE);
    const build = root !== undefined || madeIn !== undefined ? buildRootIn(path, root, around) : undefined;
    if (build !== undefined) folders.set(build, BUILD);
    else if (madeIn !== undefined && ![...folders.keys()].some((folder) => isInside(folder, path))) {
      folders.set(dirname(path), madeIn);
    }
  }
  return folders;
}

function isForeign({ path, madeIn }: MachinePath, { host, listfiles }: Surroundings): boolean {
  if (SYSTEM.test(path) && !WORK_AREA.test(path)) return false;
  const folders = path.split("/").slice(0, -1);
  // On its author's machine a build folder does exist, and is no less hard-coded for that.
  const isInBuildFolder = madeIn !== undefined && folders.some((name) => BUILD_FOLDER.test(name));
  if (path.startsWith("/") && !isInBuildFolder && host.status(dirname(path))) return false;
  // What no file spells out came from -D or the environment, and is the user's own choice.
  const start = path.split("/", 3).join("/");
  return listfiles?.().some((text) => text.includes(start)) ?? true;
}

function sourceRootIn(path: Bytes, { host, sourceRoot, projectName }: Surroundings): Bytes | undefined {
  const names = path.split("/");
  const ownNames = [projectName, basename(sourceRoot)].map(lowerCase);
  for (let cut = 2; cut <= names.length; cut++) {
    const rest = names.slice(cut);
    const kind = host.status([sourceRoot, ...rest].join("/"))?.kind;
    // /opt/zlib is where a project called zlib gets installed, and not its source.
    const isNamesake = ownNames.includes(lowerCase(names[cut - 1] ?? "")) && names[1] !== "opt";
    if (kind === "file" || (isNamesake && (kind !== undefined || BUILD_FOLDER.test(rest[0] ?? "")))) {
      return names.slice(0, cut).join("/");
    }
    if (isNamesake && host.status(dirname([sourceRoot, ...rest].join("/")))) return names.slice(0, cut).join("/");
  }
  return undefined;
}

function buildRootIn(path: Bytes, root: Bytes | undefined, { host, sourceRoot }: Surroundings): Bytes | undefined {
  const names = path.split("/");
  if (root === undefined) {
    const at = names.slice(0, -1).findLastIndex((name) => BUILD_FOLDER.test(name));
    return at > 0 ? names.slice(0, at + 1).join("/") : undefined;
  }
  const name = names[root.split("/").length] ?? "";
  const isCheckedIn =
    host.status(sourceRoot + path.slice(root.length)) && !host.status(`${sourceRoot}/${name}/CMakeCache.txt`);
  return BUILD_FOLDER.test(name) && !isCheckedIn ? `${root}/${name}` : undefined;
}
