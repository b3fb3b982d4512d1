import type { BuildGraph } from "../ir/graph.js";
import { validateGraph } from "../ir/validate.js";
import { repairGraph } from "../repair/repair-graph.js";
import type { Resolution } from "../resolve/context.js";
import { resolveGraph } from "../resolve/resolve-graph.js";
import type { ShellContext } from "../shell/context.js";
import { replaceCMakeCalls } from "../shell/replace-cmake-calls.js";
import type { Diagnostics } from "../support/diagnostics.js";
import type { Workspace } from "./workspace.js";

export interface Derived {
  readonly graph: BuildGraph;
  /** Its build folder lasts only until the workspace evaluates again. */
  readonly resolution: Resolution;
}

/** Shared by all graphs of a workspace, so that a helper's name means the same content in each. */
const SUPPORT_FILES = { create: (): ShellContext["supportFiles"] => new Map() };

/** The whole way from the project's files to a graph that make can build, for one configuration. */
export function deriveGraph(
  workspace: Workspace,
  diagnostics: Diagnostics,
  changes?: Parameters<Workspace["evaluate"]>[1],
): Derived {
  const resolution = workspace.evaluate(diagnostics, changes);
  const repaired = repairGraph(resolveGraph(resolution), { host: workspace.host, sourceRoot: workspace.roots.source });
  for (const finding of [...repaired.repairs, ...repaired.doubts]) diagnostics.add(finding);
  for (const problem of validateGraph(repaired.graph)) diagnostics.error(problem);
  const graph = replaceCMakeCalls(repaired.graph, {
    host: resolution.host,
    anchors: resolution.anchors,
    diagnostics,
    cmakeVersion: resolution.model.cmakeVersion,
    supportFiles: workspace.session.state(SUPPORT_FILES),
  });
  return { graph, resolution };
}
