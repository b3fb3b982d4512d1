import { validateGraph } from "../../ir/validate.js";
import type { Repair } from "../../repair/findings.js";
import { resolveGraph } from "../../resolve/resolve-graph.js";
import type { ShellContext } from "../../shell/context.js";
import { replaceCMakeCalls } from "../../shell/replace-cmake-calls.js";
import type { Deriver } from "../../variants/run.js";
import { repairResolved } from "./observe.js";
import type { Workspace } from "./workspace.js";

/** The whole way from the project's files to a graph that make can build, for one configuration at a time. */
export function deriverOf(workspace: Workspace): Deriver {
  // Shared by all graphs, so that a helper's name means the same content in each.
  const supportFiles: ShellContext["supportFiles"] = new Map();
  return {
    evaluate: (diagnostics, changes) => workspace.evaluate(diagnostics, changes),
    resolve(resolution) {
      const { diagnostics } = resolution;
      const repaired = repairResolved(workspace, resolution, resolveGraph(resolution));
      for (const finding of [...repaired.repairs, ...repaired.doubts]) diagnostics.add(finding);
      for (const problem of validateGraph(repaired.graph)) diagnostics.error(problem);
      return repaired.graph;
    },
    finish: (graph, { host, anchors, diagnostics, model }) =>
      replaceCMakeCalls(graph, { host, anchors, diagnostics, cmakeVersion: model.cmakeVersion, supportFiles }),
    listfiles: () => workspace.session.listfiles.listfiles(),
  };
}

const REPAIR_IDS: Record<Repair["id"], true> = {
  "hard-coded-path": true,
  "output-mismatch": true,
  "checked-in-output": true,
  "duplicate-byproduct": true,
  "shared-output": true,
  "cross-directory-output": true,
};

export function isRepair({ id }: { readonly id: string }): boolean {
  return Object.hasOwn(REPAIR_IDS, id);
}
