import type { BuildGraph } from "../ir/graph.js";
import type { Resolution } from "../resolve/context.js";
import { resolveGraph } from "../resolve/resolve-graph.js";
import type { Diagnostics } from "../support/diagnostics.js";
import type { Workspace } from "./workspace.js";

export interface Derived {
  readonly graph: BuildGraph;
  /** Its build folder lasts only until the workspace evaluates again. */
  readonly resolution: Resolution;
}

/** The whole way from the project's files to a graph that make can build, for one configuration. */
export function deriveGraph(
  workspace: Workspace,
  diagnostics: Diagnostics,
  changes?: Parameters<Workspace["evaluate"]>[1],
): Derived {
  const resolution = workspace.evaluate(diagnostics, changes);
  return { graph: resolveGraph(resolution), resolution };
}
