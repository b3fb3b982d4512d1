// What a report says, apart from how Markdown or HTML spells it. No string in here is ever markup.
import type { Message } from "../jobs/messages.js";
import type { TargetSummary } from "../jobs/project/describe.js";

export type Tone = "good" | "mixed" | "bad";

export type Cell = string | { readonly code: string } | { readonly badge: string; readonly tone: Tone };

export type Block =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "table"; readonly head: readonly string[]; readonly rows: readonly (readonly Cell[])[] }
  | { readonly kind: "messages"; readonly messages: readonly Message[] }
  | { readonly kind: "graph"; readonly targets: readonly TargetSummary[] }
  | { readonly kind: "patch"; readonly patch: string };

export interface Section {
  readonly title: string;
  readonly blocks: readonly Block[];
}

export interface Document {
  readonly title: string;
  readonly subtitle: string;
  readonly verdict: string;
  readonly tone: Tone;
  readonly figures: readonly (readonly [amount: number, label: string])[];
  readonly sections: readonly Section[];
}

/** A section with one table, or none when there are no rows. */
export function tableSection(title: string, head: string[], rows: Cell[][], lead?: string): Section[] {
  const text: Block[] = lead === undefined ? [] : [{ kind: "text", text: lead }];
  return rows.length === 0 ? [] : [{ title, blocks: [...text, { kind: "table", head, rows }] }];
}

export function messageSection(title: string, messages: readonly Message[]): Section[] {
  return messages.length === 0 ? [] : [{ title, blocks: [{ kind: "messages", messages }] }];
}
