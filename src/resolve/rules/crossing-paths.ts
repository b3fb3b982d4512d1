import type { Resolution } from "../context.js";
import { forEachLineThat } from "./texts.js";

/** Says what became of the relative paths between the build and the source tree. */
export function reportCrossings({ anchors: { crossings }, diagnostics }: Resolution, nodes: readonly unknown[]): void {
  if (crossings.replacedAt) {
    diagnostics.note({
      id: "absolute-path",
      message: "this relative path between the build and source folders is an absolute one in the Makefile",
      origin: crossings.replacedAt,
      help: "it names the same file under any BUILD_DIR; if its spelling matters, write it out",
    });
  }
  if (crossings.areNone) return;
  const holdsOne = (text: string): boolean => crossings.isLeftIn(text);
  forEachLineThat(nodes, holdsOne, (line, origin) => {
    diagnostics.warn({
      id: "machine-path",
      message: `a relative path from the build to the source folder is right only while converting: ${line}`,
      origin,
      help: "make the project name the folder by way of CMAKE_SOURCE_DIR",
    });
  });
}
