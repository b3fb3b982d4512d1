// The rules that change what a custom command declares.
import type { Text } from "../../../ir/text.js";
import type { Repair } from "../../../repair/findings.js";
import { groupBy } from "../../../support/collections.js";
import { argumentsOf, type CommandNode } from "../../../syntax/tree.js";
import { dropValues, waysToChange } from "../edit/change-values.js";
import { type Execution, type Project } from "../edit/project.js";
import { declarations, declaredAt, type Slot, slotsAfter, valueAt, wantsOfUsers } from "../edit/references.js";
import { leftOut, originOf, type Rewrite } from "../edit/rewrite.js";
import { type Edit, removeArgument } from "../edit/text-edits.js";

export type RepairOf<Id extends Repair["id"]> = Repair & { readonly id: Id };

/** One rewrite for each written command that has repairs of this kind, however often it ran. */
export function forEachSite<Id extends Repair["id"]>(
  project: Project,
  id: Id,
  rewrite: (node: CommandNode, repairs: RepairOf<Id>[]) => Omit<Rewrite, "origin"> | undefined,
): Rewrite[] {
  const repairs = project.evaluation.repaired.repairs.filter((repair): repair is RepairOf<Id> => repair.id === id);
  return [...groupBy(repairs, ({ origin }) => project.executionAt(origin)?.node)].flatMap(([node, own]) => {
    if (!node || !project.listfileOf(node))
      return own.map(({ origin }) => leftOut(origin, "the command is not in the project's files"));
    const made = rewrite(node, own);
    return made ? [{ origin: originOf(node), repairs: own, ...made }] : [];
  });
}

export function slotsDeclaring(project: Project, node: CommandNode, paths: ReadonlyMap<Text, unknown>): Slot[] {
  return project
    .executionsOf(node)
    .flatMap(declarations)
    .filter((slot) => paths.has(declaredAt(slot)));
}

export const UNTRACEABLE = "the name is computed, so there is no one place to edit";

export function moveOutputs(project: Project): Rewrite[] {
  return forEachSite(project, "output-mismatch", (node, repairs) => {
    // The stamp comes first; the command's other files follow in the next round.
    if (repairs.some(({ checkedIn }) => checkedIn.length > 0)) return undefined;
    const moves = new Map(repairs.flatMap((repair) => [...repair.moves]));
    const slots = slotsDeclaring(project, node, moves);
    const users = wantsOfUsers(project, moves, slots);
    const own = slots.map((slot) => ({ ...slot, value: moves.get(declaredAt(slot)) ?? "" }));
    return { ways: waysToChange(project, [...own, ...users]), obstacle: UNTRACEABLE };
  });
}

export function anchorOutputs(project: Project): Rewrite[] {
  const { confirmed } = project.evaluation.repaired;
  const slots = project.executionsNamed("add_custom_command", "add_custom_target").flatMap(declarations);
  const isRelative = (slot: Slot): boolean => /^[\w.]/.test(valueAt(slot)) && confirmed.has(declaredAt(slot));
  return [...groupBy(slots, ({ execution, at }) => execution.nodes[at]).values()].flatMap((own) => {
    const [first] = own;
    if (!first || !project.listfileOf(first.execution.node) || !own.every(isRelative)) return [];
    const wants = own.map((slot) => ({ ...slot, value: `${slot.execution.folders.binary}/${valueAt(slot)}` }));
    // It is right as it is, so it is not worth a new variable.
    const ways = waysToChange(project, wants).filter((edits) => edits.every(({ text }) => !text.includes("\n")));
    return ways.length > 0 ? [{ origin: originOf(first.execution.node), ways }] : [];
  });
}

export function dropDuplicateByproducts(project: Project): Rewrite[] {
  return forEachSite(project, "duplicate-byproduct", (node) => {
    const isOutput = (execution: Execution, path: Text): boolean =>
      slotsAfter(execution, "OUTPUT").map(declaredAt).includes(path);
    const slots = project
      .executionsOf(node)
      .flatMap((execution) =>
        slotsAfter(execution, "BYPRODUCTS").filter((slot) => isOutput(execution, declaredAt(slot))),
      );
    return { ways: [dropDeclarations(project, node, slots)] };
  });
}

/** Also takes BYPRODUCTS away when nothing is left after it. */
export function dropDeclarations(project: Project, node: CommandNode, slots: readonly Slot[]): Edit[] {
  const { edits, gone } = dropValues(project, slots);
  const written = argumentsOf(node);
  const emptied = written.filter((keyword, at) => {
    const next = written.slice(at + 1).find((argument) => !gone.includes(argument));
    return keyword.value === "BYPRODUCTS" && (!next || /^[A-Z_]+$/.test(next.value));
  });
  return [...emptied.map((keyword) => removeArgument(node, keyword)), ...edits];
}
