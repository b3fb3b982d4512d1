import { leaveFlagChecksToMake } from "../../evaluate/commands/toolchain/live-flags.js";
import { CHECKS } from "../../model/probes.js";
import { withObjectPaths } from "../../repair/object-paths.js";
import { withoutStrayMarks } from "../../repair/stray-marks.js";
import type { ShellContext } from "../../shell/context.js";
import { replaceCMakeCalls } from "../../shell/replace-cmake-calls.js";
import type { Deriver } from "../../variants/run.js";
import { checkedGraph } from "./repaired-graph.js";
import type { Workspace } from "./workspace.js";

/** The whole way from the project's files to a graph that make can build, for one configuration at a time. */
export function deriverOf(workspace: Workspace): Deriver {
  // Shared by all graphs, so that a helper's name means the same content in each.
  const supportFiles: ShellContext["supportFiles"] = new Map();
  return {
    evaluate: (diagnostics, changes) =>
      workspace.evaluate(diagnostics, {
        ...changes,
        prepare(cmake) {
          leaveFlagChecksToMake(cmake);
          changes.prepare(cmake);
        },
      }),
    resolve: (resolution) => checkedGraph(workspace, resolution).graph,
    finish(graph, { host, anchors, diagnostics, model }) {
      const settled = model.state(CHECKS).some((check) => check.addsFlags) ? withoutStrayMarks(graph) : graph;
      const context = { host, anchors, diagnostics, cmakeVersion: model.cmakeVersion, supportFiles };
      return replaceCMakeCalls(withObjectPaths(settled), context);
    },
    listfiles: () => workspace.session.listfiles.listfiles(),
  };
}
