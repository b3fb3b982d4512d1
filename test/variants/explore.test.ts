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

test("switches that all interact are followed for as long as they surprise", () => {
  const truth = (choice: Choice) => choice.slice(0, 7).filter(Boolean).length % 2 === 1;
  const { condition, limits } = learn(11, truth);
  expect(limits).toEqual([]);
  expect(everyChoice(11).filter((choice) => holds(condition, choice) !== truth(choice))).toEqual([]);
});

test("a group too large to try is accepted only as far as it was evaluated", () => {
  const { accepts } = learn(10, (choice) => choice.filter(Boolean).length === 10, [[...Array(10).keys()]]);
  expect(everyChoice(10).filter(accepts)).toHaveLength(1 + 10 + 45);
});
