// One sequence that contains each of several, for printing them all with conditions.
import { getOrCreate } from "../../../support/collections.js";

/** `places[n][i]` is the position in the common sequence of the ith item of the nth sequence. */
export interface CommonOrder {
  readonly length: number;
  readonly places: readonly (readonly number[])[];
}

interface Slot {
  /** The slots that must come later. */
  readonly next: Set<Slot>;
  waitingFor: number;
  place: number;
}

/**
 * Equal items share a slot, the first with the first and the second with the second. Where two sequences
 * disagree about an order, an item gets another slot, and so is printed twice under different conditions.
 */
export function commonOrder(sequences: readonly (readonly string[])[]): CommonOrder {
  const slotsOf = new Map<string, Slot[]>();
  const slots: Slot[] = [];
  const rows = sequences.map((sequence) => {
    // Everything that must precede a slot that this sequence has used is out of its reach from then on.
    const passed = new Set<Slot>();
    const earlier = predecessors(slots);
    let previous: Slot | undefined;
    const row = sequence.map((item) => {
      const candidates = getOrCreate(slotsOf, item, () => []);
      let slot = candidates.find((candidate) => !passed.has(candidate));
      if (!slot) {
        slot = { next: new Set(), waitingFor: 0, place: 0 };
        candidates.push(slot);
        slots.push(slot);
      }
      markWithAncestors(slot, earlier, passed);
      previous?.next.add(slot);
      return (previous = slot);
    });
    return row;
  });
  number(slots);
  return { length: slots.length, places: rows.map((row) => row.map((slot) => slot.place)) };
}

function predecessors(slots: readonly Slot[]): Map<Slot, Slot[]> {
  const earlier = new Map<Slot, Slot[]>();
  for (const slot of slots) for (const next of slot.next) getOrCreate(earlier, next, () => []).push(slot);
  return earlier;
}

function markWithAncestors(start: Slot, earlier: ReadonlyMap<Slot, readonly Slot[]>, marked: Set<Slot>): void {
  const pending = [start];
  for (let slot = pending.pop(); slot; slot = pending.pop()) {
    if (marked.has(slot)) continue;
    marked.add(slot);
    for (const ancestor of earlier.get(slot) ?? []) pending.push(ancestor);
  }
}

/** A topological order that follows each chain to its end, so that items with one condition stay together. */
function number(slots: readonly Slot[]): void {
  for (const slot of slots) for (const next of slot.next) next.waitingFor++;
  const ready = slots.filter((slot) => slot.waitingFor === 0).reverse();
  let place = 0;
  for (let slot = ready.pop(); slot; slot = ready.pop()) {
    slot.place = place++;
    for (const next of [...slot.next].reverse()) if (--next.waitingFor === 0) ready.push(next);
  }
}
