// Finds the simplest condition on the switches that tells some evaluated choices from others.
import { getOrCreate } from "../support/collections.js";
import type { Choice, Switch } from "./switches.js";

/** A switch has one of these values. */
export interface Requirement {
  readonly switch: number;
  readonly values: readonly number[];
}

/** Holds when all the requirements of any one alternative do. */
export type Condition = readonly (readonly Requirement[])[];

export const ALWAYS: Condition = [[]];

/** A set of samples: bit n stands for the nth. */
export type Samples = bigint;

export function holds(condition: Condition, choice: Choice): boolean {
  return condition.some((all) => all.every(({ switch: index, values }) => values.includes(choice[index] ?? 0)));
}

export class SampleSpace {
  readonly choices: Choice[] = [];
  /** For each switch and value, the samples that have it. */
  private readonly having: Samples[][];
  private readonly fitted = new Map<string, Condition>();

  constructor(readonly switches: readonly Switch[]) {
    this.having = switches.map(({ values }) => values.map(() => 0n));
  }

  add(choice: Choice): Samples {
    const sample = 1n << BigInt(this.choices.push(choice) - 1);
    this.having.forEach(
      (byValue, index) => (byValue[choice[index] ?? 0] = (byValue[choice[index] ?? 0] ?? 0n) | sample),
    );
    return sample;
  }

  /** True for `wanted`, false for the rest of `among`, and whatever is simplest elsewhere. */
  fit(wanted: Samples, among: Samples): Condition {
    if (wanted === among) return ALWAYS;
    return getOrCreate(this.fitted, `${wanted.toString(32)} ${among.toString(32)}`, () =>
      this.cover(wanted, among & ~wanted),
    );
  }

  private cover(wanted: Samples, unwanted: Samples): Condition {
    let alternatives: Requirement[][] = [];
    for (let left = wanted; left !== 0n;) {
      const seed = this.choices[(left & -left).toString(2).length - 1] ?? [];
      const all = this.generalise(this.separate(seed, wanted, unwanted), wanted, unwanted);
      alternatives.push(all);
      left &= ~this.meeting(all);
    }
    for (const all of [...alternatives]) {
      const others = alternatives.filter((other) => other !== all);
      if ((wanted & ~others.reduce((covered, other) => covered | this.meeting(other), 0n)) === 0n)
        alternatives = others;
    }
    return alternatives;
  }

  /** Takes on the seed's values, the most telling first, until no unwanted sample has them all. */
  private separate(seed: Choice, wanted: Samples, unwanted: Samples): Requirement[] {
    const all: Requirement[] = [];
    for (let [kept, intruders] = [wanted, unwanted]; intruders !== 0n;) {
      const [keptCount, intruderCount] = [count(kept), count(intruders)];
      let best = { score: 0, index: -1, samples: 0n };
      seed.forEach((value, index) => {
        const samples = this.having[index]?.[value] ?? 0n;
        const score = (count(kept & samples) / keptCount) ** 2 * (1 - count(intruders & samples) / intruderCount);
        if (score > best.score) best = { score, index, samples };
      });
      if (best.index < 0) throw new Error("two evaluations of the same choice gave different results");
      all.push({ switch: best.index, values: [seed[best.index] ?? 0] });
      kept &= best.samples;
      intruders &= best.samples;
    }
    return all;
  }

  /** Drops the requirements that are not needed, and admits each further value that a wanted sample vouches for. */
  private generalise(requirements: Requirement[], wanted: Samples, unwanted: Samples): Requirement[] {
    let all = requirements;
    for (const requirement of requirements.toReversed()) {
      const others = all.filter((other) => other !== requirement);
      if ((this.meeting(others) & unwanted) === 0n) all = others;
    }
    all.forEach(({ switch: index }, at) => {
      const rest = this.meeting(all.filter((_, other) => other !== at));
      const values = (this.having[index] ?? []).flatMap((samples, value) =>
        (rest & samples & unwanted) === 0n && (rest & samples & wanted) !== 0n ? [value] : [],
      );
      all[at] = { switch: index, values };
    });
    return all.sort((a, b) => a.switch - b.switch);
  }

  private meeting(all: readonly Requirement[]): Samples {
    const having = ({ switch: index, values }: Requirement): Samples =>
      values.reduce((samples, value) => samples | (this.having[index]?.[value] ?? 0n), 0n);
    return all.reduce((samples, requirement) => samples & having(requirement), -1n);
  }
}

const BITS_OF_DIGIT = "0112122312232334";

function count(samples: Samples): number {
  let total = 0;
  for (const digit of samples.toString(16)) total += Number(BITS_OF_DIGIT[Number.parseInt(digit, 16)]);
  return total;
}
