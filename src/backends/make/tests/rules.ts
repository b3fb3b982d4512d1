// The rules that run tests. Those that differ in nothing but their name share a pattern rule.
import { groupBy } from "../../../support/collections.js";
import type { Lowering } from "../lowering.js";
import { fill } from "../text/print.js";
import { assign, rule, type Statement, use } from "../text/syntax.js";

export const LOGS = use("TEST_LOGS");
const FEWEST_IN_A_FAMILY = 3;
/** A longer name is taken from the goal. */
const LONGEST_REPEATED = 16;

export interface TestRecipe {
  /** That of its log. */
  readonly name: string;
  readonly after: readonly string[];
  /** The runner, the test's name and the rest, spelled for make. */
  readonly words: readonly string[];
}

export function testRules({ names, options }: Lowering, tests: readonly TestRecipe[]): Statement[] {
  // A family is named after its members, which an option may change.
  const keyOf = (test: TestRecipe): string =>
    options.keepsOptions || test.after.length > 0 ? test.name : withStem(test).join(" ");
  return [...groupBy(tests, keyOf).values()].flatMap((family): Statement[] => {
    const [first] = family;
    if (!first || family.length < FEWEST_IN_A_FAMILY) return family.map(ownRule);
    const members = family.map(({ name }) => name);
    const list = names.claim(sharedStart(members) || first.name, "_TESTS");
    return [
      assign(list, ":=", members),
      rule([`$(${list}:%=${LOGS}/%)`], { pattern: `${LOGS}/%`, recipe: recipeOf(withStem(first)) }),
    ];
  });
}

function ownRule({ name, after, words }: TestRecipe): Statement {
  const brief = words.map((word, at) => (at === 1 && word === name && name.length > LONGEST_REPEATED ? "$(@F)" : word));
  return rule([`${LOGS}/${name}`], { prerequisites: after.map((one) => `${LOGS}/${one}`), recipe: recipeOf(brief) });
}

function recipeOf([runner = "", ...args]: readonly string[]): string[] {
  return [fill(runner, args, "  ")];
}

/** The words with $* for the test's name, wherever that is neither part of a longer word nor a name of make's. */
function withStem({ name, words }: TestRecipe): string[] {
  const stem = (word: string, at: number): string =>
    /[A-Za-z0-9$(]/.test(word.charAt(at - 1)) || /[A-Za-z0-9]/.test(word.charAt(at + name.length)) ? name : "$*";
  return words.map((word) => word.replaceAll(name, (_, at: number) => stem(word, at)));
}

/** The whole words that all the names begin with. */
function sharedStart(names: readonly string[]): string {
  const [first = [], ...others] = names.map((name) => name.split(/[_.+-]+/));
  const end = first.findIndex((word, at) => others.some((other) => other[at] !== word));
  return first.slice(0, end < 0 ? undefined : end).join("_");
}
