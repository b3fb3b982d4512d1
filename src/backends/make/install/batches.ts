// Gathers install steps into batches whose order among each other does not matter, so that they can share commands.
import type { InstallFile, InstallLink, InstallStep } from "../../../ir/install.js";
import type { Text } from "../../../ir/text.js";
import { groupBy } from "../../../support/collections.js";

type Placement = InstallStep & (InstallFile | InstallLink);

export interface Batch {
  readonly component: InstallStep["component"];
  readonly excludeFromAll: boolean;
  /** Files and links with different destinations, or one step of another kind. */
  readonly steps: readonly InstallStep[];
}

function isPlacement(step: InstallStep): step is Placement {
  return step.kind === "file" || step.kind === "link";
}

/** With `byCommand`, a batch holds steps of one install() only, so that no line depends on several options. */
export function batchesOf(steps: readonly InstallStep[], byCommand: boolean): Batch[] {
  const batches: Batch[] = [];
  const add = (members: readonly InstallStep[]): void => {
    const [first] = members;
    if (first) batches.push({ component: first.component, excludeFromAll: first.excludeFromAll, steps: members });
  };
  const waiting = new Map<Text, Placement>();
  const flush = (): void => {
    groupBy(waiting.values(), audienceOf).forEach(add);
    waiting.clear();
  };
  for (const [index, step] of steps.entries()) {
    if (byCommand && step.origin !== steps[index - 1]?.origin) flush();
    if (!isPlacement(step)) {
      flush();
      add([step]);
      continue;
    }
    const earlier = waiting.get(step.destination);
    if (earlier && (audienceOf(earlier) !== audienceOf(step) || (step.kind === "file" && step.optional))) flush();
    waiting.set(step.destination, step);
  }
  flush();
  return batches;
}

function audienceOf(step: InstallStep): string {
  return `${step.excludeFromAll} ${step.component}`;
}
