// The modules of a CMake that is installed on this machine serve for those that we do not have ourselves.
import type { Slot } from "../../model/model.js";
import { compareNaturally } from "../../support/builtins/natural-order.js";
import type { Bytes } from "../../support/bytes.js";
import { findOnPath, type Host, isFile } from "../../support/host.js";
import { absolute, dirname } from "../../support/paths.js";
import type { Session } from "../core/session.js";

const INSTALLED_ROOT: Slot<{ searched: boolean; root?: Bytes }> = { create: () => ({ searched: false }) };

/** The CMAKE_ROOT of the cmake on PATH, found without running it. */
export function installedCMakeRoot(session: Session): Bytes | undefined {
  const state = session.state(INSTALLED_ROOT);
  if (!state.searched) Object.assign(state, { searched: true, root: searchRoot(session.host) });
  return state.root;
}

function searchRoot(host: Host): Bytes | undefined {
  const program = findOnPath(host, "cmake");
  if (program === undefined) return undefined;
  const prefix = dirname(dirname(host.realPath(program) ?? program));
  const below = (folder: Bytes, pattern: RegExp): Bytes[] =>
    (host.readDirectory(folder) ?? [])
      .filter((name) => pattern.test(name))
      .sort(compareNaturally)
      .reverse()
      .map((name) => absolute(folder, name));
  // pip installs a launcher, and keeps the rest among Python's packages.
  const fromPip = below(`${prefix}/lib`, /^python/)
    .flatMap((python) => below(python, /-packages$/))
    .map((packages) => `${packages}/cmake/data`);
  return [prefix, ...fromPip]
    .flatMap((folder) => below(`${folder}/share`, /^cmake(3|-[\d.]+)?$/))
    .find((root) => isFile(host, `${root}/Modules/CMake.cmake`));
}
