// Faults in what a command declares, whatever it writes.
import type { BuildGraph } from "../ir/graph.js";
import { showText, type Text } from "../ir/text.js";
import { unique } from "../support/collections.js";
import type { Pass, Repair } from "./findings.js";
import type { StartingFiles } from "./project-files.js";
import { declaredFiles, recipesOf } from "./recipes.js";

export function dropDuplicateByproducts(graph: BuildGraph): Pass {
  const repairs: Repair[] = [];
  const commands = graph.commands.map((command) => {
    const duplicates = unique(command.byproducts.filter((path) => command.outputs.includes(path)));
    for (const path of duplicates) {
      const message = `${showText(path)} is both an OUTPUT and among the BYPRODUCTS`;
      const notes = ["Ninja refuses two rules for one file"];
      repairs.push({ id: "duplicate-byproduct", severity: "warning", message, notes, origin: command.origin, path });
    }
    return { ...command, byproducts: command.byproducts.filter((path) => !duplicates.includes(path)) };
  });
  return { graph: { ...graph, commands }, repairs };
}

/** Marks the declared files that belong to the project, so that no clean removes them. */
export function protectCheckedIn(
  graph: BuildGraph,
  files: StartingFiles,
  earlier: readonly Repair[],
): Pass & { checkedIn: Set<Text> } {
  const moved = new Set(earlier.flatMap((repair) => (repair.id === "output-mismatch" ? repair.checkedIn : [])));
  const repairs: Repair[] = [];
  const checkedIn = new Set<Text>();
  for (const recipe of recipesOf(graph)) {
    for (const path of declaredFiles(recipe).filter((path) => files.isCheckedIn(path))) {
      checkedIn.add(path);
      if (moved.has(path) || recipe.lines.length === 0) continue;
      const message = `${showText(path)} is checked in, and CMake's clean deletes it because a command declares it`;
      repairs.push({ id: "checked-in-output", severity: "note", message, origin: recipe.origin, path });
    }
  }
  const commands = graph.commands.map((command) => ({
    ...command,
    checkedIn: declaredFiles(command).filter((path) => checkedIn.has(path)),
  }));
  return { graph: { ...graph, commands }, repairs, checkedIn };
}
