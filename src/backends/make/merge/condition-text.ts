// Conditions on the switches, as make reads them and as people do.
import type { Alternatives, Condition, Requirement } from "../../../ir/conditions.js";
import { ANY_PREFIX, type Switch } from "../../../ir/switches.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";

/** Keeps a switch's variable apart from one of ours with the same name, until ours has been renamed. */
export const SWITCH_MARK = "\u0110";

const MOST_PATTERNS = 6;

export function switchValue({ name }: Pick<Switch, "name">): string {
  return `$(${SWITCH_MARK}${name})`;
}

/** Whether `subject` is one of the `patterns`; with several switches, their values joined by colons. */
interface Match {
  readonly subject: string;
  readonly patterns: readonly Bytes[];
  readonly isNegated: boolean;
  /** For a single switch, the values that are not among the patterns. */
  readonly others: readonly Bytes[];
}

export class ConditionText {
  constructor(readonly switches: readonly Switch[]) {}

  /** The opening line of a conditional block. */
  test({ alternatives, isNegated }: Condition): string {
    const match = this.match(alternatives, true);
    if (!match) return `${isNegated ? "ifeq" : "ifneq"} (${this.expression(alternatives)},)`;
    const isWanted = match.isNegated === isNegated;
    const [other, ...more] = match.others;
    if (match.patterns.length === 1 && !isWanted && other && other !== ANY_PREFIX && more.length === 0)
      return `ifeq (${match.subject},${other})`;
    if (match.patterns.length === 1)
      return `${isWanted ? "ifeq" : "ifneq"} (${match.subject},${match.patterns.join()})`;
    return `${isWanted ? "ifneq" : "ifeq"} (${filter(match)},)`;
  }

  /** `then` where the condition holds, and `otherwise` elsewhere. */
  choose({ alternatives, isNegated }: Condition, then: string, otherwise = ""): string {
    const match = this.match(alternatives, false);
    const [yes, no] = isNegated === (match?.isNegated ?? false) ? [then, otherwise] : [otherwise, then];
    return `$(if ${match ? filter(match) : this.expression(alternatives)},${yes}${no && `,${no}`})`;
  }

  /** For messages: `A=ON with B=OFF`. */
  describe(all: readonly Requirement[]): string {
    const settings = all.map(({ switch: index, values }) => {
      const { name, kind, values: names } = this.switchAt(index);
      const shown = kind === "prefix" ? "PREFIX" : kind === "depth" ? "LIBDIR" : name;
      const isKnown = shown === name && values.length === 1 && names[values[0] ?? 0] !== ANY_PREFIX;
      return `${shown}=${isKnown ? names[values[0] ?? 0] : switchValue({ name: shown })}`;
    });
    return settings.join(" with ");
  }

  /** A name that hints at the condition: that of its first switch, with the value it asks for. */
  name({ alternatives, isNegated }: Condition): string {
    const { switch: index = 0, values = [] } = alternatives[0]?.[0] ?? {};
    const { name, values: names } = this.switchAt(index);
    return `${isNegated ? "NOT_" : ""}${name}_${names[values[0] ?? 0]}`.replace(/\W/g, "_");
  }

  /** Expands to something when an alternative is met, and to nothing otherwise. */
  private expression(alternatives: Alternatives): string {
    const join = (operator: string, terms: readonly string[]): string =>
      terms.length === 1 ? terms.join("") : `$(${operator} ${terms.join(",")})`;
    const term = (all: readonly Requirement[]): string => {
      const match = this.match([all], false);
      if (!match)
        return join(
          "and",
          all.map((requirement) => term([requirement])),
        );
      return match.isNegated ? `$(if ${filter(match)},,yes)` : filter(match);
    };
    return join("or", alternatives.map(term));
  }

  /** Always found for a single switch. `mayBeEmpty` allows the one pattern "", which only ifeq can test. */
  private match(alternatives: Alternatives, mayBeEmpty: boolean): Match | undefined {
    const indexes = unique(alternatives.flat().map((requirement) => requirement.switch)).sort((a, b) => a - b);
    const subject = indexes.map((index) => switchValue(this.switchAt(index))).join(":");
    const valuesOf = (all: readonly Requirement[], index: number): Bytes[] => {
      const required = all.find((requirement) => requirement.switch === index)?.values;
      return this.switchAt(index).values.filter((_, value) => required?.includes(value) ?? true);
    };
    const [only, ...more] = indexes;
    if (only !== undefined && more.length === 0) {
      const wanted = unique(alternatives.flatMap((all) => valuesOf(all, only)));
      const unwanted = this.switchAt(only).values.filter((value) => !wanted.includes(value));
      const canList = (values: readonly Bytes[]): boolean =>
        !values.includes(ANY_PREFIX) && (!values.includes("") || (mayBeEmpty && values.length === 1));
      const isNegated = !canList(wanted) || (canList(unwanted) && unwanted.length < wanted.length);
      return { subject, patterns: isNegated ? unwanted : wanted, others: isNegated ? wanted : unwanted, isNegated };
    }
    if (alternatives.length > MOST_PATTERNS || indexes.length > 8) return undefined;
    const rows = alternatives.flatMap((all) =>
      indexes.reduce<Bytes[][]>(
        (starts, index) => starts.flatMap((start) => valuesOf(all, index).map((value) => [...start, value])),
        [[]],
      ),
    );
    const patterns = unique(rows.map((row) => row.join(":")));
    const isListable =
      patterns.length <= MOST_PATTERNS && !rows.flat().some((value) => value === ANY_PREFIX || value.includes("%"));
    return isListable ? { subject, patterns, others: [], isNegated: false } : undefined;
  }

  private switchAt(index: number): Switch {
    const found = this.switches[index];
    if (!found) throw new Error(`there is no switch ${index}`);
    return found;
  }
}

function filter({ patterns, subject }: Match): string {
  return `$(filter ${patterns.join(" ")},${subject})`;
}
