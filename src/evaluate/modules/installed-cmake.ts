// The modules of a CMake that is installed on this machine serve for those that we do not have ourselves.
import type { Slot } from "../../model/model.js";
import type { Bytes } from "../../support/bytes.js";
import { findOnPath, type Host, isFile } from "../../support/host.js";
import { dirname } from "../../support/paths.js";
import { compareVersions } from "../../support/values.js";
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
  const share = `${dirname(dirname(host.realPath(program) ?? program))}/share`.replace(/^\/\//, "/");
  const versionOf = (name: Bytes): Bytes => name.replace(/^cmake-?/, "");
  return (host.readDirectory(share) ?? [])
    .filter((name) => /^cmake(3|-[\d.]+)?$/.test(name))
    .sort((a, b) => compareVersions(versionOf(b), versionOf(a)))
    .map((name) => `${share}/${name}`)
    .find((root) => isFile(host, `${root}/Modules/CMake.cmake`));
}
