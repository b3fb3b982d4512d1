import type { BuildGraph } from "../ir/graph.js";
import type { Bytes } from "../support/bytes.js";
import type { Diagnostic } from "../support/diagnostics.js";
import type { Host } from "../support/host.js";
import type { Observer, Repair } from "./findings.js";

export interface RepairOptions {
  /** The user's files as they are on disk. */
  readonly host: Host;
  readonly sourceRoot: Bytes;
  /** Settles what reading the commands leaves open. */
  readonly observe?: Observer;
}

export interface RepairedGraph {
  readonly graph: BuildGraph;
  readonly repairs: readonly Repair[];
  /** What looks wrong and was left as it is. */
  readonly doubts: readonly Diagnostic[];
}

export function repairGraph(graph: BuildGraph, options: RepairOptions): RepairedGraph {
  void options;
  return { graph, repairs: [], doubts: [] };
}
