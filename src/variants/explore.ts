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

const MOST_CHOICES_IN_FULL = 512;
const MOST_CHOICES_OF_A_GROUP = 256;
const CHECKS_IN_A_ROUND = 32;
const CLEAN_ROUNDS_NEEDED = 6;
const SURPRISES_LOOKED_INTO = 4;
const PATIENT_ROUNDS = 4;
const MANY_SURPRISES = 3;
const MOST_ROUNDS = 40;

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

class Explorer {
  /** For each evaluated choice, whether the last fit has it right. */
  private readonly foretold = new Map<string, boolean>();
  private readonly limits: Limit[] = [];
  /** Seeded, so that the same project gives the same Makefile. */
  private seed = 1;

  constructor(private readonly exploration: Exploration) {}

  private get all(): number[] {
    return this.exploration.switches.map((_, index) => index);
  }

  private get defaults(): Choice {
    return this.all.map(() => 0);
  }

  /** Evaluating may bring more switches and values to light, and then there is more to try. */
  run(): Limit[] {
    for (let known = 0; known !== this.countOf(this.all);) {
      known = this.countOf(this.all);
      this.limits.length = 0;
      this.tryAll(this.all, 1);
      if (known !== this.countOf(this.all)) continue;
      if (known <= MOST_CHOICES_IN_FULL) this.tryAll(this.all, Infinity);
      else if (!this.sample(known)) return [{ switches: this.all, most: 2 }];
    }
    return this.limits;
  }

  /** False when the surprises do not end. */
  private sample(known: number): boolean {
    this.tryAll(this.all, 2);
    for (const group of this.exploration.groups()) this.tryGroup(group);
    const tangled: number[] = [];
    const blame = this.all.map(() => 0);
    for (
      let [round, cleanRounds] = [1, 0];
      cleanRounds < CLEAN_ROUNDS_NEEDED && known === this.countOf(this.all);
      round++
    ) {
      if (round > MOST_ROUNDS) return false;
      const { count, involved } = this.checkRound();
      cleanRounds = count === 0 ? cleanRounds + 1 : 0;
      for (const index of involved) blame[index] = (blame[index] ?? 0) + 1;
      if (round < PATIENT_ROUNDS || count < MANY_SURPRISES) continue;
      // Some switches act together in more ways than can be learned, as when each adds to one file's name.
      if (tangled.length === 0) this.limits.push({ switches: tangled, most: 1 });
      const suspects = this.all
        .filter((index) => !tangled.includes(index))
        .sort((a, b) => (blame[b] ?? 0) - (blame[a] ?? 0));
      tangled.push(...suspects.slice(0, tangled.length === 0 ? 2 : 1));
      blame.forEach((score, index) => (blame[index] = score / 2));
    }
    return true;
  }

  private tryGroup(group: readonly number[]): void {
    if (this.countOf(group) <= MOST_CHOICES_OF_A_GROUP) this.tryAll(group, Infinity);
    else this.limits.push({ switches: group, most: 2 });
  }

  /** Holds what has been learned against choices not seen before, and looks into the first surprises. */
  private checkRound(): { count: number; involved: number[] } {
    this.exploration.learner.fit(this.limits);
    for (const key of this.foretold.keys()) this.foretold.set(key, true);
    const surprises: Choice[] = [];
    // A choice that was evaluated before proves nothing about the others.
    for (let [checks, draws] = [0, 0]; checks < CHECKS_IN_A_ROUND && draws < CHECKS_IN_A_ROUND * 100; draws++) {
      const choice = this.draw(draws % 2 === 0 ? 0.5 : 0.25);
      if (this.foretold.has(keyOfChoice(choice))) continue;
      checks++;
      if (!this.try(choice)) surprises.push(choice);
    }
    const involved = surprises.slice(0, SURPRISES_LOOKED_INTO).flatMap((surprise) => {
      const core = this.shrink(surprise);
      // The neighbours show exactly which values the surprise needs.
      const group = this.all.filter((index) => core[index]);
      if (this.countOf(group) <= MOST_CHOICES_OF_A_GROUP) this.tryAll(group, Infinity);
      return group;
    });
    return { count: surprises.length, involved };
  }

  /** Puts back to its default every switch that the surprise does not need. */
  private shrink(surprise: Choice): Choice {
    return surprise.reduce<Choice>((choice, _, index) => {
      const simpler = choice.with(index, 0);
      return choice[index] === 0 || this.try(simpler) ? choice : simpler;
    }, surprise);
  }

  /** A random choice that the Makefile would accept: switches change in turn, as long as that stays so. */
  private draw(likelihood: number): Choice {
    const order = this.all.map((index) => [this.random(), index] as const).sort(([a], [b]) => a - b);
    return order.reduce((choice, [, index]) => {
      const others = (this.exploration.switches[index]?.values.length ?? 1) - 1;
      if (others === 0 || this.random() > likelihood) return choice;
      const changed = choice.with(index, 1 + Math.floor(this.random() * others));

      return !isWithin(this.limits, changed) || this.exploration.learner.refuses(changed) ? choice : changed;
    }, this.defaults);
  }

  /** Evaluates every choice in which at most `most` of the group leave their defaults, the simplest first. */
  private tryAll(group: readonly number[], most: number): void {
    let layer = [{ choice: this.defaults, from: 0 }];
    for (let changed = 0; changed <= most && layer.length > 0; changed++) {
      for (const { choice } of layer) this.try(choice);
      if (changed === most) return;
      layer = layer.flatMap(({ choice, from }) =>
        group.slice(from).flatMap((index, offset) => {
          const values = this.exploration.switches[index]?.values.slice(1) ?? [];
          return values.map((_, value) => ({ choice: choice.with(index, value + 1), from: from + offset + 1 }));
        }),
      );
    }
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
