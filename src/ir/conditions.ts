// Finds the simplest condition on the switches that tells some evaluated choices from others.
import { getOrCreate } from "../support/collections.js";
import type { Choice } from "./switches.js";

/** A switch has one of these values. */
export interface Requirement {
  readonly switch: number;
  readonly values: readonly number[];
}

/** Met when all the requirements of any one alternative are. */
export type Alternatives = readonly (readonly Requirement[])[];

export interface Condition {
  /** A condition and its opposite have the very same object here. */
  readonly alternatives: Alternatives;
  readonly isNegated: boolean;
}

export const ALWAYS: Condition = { alternatives: [], isNegated: true };

/** A set of samples: bit n stands for the nth. */
export type Samples = bigint;

export function holds({ alternatives, isNegated }: Condition, choice: Choice): boolean {
  return (
    isNegated !==
    alternatives.some((all) => all.every(({ switch: index, values }) => values.includes(choice[index] ?? 0)))
  );
}

export class SampleSpace {
  private readonly choices: Choice[] = [];
  /** For each switch and value but the default, the samples that have it. Switches and values may come later. */
  private readonly changed: Samples[][] = [];
  private readonly fitted = new Map<string, Condition>();

  add(choice: Choice): Samples {
    const sample = 1n << BigInt(this.choices.push(choice) - 1);
    choice.forEach((value, index) => {
      const byValue = (this.changed[index] ??= []);
      if (value !== 0) byValue[value] = (byValue[value] ?? 0n) | sample;
    });
    this.fitted.clear();
    return sample;
  }

  where(test: (choice: Choice) => boolean): Samples {
    return this.choices.reduce(
      (samples, choice, index) => (test(choice) ? samples | (1n << BigInt(index)) : samples),
      0n,
    );
  }

  /** True for `wanted`, false for the rest of `among`, and whatever is simplest elsewhere. */
  fit(wanted: Samples, among: Samples): Condition {
    if (wanted === among) return ALWAYS;
    // Of the two sides, the one without the first sample leads, so that both get the same alternatives.
    const side = wanted & among & -among ? among ^ wanted : wanted;
    const ofSide = getOrCreate(this.fitted, `${side.toString(32)} ${among.toString(32)}`, () => {
      const [direct, opposite] = [this.cover(side, among ^ side), this.cover(among ^ side, side)];
      const isNegated = opposite.length < direct.length;
      return { alternatives: isNegated ? opposite : direct, isNegated };
    });
    return side === wanted ? ofSide : { ...ofSide, isNegated: !ofSide.isNegated };
  }

  /** Alternatives that every wanted sample meets, and no unwanted one. */
  cover(wanted: Samples, unwanted: Samples): Alternatives {
    let alternatives: Requirement[][] = [];
    for (let left = wanted; left !== 0n;) {
      const seed = this.choices[(left & -left).toString(2).length - 1] ?? [];
      const all = this.generalise(this.separate(seed, left, unwanted), wanted, unwanted);
      alternatives.push(all);
      left &= ~this.meeting(all);
    }
    const covered = new Map(alternatives.map((all) => [all, this.meeting(all)]));
    for (const all of [...alternatives]) {
      const others = alternatives.filter((other) => other !== all);
      if ((wanted & ~others.reduce((samples, other) => samples | (covered.get(other) ?? 0n), 0n)) === 0n)
        alternatives = others;
    }
    return alternatives;
  }

  /** Takes on the seed's values, the most telling first, until no unwanted sample has them all. */
  private separate(seed: Choice, wanted: Samples, unwanted: Samples): Requirement[] {
    const all: Requirement[] = [];
    const candidates = this.changed.map((_, index) => this.having(index, seed[index] ?? 0));
    for (let [kept, intruders] = [wanted, unwanted]; intruders !== 0n;) {
      const [keptCount, intruderCount] = [count(kept), count(intruders)];
      const scores = candidates.map(
        (samples) => (count(kept & samples) / keptCount) ** 4 * (1 - count(intruders & samples) / intruderCount),
      );
      const best = scores.indexOf(Math.max(...scores));
      if (!scores[best]) throw new Error("two evaluations of the same choice gave different results");
      all.push({ switch: best, values: [seed[best] ?? 0] });
      kept &= candidates[best] ?? 0n;
      intruders &= candidates[best] ?? 0n;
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
      const values = Array.from({ length: this.changed[index]?.length ?? 0 }, (_, value) => value).filter((value) => {
        const samples = rest & this.having(index, value);
        return (samples & unwanted) === 0n && (samples & wanted) !== 0n;
      });
      all[at] = { switch: index, values };
    });
    return all.sort((a, b) => a.switch - b.switch);
  }

  private having(index: number, value: number): Samples {
    const byValue = this.changed[index] ?? [];
    return value === 0 ? ~byValue.reduce((all, samples) => all | samples, 0n) : (byValue[value] ?? 0n);
  }

  private meeting(all: readonly Requirement[]): Samples {
    const meetingOne = ({ switch: index, values }: Requirement): Samples =>
      values.reduce((samples, value) => samples | this.having(index, value), 0n);
    return all.reduce((samples, requirement) => samples & meetingOne(requirement), -1n);
  }
}

const BITS_OF_DIGIT = new Uint8Array(128);
for (let digit = 0; digit < 32; digit++)
  BITS_OF_DIGIT[digit.toString(32).charCodeAt(0)] = digit.toString(2).replaceAll("0", "").length;

function count(samples: Samples): number {
  const digits = samples.toString(32);
  let total = 0;
  for (let at = 0; at < digits.length; at++) total += BITS_OF_DIGIT[digits.charCodeAt(at)] ?? 0;
  return total;
}
