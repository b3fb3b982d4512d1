import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import { type Host, isDirectory, isFile } from "../../support/host.js";
import { basename, dirname } from "../../support/paths.js";
import { absolutePath } from "../options.js";
import { UsageError } from "../usage-error.js";

export function sourceRootOf(host: Host, source = "."): Bytes {
  const path = absolutePath(source);
  if (isDirectory(host, path)) return path;
  if (!isFile(host, path)) throw new UsageError(`${source} does not exist`);
  if (basename(path) === "CMakeLists.txt") return dirname(path);
  const hint = path.endsWith(".cmake") ? `; to run it as a script: cmake2make script ${source}` : "";
  throw new UsageError(`${source} is neither a folder nor a CMakeLists.txt${hint}`);
}

export function requireProject(host: Host, sourceRoot: Bytes): void {
  if (!isFile(host, `${sourceRoot}/CMakeLists.txt`)) {
    fail("no-project", `${sourceRoot} has no CMakeLists.txt`, {
      help: "name the folder that holds the top CMakeLists.txt; cmake2make batch finds the projects below a folder",
    });
  }
}
