// The last pass of resolving: what the project found on this machine becomes settings that suit any machine.
import type { BuildGraph } from "../../ir/graph.js";
import type { Resolution } from "../context.js";
import { fetchedFiles } from "./fetched.js";
import { nameIncludeFolders } from "./headers.js";
import { noteOptionalPackages, warnOfMachinePaths } from "./leftovers.js";
import { nameLibraries } from "./libraries.js";
import { nameInProbes } from "./probes.js";
import { namePrograms } from "./programs.js";
import { OUTSIDE_SETTINGS } from "./setting-table.js";

export function nameOutsideDependencies(graph: BuildGraph, resolution: Resolution): BuildGraph {
  const targets = nameIncludeFolders(resolution, nameLibraries(resolution, graph.targets));
  const named = namePrograms(resolution, { ...graph, targets });
  warnOfMachinePaths(resolution, named);
  noteOptionalPackages(resolution);
  return {
    ...named,
    probes: nameInProbes(resolution, graph.probes),
    settings: [...graph.settings, ...resolution.state(OUTSIDE_SETTINGS).all()],
    supportFiles: [...graph.supportFiles, ...fetchedFiles(resolution)],
  };
}
