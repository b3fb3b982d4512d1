// Lays the Makefiles of several configurations over each other. Every section, statement and word stands once,
// with the condition under which it is there.
import { ALWAYS, type Condition, holds, type Samples, type SampleSpace } from "../../../ir/conditions.js";
import type { Choice } from "../../../ir/switches.js";
import { getOrCreate, sameItems } from "../../../support/collections.js";
import type { Section } from "../text/syntax.js";
import { commonOrder } from "./common-order.js";
import { identityOf, listsOf, type Piece } from "./pieces.js";

export interface Merged {
  /** As the first configuration that has it gave it. */
  readonly piece: Piece;
  /** Given that its parent is there. */
  readonly when: Condition;
  /** Left out when the piece is the same wherever it is. */
  readonly lists?: readonly (readonly Merged[])[];
}

interface Version<Value> {
  readonly value: Value;
  samples: Samples;
}

const fingerprints = new WeakMap<Exclude<Piece, string>, string>();

/** Equal for pieces that mean the same to make. */
function fingerprint(piece: Piece): string {
  if (typeof piece === "string") return piece;
  return getOrCreate(
    fingerprints,
    piece,
    () => `${identityOf(piece)}\u0101${listsOf(piece).map(fingerprintOfList).join("\u0102")}\u0103`,
  );
}

function fingerprintOfList(list: readonly Piece[]): string {
  return list.map(fingerprint).join("\u0100");
}

/** Whether the merged pieces, under this choice, are exactly the given ones. */
export function matches(merged: readonly Merged[], choice: Choice, pieces: readonly Piece[]): boolean {
  const present = merged.filter(({ when }) => holds(when, choice));
  return (
    present.length === pieces.length &&
    present.every(({ piece, lists }, index) => {
      const actual = pieces[index] ?? "";
      if (!lists) return piece === actual || fingerprint(piece) === fingerprint(actual);
      return (
        identityOf(piece) === identityOf(actual) &&
        listsOf(actual).every((list, at) => matches(lists[at] ?? [], choice, list))
      );
    })
  );
}

export class MergedTree {
  private readonly versions: Version<readonly Section[]>[] = [];
  /** Equal sections are kept once, so that a thousand configurations cost little more than one. */
  private readonly sections = new Map<string, Section>();

  /** Gives the sections as they are kept. */
  add(sample: Samples, sections: readonly Section[]): readonly Section[] {
    const [first] = this.versions;
    let version = this.versions.find(({ value }) => value === sections);
    if (!version) {
      // A project with one configuration is spared the fingerprints.
      if (first && this.sections.size === 0) for (const part of first.value) this.sections.set(fingerprint(part), part);
      const value = first
        ? sections.map((part) => getOrCreate(this.sections, fingerprint(part), () => part))
        : sections;
      version = this.versions.find((known) => sameItems(known.value, value)) ?? { value, samples: 0n };
      if (version.samples === 0n) this.versions.push(version);
    }
    version.samples |= sample;
    return version.value;
  }

  merge(space: SampleSpace, among: Samples): Merged[] {
    const versions = this.versions.map(({ value, samples }) => ({ value, samples: samples & among }));
    return new Merger(space).mergeLists(versions.filter(({ samples }) => samples !== 0n));
  }
}

class Merger {
  constructor(private readonly space: SampleSpace) {}

  mergeLists(versions: readonly Version<readonly Piece[]>[]): Merged[] {
    const among = union(versions);
    const [only, ...others] = versions;
    if (only && others.length === 0) return only.value.map((piece) => ({ piece, when: ALWAYS }));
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
    const piece = versions[0]?.value ?? "";
    const merged = { piece, when: this.space.fit(union(versions), among) };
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
