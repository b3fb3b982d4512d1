// An option is explored with "unset" as a value of its own whenever that might matter. Mostly it turns out not to.
import { type Choice, keyOfChoice, type Switch } from "../../../ir/switches.js";

export interface Sample {
  readonly choice: Choice;
  /** The same object, or equal text, for equal outcomes. */
  readonly result: unknown;
}

/** Drops "unset" from each option that always behaved, when unset, as with its usual value. */
export function withPlainDefaults(
  switches: readonly Switch[],
  samples: readonly Sample[],
): { switches: Switch[]; choices: Choice[] } {
  let choices = samples.map(({ choice }) => choice);
  const plain = switches.map((option, index) => {
    const usual =
      option.kind === "option" && option.values[0] === "" ? option.values.indexOf(option.usualValue ?? "") : 0;
    if (usual <= 0) return option;
    const merged = choices.map((choice) =>
      choice.map((value, at) => (at !== index || value < usual ? value : value === usual ? 0 : value - 1)),
    );
    const results = new Map(merged.map((choice, at) => [keyOfChoice(choice), samples[at]?.result]));
    if (merged.some((choice, at) => results.get(keyOfChoice(choice)) !== samples[at]?.result)) return option;
    choices = merged;
    return {
      ...option,
      values: [option.usualValue ?? "", ...option.values.slice(1).filter((value) => value !== option.usualValue)],
      usualValue: undefined,
    };
  });
  return { switches: plain, choices };
}
