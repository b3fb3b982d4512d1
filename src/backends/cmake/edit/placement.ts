import type { Origin } from "../../../support/source.js";
import type { CommandNode } from "../../../syntax/tree.js";
import { type Execution, isCallable, isLoop, nameOf, type Project } from "./project.js";

export interface Place {
  /** New commands go after this one. */
  readonly after: CommandNode;
  readonly execution: Execution;
}

/** The nearest place after a command, in its directory, that runs exactly once: outside its functions and loops. */
export function placeAfter(project: Project, origin: Origin): Place | undefined {
  for (const execution of project.stackOf(origin)) {
    const { node } = execution;
    if (nameOf(node) === "add_subdirectory") break;
    const enclosures = project.enclosuresOf(node);
    if (!project.listfileOf(node) || enclosures.some(isCallable)) continue;
    const loop = enclosures.find(isLoop);
    if (project.executionsOf(loop?.clause.head ?? node).length === 1)
      return { after: loop?.block.end ?? node, execution };
  }
  return undefined;
}
