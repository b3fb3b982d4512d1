import { basename } from "../../support/paths.js";
import type { Resolution } from "../context.js";
import { forEachLineThat } from "./texts.js";

/** The scratch folder is gone by the time make runs, so its name must be nowhere in the graph. */
export function reportScratchPaths({ anchors, diagnostics }: Resolution, nodes: readonly unknown[]): void {
  const name = basename(anchors.roots.scratch);
  const holdsName = (text: string): boolean => text.includes(name);
  forEachLineThat(nodes, holdsName, (line, origin) => {
    diagnostics.error({
      id: "scratch-path",
      message: `a path that exists only while converting would reach the Makefile: ${line}`,
      origin,
      help: "make the project refer to it by way of CMAKE_BINARY_DIR; if it does, report this as a fault of cmake2make",
    });
  });
}
