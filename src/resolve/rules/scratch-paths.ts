import { showText } from "../../ir/text.js";
import { basename } from "../../support/paths.js";
import type { Resolution } from "../context.js";
import { forEachText } from "./texts.js";

/** The scratch folder is gone by the time make runs, so its name must be nowhere in the graph. */
export function reportScratchPaths({ anchors, diagnostics }: Resolution, nodes: readonly unknown[]): void {
  const name = basename(anchors.roots.scratch);
  forEachText(nodes, (text, origin) => {
    if (!text.includes(name)) return;
    const line = text.split("\n").find((candidate) => candidate.includes(name)) ?? "";
    diagnostics.error({
      id: "scratch-path",
      message: `a path that exists only while converting would reach the Makefile: ${showText(line.slice(0, 300))}`,
      origin,
      help: "make the project refer to it by way of CMAKE_BINARY_DIR; if it does, report this as a fault of cmake2make",
    });
  });
}
