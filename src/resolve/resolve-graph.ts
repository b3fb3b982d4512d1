import type { BuildGraph, ProjectFacts } from "../ir/graph.js";
import type { Resolution } from "./context.js";
import { keepNeighboursAbsolute } from "./outside/neighbours.js";
import { resolveProbes } from "./probes/index.js";
import { anchorFetchedSources } from "./outside/fetched.js";
import { nameOutsideDependencies } from "./outside/index.js";
import { resolveRules } from "./rules/index.js";
import { resolveTargets } from "./targets/resolve-targets.js";
import { anchorTools, declaredSettings } from "./targets/settings.js";
import { reportFindings } from "./targets/unsupported.js";

/** CMake's generate step: from what the project declared to what must be run. */
export function resolveGraph(resolution: Resolution): BuildGraph {
  keepNeighboursAbsolute(resolution);
  anchorTools(resolution);
  anchorFetchedSources(resolution);
  const { targets, files } = resolveTargets(resolution);
  const rules = resolveRules(resolution, targets);
  reportFindings(resolution, rules.targets);
  const probed = resolveProbes(resolution, [...rules.files, ...files]);
  const graph = {
    project: describeProject(resolution),
    ...rules,
    ...probed,
    settings: [...declaredSettings(resolution), ...rules.settings, ...probed.settings],
    supportFiles: [],
  };
  return nameOutsideDependencies(graph, resolution);
}

function describeProject({ model, anchors }: Resolution): ProjectFacts {
  // Not through Model.variable: describing the project does not make the graph depend on these.
  const value = (name: string): string => model.root.variables.get(name) ?? model.cache.get(name)?.value ?? "";
  return {
    name: value("CMAKE_PROJECT_NAME"),
    version: value("CMAKE_PROJECT_VERSION"),
    description: value("CMAKE_PROJECT_DESCRIPTION"),
    buildType: value("CMAKE_BUILD_TYPE"),
    prefix: anchors.lift(value("CMAKE_INSTALL_PREFIX")),
    system: value("CMAKE_SYSTEM_NAME"),
    languages: [...model.languages],
  };
}
