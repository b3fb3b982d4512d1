// Where a Makefile goes, and what follows from that place.
import { readMark } from "../../backends/make/finishing/mark.js";
import { type Bytes, lowerCase } from "../../support/bytes.js";
import { type Host, isDirectory, isFile } from "../../support/host.js";
import { dirname, relative } from "../../support/paths.js";
import { absolutePath } from "../options.js";
import { UsageError } from "../usage-error.js";

export interface Layout {
  readonly makefile: Bytes;
  /** The way from the Makefile's folder to the source root; empty when they are the same. */
  readonly sourceFolder: Bytes;
  /** The default for BUILD_DIR. */
  readonly buildDir: string;
}

export function makefilePath(host: Host, source: Bytes, output: string | undefined): Bytes {
  const path = output === undefined ? source : absolutePath(output);
  if (output === "-" || host.status(path)?.isSpecial) {
    throw new UsageError("-o takes a file or a folder; --dry-run prints what would be written");
  }
  return output?.endsWith("/") || isDirectory(host, path) ? `${path}/Makefile` : path;
}

export function layoutOf(host: Host, source: Bytes, makefile: Bytes): Layout {
  const folder = dirname(makefile);
  return {
    makefile,
    sourceFolder: relative(realFolder(host, folder), realFolder(host, source)),
    buildDir: earlierBuildFolder(host, makefile) ?? buildFolderName(host, folder),
  };
}

/** Converting again keeps the name, whatever somebody has built there since, unless it has become a source folder. */
function earlierBuildFolder(host: Host, makefile: Bytes): string | undefined {
  const text = host.readFile(makefile) ?? "";
  const name = readMark(text) && /^BUILD_DIR *\?= *(_?build)$/m.exec(text)?.[1];
  return name && !isFile(host, `${dirname(makefile)}/${name}/CMakeLists.txt`) ? name : undefined;
}

/** make follows "..", like the system, from where a folder really is. The folder need not exist yet. */
export function realFolder(host: Host, folder: Bytes): Bytes {
  return host.realPath(folder) ?? realFolder(host, dirname(folder)) + folder.slice(dirname(folder).length);
}

/** `_build` where the project has a `build` of its own. One that make has built in is ours. */
export function buildFolderName(host: Host, folder: Bytes): string {
  const namesakes = (host.readDirectory(folder) ?? []).filter((name) => lowerCase(name) === "build");
  return namesakes.some((name) => !isDirectory(host, `${folder}/${name}/.cmd`)) ? "_build" : "build";
}
