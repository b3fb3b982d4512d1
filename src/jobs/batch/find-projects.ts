import { posix } from "node:path";
import { type Bytes, toUnicode } from "../../support/bytes.js";
import { uniqueBy } from "../../support/collections.js";
import { type Host, isDirectory, isFile } from "../../support/host.js";
import { commonFolder, isInside, relative } from "../../support/paths.js";
import { isBuildTree } from "../../support/system/copy-tree.js";
import { workTreeOf } from "../changes/git.js";
import { absolutePath } from "../options.js";
import { UsageError } from "../usage-error.js";

export interface FoundProject {
  /** As the user would name it. */
  readonly path: string;
  readonly source: Bytes;
  /** Where its copy goes, under --out. */
  readonly copy?: Bytes;
}

/** The folders that hold a CMakeLists.txt and lie in no other such folder, in the same order on every machine. */
export function findProjects(host: Host, folders: readonly string[], out: Bytes | undefined): FoundProject[] {
  const found = folders.flatMap((folder) => {
    const root = absolutePath(folder);
    if (!isDirectory(host, root)) throw new UsageError(`${folder} is not a folder`);
    return [...projectsBelow(host, root, out)].map((source) => ({
      source,
      path: posix.join(folder, toUnicode(relative(root, source))),
    }));
  });
  const projects = uniqueBy(found, ({ source }) => host.realPath(source));
  if (out === undefined) return projects;
  const shared = commonFolder(folders.map(absolutePath));
  const base = projects.some(({ source }) => source === shared) ? posix.dirname(shared) : shared;
  return projects.map((project) => {
    const copy = `${out}/${relative(base, project.source)}`;
    if (isInside(project.source, copy) || isInside(copy, project.source)) {
      throw new UsageError(`--out would put the copy of ${project.path} on the project itself`);
    }
    return { ...project, copy };
  });
}

/** One folder that all patches of a dry run can start from, and that git reads them from too. */
export function patchRootOf(host: Host, folders: readonly string[]): Bytes {
  const [here, shared] = [absolutePath("."), commonFolder(folders.map(absolutePath))];
  const start = isInside(here, shared) ? here : shared;
  return workTreeOf(host, start) ?? start;
}

function* projectsBelow(host: Host, folder: Bytes, out: Bytes | undefined): Generator<Bytes> {
  if (isFile(host, `${folder}/CMakeLists.txt`)) return yield folder;
  if (isBuildTree(host, folder)) return;
  for (const name of host.readDirectory(folder) ?? []) {
    const path = `${folder}/${name}`;
    if (name.startsWith(".") || name === "node_modules" || path === out) continue;
    const kind = host.linkStatus(path)?.kind;
    // A link may name a project; to search beyond one could go round in circles.
    if (kind === "directory" || (kind === "link" && isFile(host, `${path}/CMakeLists.txt`)))
      yield* projectsBelow(host, path, out);
  }
}
