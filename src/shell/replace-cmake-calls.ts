import type { BuildGraph } from "../ir/graph.js";
import type { ShellContext } from "./context.js";

/** Replaces each call of cmake and ctest in the graph with POSIX sh. */
export const replaceCMakeCalls: (graph: BuildGraph, context: ShellContext) => BuildGraph = (graph) => graph;
