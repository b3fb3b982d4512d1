import type { Text } from "../../../ir/text.js";
import type { Repair } from "../../../repair/findings.js";
import type { Bytes } from "../../../support/bytes.js";
import type { Origin } from "../../../support/source.js";
import type { CommandNode } from "../../../syntax/tree.js";
import { nameOf, type Project } from "./project.js";
import type { Edit } from "./text-edits.js";

/** A change that is made whole or not at all. */
export interface Rewrite {
  readonly origin: Origin;
  /** Ways to make it, the best first. None when the rule cannot make it; `obstacle` then says why. */
  readonly ways: readonly (readonly Edit[])[];
  readonly obstacle?: Bytes;
  /** The faults that must be gone afterwards. */
  readonly repairs?: readonly Repair[];
  readonly allowance?: Allowance;
}

/** How the repaired graphs before and after a rewrite may differ. */
export interface Allowance {
  /** Custom targets that are new, or that more targets wait for. */
  readonly targets?: readonly Bytes[];
  /** Stamps, and the checked-in files that they stand for. */
  readonly files?: readonly Text[];
  /** Folders of somebody's machine, with what replaces them. */
  readonly folders?: ReadonlyMap<Text, Text>;
}

export type Rule = (project: Project) => Rewrite[];

export function leftOut(origin: Origin, obstacle: Bytes): Rewrite {
  return { origin, ways: [], obstacle };
}

export function originOf(node: CommandNode): Origin {
  return { command: nameOf(node), range: node.range, caller: undefined };
}
