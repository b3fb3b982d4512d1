// A path near the project is taken to move with it, and comes out relative. An installation next door does not move.
import { OUTSIDE } from "../../model/outside.js";
import type { Bytes } from "../../support/bytes.js";
import { findOnPath } from "../../support/host.js";
import { absolute, basename, isInside } from "../../support/paths.js";
import type { Resolution } from "../context.js";

const SEARCH_VARIABLE = /^(CMAKE_\w+_PATH|PKG_CONFIG_(PATH|LIBDIR)|\w+_ROOT(_DIR)?|VIRTUAL_ENV|CONDA_PREFIX)$/;

/** The prefix of the installation that a file or folder seems to be part of. */
function installationOf(path: Bytes): Bytes {
  return absolute("/", path).replace(/(?<=.)\/(lib\w*|share|include|s?bin)(\/[^/]+){0,3}$/, "");
}

/** The absolute paths that the user gave, with -D or in those variables of the environment that match. */
export function givenPaths({ model, host }: Resolution, variables = SEARCH_VARIABLE): Bytes[] {
  const fromEnvironment = [...host.environment]
    .filter(([name]) => variables.test(name))
    .flatMap(([, value]) => value.split(":"));
  const defined = [...model.state(OUTSIDE).definitions]
    .filter(([name]) => !name.startsWith("CMAKE_INSTALL_"))
    .flatMap(([, value]) => value.split(";"));
  return [...fromEnvironment, ...defined]
    .filter((path) => path.startsWith("/"))
    .flatMap((path) => [absolute("/", path), installationOf(path)]);
}

/** To be called before anything is lifted. */
export function keepNeighboursAbsolute(resolution: Resolution): void {
  const { model, host, anchors } = resolution;
  const { source, scratch } = anchors.roots;
  const onPath = model
    .state(OUTSIDE)
    .findings.filter(({ kind, path }) => kind === "program" && findOnPath(host, basename(path)) === path);
  for (const path of [...givenPaths(resolution), ...onPath.map((program) => program.path)]) {
    const isApart = !isInside(source, path) && !isInside(path, source) && !isInside(scratch, path);
    if (isApart && anchors.lift(path) !== path) anchors.add(path, path);
  }
}
