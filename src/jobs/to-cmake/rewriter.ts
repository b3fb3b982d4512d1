// Applies the rules until none has anything left to do, and keeps a rewrite only if the build stays the same.
import { firstDifference } from "../../backends/cmake/edit/compare-builds.js";
import type { Project } from "../../backends/cmake/edit/project.js";
import type { Rewrite } from "../../backends/cmake/edit/rewrite.js";
import { applyEdits, type Edit } from "../../backends/cmake/edit/text-edits.js";
import type { RuleId } from "../../backends/cmake/rule-ids.js";
import { COSMETIC, RULES } from "../../backends/cmake/rules/index.js";
import { STANDARD_BUILD_TYPES } from "../../ir/graph.js";
import { identityOf } from "../../repair/findings.js";
import type { Bytes } from "../../support/bytes.js";
import type { Outcome, Trial, Trials } from "./trials.js";

/** A trial that got as far as a graph. */
export type Evaluated = Trial & Required<Pick<Trial, "project" | "model">>;

export interface Verdict {
  readonly rule: RuleId;
  readonly rewrite: Rewrite;
  /** Why it was left out; undefined when it was made. */
  readonly obstacle?: Bytes;
}

interface Choice {
  readonly rewrite: Rewrite;
  readonly edits: readonly Edit[];
}

/** One repair can uncover another, but not for ever. */
const MOST_ROUNDS = 8;

export function isEvaluated(trial: Trial): trial is Evaluated {
  return trial.project !== undefined;
}

/** Other build types seldom object, so they are asked once at the end, and about each edit only if they do. */
export function applyRules(trials: Trials, start: Evaluated, rules: readonly RuleId[]): Rewriter {
  const quick = new Rewriter(trials, start, false);
  quick.run(rules);
  const rewrites = quick.made.filter(({ rule }) => !COSMETIC.has(rule)).map(({ rewrite }) => rewrite);
  if (rewrites.length === 0 || harmUnderOtherBuildTypes(trials, start, quick.current, rewrites) === undefined)
    return quick;
  const thorough = new Rewriter(trials, start, true);
  thorough.run(rules);
  return thorough;
}

export class Rewriter {
  readonly made: Verdict[] = [];
  /** By rule, from its latest turn. */
  readonly leftOut = new Map<RuleId, Verdict[]>();

  constructor(
    private readonly trials: Trials,
    public current: Evaluated,
    private readonly asksOtherBuildTypes: boolean,
  ) {}

  run(rules: readonly RuleId[]): void {
    const settledOn = new Map<RuleId, Project>();
    for (let round = 0; round < MOST_ROUNDS; round++) {
      for (const rule of rules) {
        const { project } = this.current;
        if (settledOn.get(rule) === project) continue;
        settledOn.set(rule, project);
        this.applyRule(rule);
      }
    }
  }

  private applyRule(rule: RuleId): void {
    const rewrites = RULES[rule](this.current.project);
    const refused: Verdict[] = rewrites
      .filter(({ ways }) => ways.length === 0)
      .map((rewrite) => ({ rule, rewrite, obstacle: rewrite.obstacle ?? "" }));
    let accepted: Choice[] = [];
    let best = this.current;
    const tryWith = (choices: readonly Choice[]): Bytes | undefined => {
      const all = [...choices, ...accepted];
      const result = this.attempt(all, COSMETIC.has(rule));
      if (typeof result === "string") return result;
      [accepted, best] = [all, result];
      return undefined;
    };
    // All at once is one evaluation, and usually passes. The later half goes first, since order is what couples them.
    const settle = (group: readonly Rewrite[]): void => {
      const [first] = group;
      if (!first) return;
      const obstacle = tryWith(group.map((rewrite) => ({ rewrite, edits: rewrite.ways[0] ?? [] })));
      if (obstacle === undefined) return;
      if (group.length > 1) return [group.slice(group.length >> 1), group.slice(0, group.length >> 1)].forEach(settle);
      if (first.ways.slice(1).some((edits) => tryWith([{ rewrite: first, edits }]) === undefined)) return;
      refused.push({ rule, rewrite: first, obstacle });
    };
    settle(rewrites.filter(({ ways }) => ways.length > 0));
    this.made.push(...accepted.map(({ rewrite }) => ({ rule, rewrite })));
    this.leftOut.set(rule, refused);
    this.current = best;
  }

  /** The project with these rewrites, or what is wrong with it. */
  private attempt(choices: readonly Choice[], isCosmetic: boolean): Evaluated | Bytes {
    const edited = applyEdits(choices.flatMap(({ edits }) => edits));
    if (!edited) return "it overlaps another rewrite";
    return this.check(
      edited,
      choices.map(({ rewrite }) => rewrite),
      isCosmetic,
    );
  }

  check(edited: ReadonlyMap<Bytes, Bytes>, rewrites: readonly Rewrite[], isCosmetic: boolean): Evaluated | Bytes {
    const { current, trials } = this;
    const trial = trials.run(new Map([...current.texts, ...edited]));
    const harm = harmOf(current, trial, rewrites);
    if (harm !== undefined || !isEvaluated(trial)) return harm ?? "";
    const remaining = new Set(trial.project.evaluation.repaired.repairs.map(identityOf));
    if (rewrites.some(({ repairs = [] }) => repairs.some((repair) => remaining.has(identityOf(repair))))) {
      return "the edit would not cure the fault";
    }
    if (isCosmetic || !this.asksOtherBuildTypes) return trial;
    return harmUnderOtherBuildTypes(trials, current, trial, rewrites) ?? trial;
  }
}

function harmUnderOtherBuildTypes(
  trials: Trials,
  before: Trial,
  after: Trial,
  rewrites: readonly Rewrite[],
): Bytes | undefined {
  for (const type of STANDARD_BUILD_TYPES.filter((other) => other !== before.graph?.project.buildType)) {
    const harm = harmOf(trials.underBuildType(before.texts, type), trials.underBuildType(after.texts, type), rewrites);
    if (harm !== undefined) return `in a ${type} build, ${harm}`;
  }
  return undefined;
}

function harmOf(before: Outcome, after: Outcome, rewrites: readonly Rewrite[]): Bytes | undefined {
  if (!before.graph) return undefined;
  const error =
    after.errors.find(({ id }) => !before.errors.some((known) => known.id === id)) ??
    after.errors[before.errors.length];
  if (error || !after.graph) return `the project would fail: ${(error ?? after.errors[0])?.message}`;
  const part = firstDifference(
    before.graph,
    after.graph,
    rewrites.flatMap(({ allowance }) => allowance ?? []),
  );
  return part && `it would change ${part}`;
}
