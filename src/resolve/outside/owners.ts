// Which package a file, folder or imported target belongs to.
import type { Flag } from "../../ir/targets.js";
import type { Slot } from "../../model/model.js";
import { OUTSIDE } from "../../model/outside.js";
import type { Bytes } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import { splitList } from "../../support/values.js";
import type { Resolution } from "../context.js";
import { stemOf } from "./setting-table.js";

const OWNERS: Slot<{ byPath?: Map<Bytes, string> }> = { create: () => ({}) };

/** The stem of the first search that came upon the path. One on behalf of a package counts before any other. */
export function ownerOfPath(resolution: Resolution, path: Bytes): string | undefined {
  const state = resolution.state(OWNERS);
  state.byPath ??= new Map(
    resolution.model
      .state(OUTSIDE)
      .findings.toSorted((a, b) => Number(a.package === undefined) - Number(b.package === undefined))
      .reverse()
      .map((finding) => [
        finding.path,
        stemOf(finding.package ?? finding.variable.replace(/^pkgcfg_lib_(.+)_[^_]+$/, "$1")),
      ]),
  );
  return state.byPath.get(path);
}

/** ZLIB for ZLIB::ZLIB, and GTK for PkgConfig::GTK. */
export function ownerOfTarget(name: Bytes): string {
  return stemOf(name.replace(/^PkgConfig::/, "").replace(/::.*/, ""));
}

export function ownerOfFlag(resolution: Resolution, flag: Flag, path: Bytes): string | undefined {
  const declarer = flag.via?.at(-1);
  const isOwnTarget = declarer === undefined || resolution.model.targets.get(declarer)?.imported === false;
  return ownerOfPath(resolution, path) ?? (isOwnTarget ? undefined : ownerOfTarget(declarer));
}

/** The folders that the compilers search by themselves. */
export function implicitFolders({ model }: Resolution, kind: "LINK" | "INCLUDE"): Bytes[] {
  const lists = [...model.languages].flatMap((language) =>
    model.directories.map(({ variables }) => variables.get(`CMAKE_${language}_IMPLICIT_${kind}_DIRECTORIES`)),
  );
  return unique(unique(lists).flatMap((list) => splitList(list)));
}
