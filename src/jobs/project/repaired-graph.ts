import type { BuildGraph } from "../../ir/graph.js";
import { validateGraph } from "../../ir/validate.js";
import { type RepairedGraph, repairGraph, type RepairOptions } from "../../repair/repair-graph.js";
import type { Resolution } from "../../resolve/context.js";
import { resolveGraph } from "../../resolve/resolve-graph.js";
import { writesOutside } from "./above-root.js";
import { observerFor } from "./observe.js";
import type { Workspace } from "./workspace.js";

/** The repaired graph, with all that was or is wrong with it among the resolution's diagnostics. */
export function checkedGraph(workspace: Workspace, resolution: Resolution): RepairedGraph {
  const { diagnostics } = resolution;
  const repaired = repairedGraph(workspace, resolution);
  for (const finding of [...repaired.repairs, ...repaired.doubts]) diagnostics.add(finding);
  for (const problem of [...validateGraph(repaired.graph), ...writesOutside(repaired.graph)])
    diagnostics.error(problem);
  return repaired;
}

/** The repair passes, which observe doubtful commands if the workspace's options say so. */
export function repairedGraph(
  workspace: Workspace,
  resolution: Resolution,
  graph: BuildGraph = resolveGraph(resolution),
): RepairedGraph {
  const { host, roots, session } = workspace;
  const options: RepairOptions = {
    host,
    sourceRoot: roots.source,
    listfiles: () => session.listfiles.listfiles().map(({ source }) => source.text),
  };
  if (!workspace.options.observe) return repairGraph(graph, options);
  const observe = observerFor(workspace, resolution, () => repairGraph(graph, options).graph);
  return repairGraph(graph, { ...options, observe });
}
