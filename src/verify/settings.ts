// The other settings under which a Makefile is held against CMake.
import type { Bytes } from "../support/bytes.js";

/** Names as make takes them, with their values. */
export type Settings = readonly (readonly [name: Bytes, value: Bytes])[];

export interface Switch {
  readonly name: Bytes;
  /** The values that it does not have by default. */
  readonly otherValues: readonly Bytes[];
}

export function eachAlone(switches: readonly Switch[]): Settings[] {
  return switches.flatMap(({ name, otherValues }) => otherValues.map((value): Settings => [[name, value]]));
}

/** Without these settings. One that CMake rejects by itself would spoil most combinations. */
export function without(switches: readonly Switch[], unwanted: Settings): Switch[] {
  return switches.map(({ name, otherValues }) => ({
    name,
    otherValues: otherValues.filter(
      (value) => !unwanted.some((setting) => setting[0] === name && setting[1] === value),
    ),
  }));
}

/** Combinations that differ from the default in two switches or more, without repeats, until they run dry. */
export function* randomCombinations(switches: readonly Switch[], seed: number): Generator<Settings> {
  const random = seededRandom(seed);
  const seen = new Set<string>();
  for (let misses = 0; misses < 200; misses++) {
    const settings = switches.flatMap(({ name, otherValues }): Settings => {
      const value = otherValues[Math.floor(random() * (otherValues.length + 1))];
      return value === undefined ? [] : [[name, value]];
    });
    if (settings.length < 2 || seen.has(settings.join("\0"))) continue;
    seen.add(settings.join("\0"));
    misses = 0;
    yield settings;
  }
}

/** A Weyl sequence through an integer hash: the same numbers on every machine. */
function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const spread = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((spread ^ (spread >>> 15)) >>> 0) / 2 ** 32;
  };
}
