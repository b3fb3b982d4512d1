// Conditions on the switches, as make reads them and as people do.
import type { Condition, Requirement } from "../../../ir/conditions.js";
import { ANY_PREFIX, type Switch } from "../../../ir/switches.js";
import type { Bytes } from "../../../support/bytes.js";

/** Keeps a switch's variable apart from one of ours with the same name, until ours has been renamed. */
export const SWITCH_MARK = "\u0110";

export function switchValue({ name }: Switch): string {
  return `$(${SWITCH_MARK}${name})`;
}

export class ConditionText {
  constructor(private readonly switches: readonly Switch[]) {}

  /** The opening line of a conditional block. */
  test(condition: Condition): string {
    const [all = [], ...others] = condition;
    const parts = all.map((requirement) => this.read(requirement));
    const [first] = parts;
    if (others.length === 0 && first && parts.length === 1) {
      if (first.wanted.length === 1 && first.wanted[0] !== ANY_PREFIX)
        return `ifeq (${first.value},${first.wanted[0]})`;
      if (first.unwanted.length === 1 && first.unwanted[0] !== ANY_PREFIX)
        return `ifneq (${first.value},${first.unwanted[0]})`;
      if (first.wanted.some(isOpen)) return `ifeq (${filter(first.unwanted, first.value)},)`;
    }
    if (others.length === 0 && parts.every(({ wanted }) => wanted.length === 1 && !wanted.some(isOpen))) {
      return `ifeq (${parts.map(({ value }) => value).join(" ")},${parts.map(({ wanted }) => wanted[0]).join(" ")})`;
    }
    return `ifneq (${this.expression(condition)},)`;
  }

  /** `then` where the condition holds, and `otherwise` elsewhere. */
  choose(condition: Condition, then: string, otherwise = ""): string {
    const [[requirement, ...more] = [], ...others] = condition;
    const part = requirement && more.length + others.length === 0 ? this.read(requirement) : undefined;
    const isTurned =
      part !== undefined &&
      (part.wanted.some(isOpen) ||
        (otherwise !== "" && !part.unwanted.some(isOpen) && part.unwanted.length < part.wanted.length));
    const [test, yes, no] = isTurned
      ? [filter(part.unwanted, part.value), otherwise, then]
      : [this.expression(condition), then, otherwise];
    return `$(if ${test},${yes}${no && `,${no}`})`;
  }

  /** For messages: `A=ON with B=OFF`. */
  describe(all: readonly Requirement[]): string {
    return all
      .map((requirement) => {
        const { name = "", kind } = this.switches[requirement.switch] ?? {};
        const shown = kind === "prefix" ? "PREFIX" : kind === "depth" ? "LIBDIR" : name;
        return `${shown}=$(${SWITCH_MARK}${shown})`;
      })
      .join(" with ");
  }

  /** Expands to something when the condition holds, and to nothing otherwise. */
  private expression(condition: Condition): string {
    const join = (operator: string, terms: readonly string[]): string =>
      terms.length === 1 ? terms.join("") : `$(${operator} ${terms.join(",")})`;
    const term = (requirement: Requirement): string => {
      const { value, wanted, unwanted } = this.read(requirement);
      return wanted.some(isOpen) ? `$(if ${filter(unwanted, value)},,yes)` : filter(wanted, value);
    };
    return join(
      "or",
      condition.map((all) => join("and", all.map(term))),
    );
  }

  private read({ switch: index, values }: Requirement): { value: string; wanted: Bytes[]; unwanted: Bytes[] } {
    const described = this.switches[index];
    if (!described) throw new Error(`there is no switch ${index}`);
    return {
      value: switchValue(described),
      wanted: described.values.filter((_, at) => values.includes(at)),
      unwanted: described.values.filter((_, at) => !values.includes(at)),
    };
  }
}

/** A value that $(filter) cannot ask for, so that a test must rule out the others. */
function isOpen(value: Bytes): boolean {
  return value === "" || value === ANY_PREFIX;
}

function filter(values: readonly Bytes[], subject: string): string {
  return `$(filter ${values.join(" ")},${subject})`;
}
