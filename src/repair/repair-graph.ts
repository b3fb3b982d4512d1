import type { BuildGraph } from "../ir/graph.js";
import type { Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import type { Diagnostic } from "../support/diagnostics.js";
import type { Host } from "../support/host.js";
import { checkBuildOrder } from "./build-order.js";
import { dropDuplicateByproducts, protectCheckedIn } from "./declarations.js";
import type { Observer, Pass } from "./findings.js";
import { findMissingSources, repairHardCodedPaths } from "./hard-coded-paths.js";
import { repairOutputPaths } from "./output-paths.js";
import { StartingFiles } from "./project-files.js";
import { declaredFiles, recipesOf } from "./recipes.js";

export interface RepairOptions {
  /** The user's files as they are on disk. */
  readonly host: Host;
  readonly sourceRoot: Bytes;
  /** The text of each listfile that was run. */
  readonly listfiles: () => readonly Bytes[];
  /** Settles what reading the commands leaves open. */
  readonly observe?: Observer;
}

export interface RepairedGraph extends Pass {
  /** What looks wrong and was left as it is. */
  readonly doubts: readonly Diagnostic[];
  /** The declared files that are written where they are declared. */
  readonly confirmed: ReadonlySet<Text>;
  /** The declared files that belong to the project, and that no clean may remove. */
  readonly checkedIn: ReadonlySet<Text>;
}

/** Makes the graph say what its commands really do. A correct graph comes back the same. */
export function repairGraph(graph: BuildGraph, { host, sourceRoot, listfiles, observe }: RepairOptions): RepairedGraph {
  const portable = repairHardCodedPaths(graph, { host, sourceRoot, listfiles });
  const missing = findMissingSources(portable.graph, host);
  if (!recipesOf(graph).some((recipe) => declaredFiles(recipe).length > 0)) {
    return { ...portable, doubts: missing, confirmed: new Set(), checkedIn: new Set() };
  }
  const files = new StartingFiles(portable.graph, host, sourceRoot);
  const distinct = dropDuplicateByproducts(portable.graph);
  const placed = repairOutputPaths(distinct.graph, files, observe);
  const guarded = protectCheckedIn(placed.graph, files, placed.repairs);
  const order = checkBuildOrder(guarded.graph, placed.unwritten);
  return {
    graph: guarded.graph,
    repairs: [portable, distinct, placed, guarded, order].flatMap((pass) => pass.repairs),
    doubts: [...missing, ...placed.doubts, ...order.doubts],
    confirmed: placed.confirmed,
    checkedIn: guarded.checkedIn,
  };
}
