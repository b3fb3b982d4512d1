// What the repair passes report. A back end that edits the project's files works from this data.
import type { CustomCommand, Recipe } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import type { Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import type { Diagnostic } from "../support/diagnostics.js";
import type { Origin } from "../support/source.js";

export const REPAIR_HELP = "cmake2make --to cmake repairs the CMakeLists.txt too";

export type Repair = Diagnostic & { readonly origin: Origin } & RepairAction;

export type RepairAction =
  /** A folder of somebody's machine, and the folder of the project that it stands for. */
  | { readonly id: "hard-coded-path"; readonly from: Text; readonly to: Text }
  /** From each file that one command declares to where it really writes it, and which of those are checked in. */
  | { readonly id: "output-mismatch"; readonly moves: ReadonlyMap<Text, Text>; readonly checkedIn: readonly Text[] }
  | { readonly id: "checked-in-output" | "duplicate-byproduct"; readonly path: Text }
  | ({ readonly id: "shared-output" | "cross-directory-output" } & MissingOrder);

/** Targets that need a command's output, and that nothing makes wait for it. */
export interface MissingOrder {
  readonly command: CustomCommand;
  readonly consumers: readonly Bytes[];
  /** A custom target that already does nothing but run the command. */
  readonly owner?: Bytes;
}

/** Runs a recipe in a scratch copy, and answers with the files it wrote; undefined when it could not be run. */
export type Observer = (recipe: Recipe) => readonly Text[] | undefined;

/** What one pass gives: the graph for the next, and what it changed. */
export interface Pass {
  readonly graph: BuildGraph;
  readonly repairs: readonly Repair[];
}

/** The same for the same fault in another evaluation, wherever its line has moved. */
export function identityOf({ id, message }: Repair): string {
  return `${id} ${message}`;
}

const REPAIR_IDS: Record<Repair["id"], true> = {
  "hard-coded-path": true,
  "output-mismatch": true,
  "checked-in-output": true,
  "duplicate-byproduct": true,
  "shared-output": true,
  "cross-directory-output": true,
};

export function isRepair({ id }: { readonly id: string }): boolean {
  return Object.hasOwn(REPAIR_IDS, id);
}
