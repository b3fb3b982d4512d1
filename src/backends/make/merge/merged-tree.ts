// Lays the Makefiles of several configurations over each other. Every section, statement and word stands once,
// with the condition under which it is there.
import { ALWAYS, type Condition, holds, type Samples, type SampleSpace } from "../../../ir/conditions.js";
import type { Choice } from "../../../ir/switches.js";
import { getOrCreate, sameItems } from "../../../support/collections.js";
import { printRecipeStep, VERBATIM } from "../print.js";
import type { Rule, Section, Statement } from "../syntax.js";
import { commonOrder } from "./common-order.js";

/** A piece of a Makefile, seen only as an identity and the lists inside it. */
export type Piece = string | Statement | Section;

export interface Merged {
  /** As the first configuration that has it gave it. */
  readonly piece: Piece;
  /** Given that its parent is there. */
  readonly when: Condition;
  readonly samples: Samples;
  /** Left out when the piece is the same wherever it is. */
  readonly lists?: readonly (readonly Merged[])[];
}

interface Version<Value> {
  readonly value: Value;
  samples: Samples;
}

function identityOf(piece: Piece): string {
  if (typeof piece === "string") return piece;
  if (!("kind" in piece)) return piece.key;
  if (piece.kind === "assignment") return `${piece.name} ${piece.operator}`;
  if (piece.kind === "line") return piece.text;
  if (piece.kind === "conditional") return JSON.stringify([piece.test, piece.then, piece.otherwise]);
  return [piece.key ?? piece.targets.join(" "), piece.pattern, piece.phony, piece.recipe.length > 0].join(":");
}

function listsOf(piece: Piece): (readonly Piece[])[] {
  if (typeof piece === "string") return [];
  if (!("kind" in piece)) return [piece.statements];
  if (piece.kind === "assignment") return [piece.words];
  if (piece.kind !== "rule") return [];
  return [piece.targets, piece.prerequisites, piece.orderOnly, piece.recipe.map(recipeText)];
}

/** A conditional in a recipe is one line that prints itself. */
function recipeText(step: Rule["recipe"][number]): string {
  return typeof step === "string" ? step : VERBATIM + printRecipeStep(step);
}

/** Equal for pieces that mean the same to make. */
function fingerprint(piece: Piece): string {
  if (typeof piece === "string") return piece;
  return `${identityOf(piece)}\u0101${listsOf(piece).map(fingerprintOfList).join("\u0102")}\u0103`;
}

function fingerprintOfList(list: readonly Piece[]): string {
  return list.map(fingerprint).join("\u0100");
}

function fingerprintAt(merged: readonly Merged[], choice: Choice): string {
  const present = merged.filter(({ when }) => holds(when, choice));
  const print = ({ piece, lists }: Merged): string =>
    lists
      ? `${identityOf(piece)}\u0101${lists.map((list) => fingerprintAt(list, choice)).join("\u0102")}\u0103`
      : fingerprint(piece);
  return present.map(print).join("\u0100");
}

export class MergedTree {
  private readonly versions: Version<readonly Section[]>[] = [];
  /** Equal sections are kept once, so that a thousand configurations cost little more than one. */
  private readonly sections = new Map<string, Section>();

  constructor(private readonly space: SampleSpace) {}

  add(sample: Samples, sections: readonly Section[]): void {
    const [first] = this.versions;
    if (first?.value === sections) return void (first.samples |= sample);
    if (first && this.sections.size === 0) for (const part of first.value) this.sections.set(fingerprint(part), part);
    const value = first ? sections.map((part) => getOrCreate(this.sections, fingerprint(part), () => part)) : sections;
    const same = this.versions.find((version) => sameItems(version.value, value));
    if (same) same.samples |= sample;
    else this.versions.push({ value, samples: sample });
  }

  merge(): Merged[] {
    return this.mergeLists(this.versions);
  }

  static matches(merged: readonly Merged[], choice: Choice, sections: readonly Section[]): boolean {
    return fingerprintAt(merged, choice) === fingerprintOfList(sections);
  }

  private mergeLists(versions: readonly Version<readonly Piece[]>[]): Merged[] {
    const among = union(versions);
    const [only, ...others] = versions;
    if (only && others.length === 0) return only.value.map((piece) => ({ piece, when: ALWAYS, samples: among }));
    const { length, places } = commonOrder(versions.map(({ value }) => value.map(identityOf)));
    const slots = Array.from({ length }, () => new Map<Piece, Version<Piece>>());
    versions.forEach(({ value, samples }, row) =>
      value.forEach((piece, index) => {
        const slot = slots[places[row]?.[index] ?? 0];
        if (slot) getOrCreate(slot, piece, () => ({ value: piece, samples: 0n })).samples |= samples;
      }),
    );
    return slots.map((slot) => this.mergePieces(distinct([...slot.values()], fingerprint), among));
  }

  private mergePieces(versions: readonly Version<Piece>[], among: Samples): Merged {
    const samples = union(versions);
    const piece = versions[0]?.value ?? "";
    const merged = { piece, when: this.space.fit(samples, among), samples };
    if (versions.length === 1) return merged;
    const listsAt = (index: number): readonly Version<readonly Piece[]>[] =>
      distinct(
        versions.map((version) => ({ value: listsOf(version.value)[index] ?? [], samples: version.samples })),
        fingerprintOfList,
      );
    return { ...merged, lists: listsOf(piece).map((_, index) => this.mergeLists(listsAt(index))) };
  }
}

function union(versions: readonly Version<unknown>[]): Samples {
  return versions.reduce((all, { samples }) => all | samples, 0n);
}

function distinct<Value>(
  versions: readonly Version<Value>[],
  keyOf: (value: Value) => string,
): readonly Version<Value>[] {
  if (versions.length === 1) return versions;
  const byKey = new Map<string, Version<Value>>();
  for (const { value, samples } of versions)
    getOrCreate(byKey, keyOf(value), () => ({ value, samples: 0n })).samples |= samples;
  return [...byKey.values()];
}
