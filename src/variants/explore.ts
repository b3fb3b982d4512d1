// Decides which choices to evaluate. docs/makefile.md describes the method and what it can miss.
import {
  type Choice,
  isWithin,
  keyOfChoice,
  type Learner,
  type Limit,
  type Outcome,
  type Switch,
} from "../ir/switches.js";
import { uniqueBy } from "../support/collections.js";

const MOST_CHOICES_IN_FULL = 512;
const MOST_CHOICES_OF_A_GROUP = 256;
const MOST_EXTENSIONS = 2500;
const RANDOM_CHECKS = 128;
const MOST_ROUNDS_OF_CHECKS = 5;

export interface Exploration {
  readonly switches: readonly Switch[];
  readonly evaluate: (choice: Choice) => Outcome;
  readonly learner: Learner;
  /** The sets of switches that meet in a condition of the project. Asked for only when there are many choices. */
  readonly groups: () => readonly (readonly number[])[];
}

/** Feeds the learner, and gives the limits beyond which what it learned is not to be trusted. */
export function explore(exploration: Exploration): Limit[] {
  return new Explorer(exploration).run();
}

function changedIn(choice: Choice): number[] {
  return choice.flatMap((value, index) => (value === 0 ? [] : [index]));
}

/** A surprise is a choice whose outcome does not follow from the simpler ones: its switches interact. */
class Explorer {
  /** For each evaluated choice, whether the last fit has it right. */
  private readonly foretold = new Map<string, boolean>();
  private readonly surprises: Choice[] = [];
  private limits: Limit[] = [];
  private extensions = 0;
  /** Seeded, so that the same project gives the same Makefile. */
  private seed = 1;

  constructor(private readonly exploration: Exploration) {}

  private get all(): number[] {
    return this.exploration.switches.map((_, index) => index);
  }

  /** Evaluating may bring more switches and values to light, and then there is more to try. */
  run(): Limit[] {
    for (let known = 0; known !== this.countOf(this.all);) {
      known = this.countOf(this.all);
      this.limits = [];
      this.tryEach(this.choicesOf(this.all, 1));
      if (known !== this.countOf(this.all)) continue;
      if (known <= MOST_CHOICES_IN_FULL) this.tryEach(this.choicesOf(this.all, Infinity));
      else this.derive(() => known !== this.countOf(this.all));
    }
    return this.limits;
  }

  private derive(isOutdated: () => boolean): void {
    this.learnFrom(this.choicesOf(this.all, 2));
    const groups = this.exploration.groups();
    const small = groups.filter((group) => this.countOf(group) <= MOST_CHOICES_OF_A_GROUP);
    this.limits = groups.filter((group) => !small.includes(group)).map((switches) => ({ switches, most: 2 }));
    this.learnFrom(small.flatMap((group) => this.choicesOf(group, Infinity)));
    for (let round = 0; round < MOST_ROUNDS_OF_CHECKS; round++) {
      if (isOutdated()) return;
      this.extendSurprises();
      if (this.passesRandomChecks()) return;
    }
    this.limits = [{ switches: this.all, most: 2 }];
  }

  /** Evaluates choices against what was known before them, and notes the simplest of the surprises. */
  private learnFrom(choices: readonly Choice[]): void {
    this.refit();
    const found = choices.filter((choice) => !this.try(choice));
    const isPartOf = (part: Choice, whole: Choice): boolean =>
      part !== whole && part.every((value, index) => value === 0 || value === whole[index]);
    this.surprises.push(...found.filter((choice) => !found.some((other) => isPartOf(other, choice))));
  }

  /** Tries each surprise with one more of the switches that interact at all, until that brings no more. */
  private extendSurprises(): void {
    for (let size = 2; this.surprises.some((choice) => changedIn(choice).length >= size); size++) {
      const interacting = [...new Set(this.surprises.flatMap(changedIn))].sort((a, b) => a - b);
      const extended = this.surprises
        .filter((choice) => changedIn(choice).length === size)
        .flatMap((choice) =>
          interacting.filter((index) => !choice[index]).flatMap((index) => this.variationsOf(choice, index)),
        );
      const fresh = uniqueBy(extended, keyOfChoice).filter(
        (choice) => !this.foretold.has(keyOfChoice(choice)) && isWithin(this.limits, choice),
      );
      if (this.extensions + fresh.length > MOST_EXTENSIONS) {
        this.limits.push({ switches: interacting, most: size });
        return;
      }
      this.extensions += fresh.length;
      if (fresh.length > 0) this.learnFrom(fresh);
    }
  }

  /** Holds what has been learned against random choices that were not seen before. */
  private passesRandomChecks(): boolean {
    this.refit();
    const failed: Choice[] = [];
    for (
      let [checks, draws] = [0, 0];
      checks < RANDOM_CHECKS && failed.length < 8 && draws < RANDOM_CHECKS * 50;
      draws++
    ) {
      const choice = this.draw(draws % 2 === 0 ? 0.5 : 0.25);
      if (this.foretold.has(keyOfChoice(choice))) continue;
      checks++;
      if (!this.try(choice)) failed.push(choice);
    }
    this.surprises.push(...failed.map((choice) => this.shrink(choice)));
    return failed.length === 0;
  }

  /** Puts back to its default every switch that the surprise does not need. */
  private shrink(surprise: Choice): Choice {
    return changedIn(surprise).reduce(
      (choice, index) => (this.try(choice.with(index, 0)) ? choice : choice.with(index, 0)),
      surprise,
    );
  }

  /** A random choice that the Makefile would accept: switches change in turn, as long as that stays so. */
  private draw(likelihood: number): Choice {
    const order = this.all.map((index) => [this.random(), index] as const).sort(([a], [b]) => a - b);
    return order.reduce<Choice>((choice, [, index]) => {
      const variations = this.variationsOf(choice, index);
      const changed =
        this.random() < likelihood ? variations[Math.floor(this.random() * variations.length)] : undefined;
      return changed && this.isAccepted(changed) ? changed : choice;
    }, []);
  }

  /** Every choice in which at most `most` of the group leave their defaults, the simplest first. */
  private choicesOf(group: readonly number[], most: number): Choice[] {
    let layer: { choice: Choice; from: number }[] = [{ choice: this.all.map(() => 0), from: 0 }];
    const choices = layer.map(({ choice }) => choice);
    for (let changed = 0; changed < most && layer.length > 0; changed++) {
      layer = layer.flatMap(({ choice, from }) =>
        group
          .slice(from)
          .flatMap((index, offset) =>
            this.variationsOf(choice, index).map((next) => ({ choice: next, from: from + offset + 1 })),
          ),
      );
      choices.push(...layer.map(({ choice }) => choice));
    }
    return choices;
  }

  /** The choice with each value of one switch but its default. */
  private variationsOf(choice: Choice, index: number): Choice[] {
    const whole = this.all.map((at) => choice[at] ?? 0);
    return (this.exploration.switches[index]?.values.slice(1) ?? []).map((_, value) => whole.with(index, value + 1));
  }

  private isAccepted(choice: Choice): boolean {
    return isWithin(this.limits, choice) && !this.exploration.learner.refuses(choice);
  }

  private refit(): void {
    this.exploration.learner.fit(this.limits);
    for (const key of this.foretold.keys()) this.foretold.set(key, true);
  }

  private tryEach(choices: readonly Choice[]): void {
    for (const choice of choices) this.try(choice);
  }

  private try(choice: Choice): boolean {
    const key = keyOfChoice(choice);
    const known = this.foretold.get(key) ?? this.exploration.learner.add(choice, this.exploration.evaluate(choice));
    this.foretold.set(key, known);
    return known;
  }

  private countOf(group: readonly number[]): number {
    return group.reduce((count, index) => count * (this.exploration.switches[index]?.values.length ?? 1), 1);
  }

  private random(): number {
    this.seed = (this.seed * 48271) % 0x7fffffff;
    return this.seed / 0x7fffffff;
  }
}
