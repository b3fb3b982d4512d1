import fc from "fast-check";
import { expect, test } from "vitest";
import { type Condition, holds, SampleSpace } from "../../src/ir/conditions.js";
import { type Choice, isWithin, type Limit, type Switch } from "../../src/ir/switches.js";
import { explore } from "../../src/variants/explore.js";

const options = (count: number): Switch[] =>
  Array.from({ length: count }, (_, index) => ({
    name: `O${index}`,
    kind: "option",
    values: ["OFF", "ON"],
    description: "",
  }));

/** Explores a "project" whose only result is whether `truth` holds, and gives what was learned of it. */
function learn(count: number, truth: (choice: Choice) => boolean, groups: number[][] = []) {
  const space = new SampleSpace();
  let wanted = 0n;
  let condition: Condition | undefined;
  const fit = (limits: readonly Limit[]) => {
    const accepted = space.where((choice) => isWithin(limits, choice));
    return space.fit(wanted & accepted, accepted);
  };
  const learner = {
    add(choice: Choice) {
      const sample = space.add(choice);
      if (truth(choice)) wanted |= sample;
      return condition !== undefined && holds(condition, choice) === truth(choice);
    },
    fit: (limits: readonly Limit[]) => void (condition = fit(limits)),
    refuses: () => false,
  };
  const limits = explore({ switches: options(count), evaluate: () => ({ sameAs: [] }), learner, groups: () => groups });
  return { condition: fit(limits), limits, accepts: (choice: Choice) => isWithin(limits, choice) };
}

const everyChoice = (count: number) =>
  Array.from({ length: 2 ** count }, (_, bits) => Array.from({ length: count }, (_, index) => (bits >> index) & 1));

test("any function of a few switches is learned exactly", () => {
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: 32, maxLength: 32 }), (table) => {
      const truth = (choice: Choice) => table[choice.reduce((bits, value, index) => bits | (value << index), 0)]!;
      const { condition } = learn(5, truth);
      expect(everyChoice(5).map((choice) => holds(condition, choice))).toEqual(table);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test("among many switches, a rare condition is found through its group, and a common one without", () => {
  const rare = (choice: Choice) => [0, 1, 2, 3, 4, 5, 6].every((index) => choice[index]);
  const truth = (choice: Choice) => rare(choice) || Boolean(choice[9] && choice[10] && choice[11] && !choice[12]);
  const { condition, limits } = learn(13, truth, [[0, 1, 2, 3, 4, 5, 6]]);
  expect(limits).toEqual([]);
  expect(everyChoice(13).filter((choice) => holds(condition, choice) !== truth(choice))).toEqual([]);
});

test.each([
  ["a group too large to try", (choice: Choice) => choice.every(Boolean), [[...Array(10).keys()]]],
  ["a result that follows no simple rule", (choice: Choice) => choice.filter(Boolean).length % 2 === 1, []],
])("%s is accepted only as far as it was evaluated", (_, truth, groups) => {
  const { condition, accepts } = learn(10, truth, groups);
  const accepted = everyChoice(10).filter(accepts);
  expect(accepted.length).toBeGreaterThan(10);
  expect(accepted.length).toBeLessThan(2 ** 10 / 4);
  expect(accepted.filter((choice) => holds(condition, choice) !== truth(choice))).toEqual([]);
});
