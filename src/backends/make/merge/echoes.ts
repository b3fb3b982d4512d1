// A word that only repeats a switch's value, such as -DCONFIG=Debug, needs no condition: it can name the switch.
import { ALWAYS, holds } from "../../../ir/conditions.js";
import type { Switch } from "../../../ir/switches.js";
import { switchValue } from "./condition-text.js";
import type { Merged } from "./merged-tree.js";
import { type Fragment, textOf } from "./pieces.js";

/** A text that stands under exactly one value of one switch. */
interface Case {
  readonly switch: number;
  readonly value: number;
  readonly text: string;
}

export function withoutEchoes(list: readonly Merged[], switches: readonly Switch[]): Merged[] {
  const result: Merged[] = [];
  const cases = list.map((merged) => caseOf(merged, switches));
  for (let start = 0; start < list.length;) {
    let end = start + 1;
    while (cases[start] && cases[end]?.switch === cases[start]?.switch) end++;
    const run = list.slice(start, end);
    result.push(
      ...(run.length > 1
        ? collapse(
            run,
            cases.slice(start, end).filter((one) => one !== undefined),
            switches,
          )
        : run),
    );
    start = end;
  }
  return result;
}

function caseOf({ piece, when, lists }: Merged, switches: readonly Switch[]): Case | undefined {
  const [index, ...others] = new Set(when.alternatives.flat().map((requirement) => requirement.switch));
  const tested = index === undefined || others.length > 0 ? undefined : switches[index];
  const isText = typeof piece === "string" || "identity" in piece;
  if (index === undefined || lists || !isText || (tested?.kind !== "option" && tested?.kind !== "build-type"))
    return undefined;
  const [value, ...more] = [...tested.values.keys()].filter((at) => holds(when, Object.assign([], { [index]: at })));
  return value === undefined || more.length > 0
    ? undefined
    : { switch: index, value, text: typeof piece === "string" ? piece : textOf(piece) };
}

function collapse(run: readonly Merged[], cases: readonly Case[], switches: readonly Switch[]): readonly Merged[] {
  const index = cases[0]?.switch ?? 0;
  const tested = switches[index];
  if (!tested || new Set(cases.map(({ value }) => value)).size < cases.length) return run;
  const valueOf = ({ value }: Case): string => tested.values[value] ?? "";
  const [model] = cases.toSorted((a, b) => valueOf(b).length - valueOf(a).length);
  const parts = model?.text.split(valueOf(model)) ?? [];
  const echoes = cases.filter((one) => parts.join(valueOf(one)) === one.text);
  if (parts.length < 2 || echoes.length < 2) return run;
  const text = parts.join(switchValue(tested));
  const fragment: Fragment = { identity: text, content: text };
  const values = echoes.map(({ value }) => value);
  const when =
    values.length === tested.values.length ? ALWAYS : { alternatives: [[{ switch: index, values }]], isNegated: false };
  const others = run.filter((_, at) => !echoes.some((echo) => echo === cases[at]));
  return [...others, { piece: typeof run[0]?.piece === "string" ? text : fragment, when }];
}
