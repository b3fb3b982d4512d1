// CMake gives each compile option once, at its first place. For one that depends on a check, the answer decides that.
import { CHECKS } from "../../model/probes.js";
import { hasMarks, readMarkedFlag } from "../../support/answer-marks.js";
import type { Bytes } from "../../support/bytes.js";
import { groupBy } from "../../support/collections.js";
import type { TargetView } from "./view.js";

/** A marked option that another spells too is needless after a plain one, and otherwise an assumption. */
export function withoutMarkedTwins<Item extends { readonly value: Bytes }>(view: TargetView, items: Item[]): Item[] {
  if (!items.some(({ value }) => hasMarks(value))) return items;
  const spellings = groupBy(items, ({ value }) => readMarkedFlag(value)?.flag ?? value);
  return items.flatMap((item) => {
    const marked = readMarkedFlag(item.value);
    const twins = spellings.get(marked?.flag ?? item.value) ?? [];
    if (!marked || twins.every(({ value }) => value === item.value)) return item;
    if (twins[0]?.value === marked.flag) return [];
    const check = view.resolution.model.state(CHECKS).find(({ name }) => name === marked.check);
    if (check) check.steers = true;
    return check?.answer === "yes" ? { ...item, value: marked.flag } : [];
  });
}
