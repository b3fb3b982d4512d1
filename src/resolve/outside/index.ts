// The last pass of resolving: what the project found on this machine becomes settings that suit any machine.
import type { BuildGraph } from "../../ir/graph.js";
import { setting, type Text } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import type { Resolution } from "../context.js";
import { fetchedFiles } from "./fetched.js";
import { nameIncludeFolders } from "./headers.js";
import { noteOptionalPackages, warnOfMachinePaths } from "./leftovers.js";
import { LinkerSearch, nameLibraries } from "./libraries.js";
import { ownerOfPath } from "./owners.js";
import { namePrograms } from "./programs.js";
import { OUTSIDE_SETTINGS } from "./setting-table.js";

export function nameOutsideDependencies(graph: BuildGraph, resolution: Resolution): BuildGraph {
  const targets = nameIncludeFolders(resolution, nameLibraries(resolution, graph.targets));
  const named = namePrograms(resolution, { ...graph, targets });
  warnOfMachinePaths(resolution, named);
  noteOptionalPackages(resolution);
  return {
    ...named,
    settings: [...graph.settings, ...resolution.state(OUTSIDE_SETTINGS).all()],
    supportFiles: [...graph.supportFiles, ...fetchedFiles(resolution)],
  };
}

/**
 * The include folders and libraries of a probe, in terms of the settings that nameOutsideDependencies has
 * declared, so that a probe follows the user's ZLIB_CFLAGS and ZLIB_LIBS as the build does.
 */
export function outsideArguments(
  resolution: Resolution,
  folders: readonly Bytes[],
  libraries: readonly Bytes[],
): { includeFlags: Text[]; libraries: Text[] } {
  const table = resolution.state(OUTSIDE_SETTINGS);
  const holeFor = (path: Bytes): Text | undefined => {
    const name = table.all().find(({ found }) => found?.includes(path))?.name;
    return name === undefined ? undefined : setting(name);
  };
  const offered = libraries.flatMap((path) => table.get(`${ownerOfPath(resolution, path)}_CFLAGS`) ?? []);
  const { lift } = resolution.anchors;
  const spell = (path: Bytes): Text =>
    lift(path).startsWith("/") ? (holeFor(path) ?? new LinkerSearch(resolution).spell(path)) : lift(path);
  return {
    includeFlags: unique([
      ...folders.map((folder) => holeFor(folder) ?? `-I${lift(folder)}`),
      ...offered.map(({ name }) => setting(name)),
    ]),
    libraries: libraries.map(spell).filter((word, at, words) => word !== words[at - 1]),
  };
}
