// Property entries with their generator expressions evaluated.
import type { Slot } from "../../model/model.js";
import type { Traced } from "../../model/properties.js";
import type { Target } from "../../model/target.js";
import type { Bytes } from "../../support/bytes.js";
import { splitList } from "../../support/values.js";
import { hasGenex } from "../../syntax/parse-genex.js";
import { type GenexContext, GenexObservations } from "../genex/context.js";
import { evaluateGenex } from "../genex/evaluate.js";

/** Most entries give the same items to every consumer, and a large project asks for each many times. */
const CONSTANT_ITEMS: Slot<Record<"compile" | "link" | "other", Map<Traced, readonly Bytes[]>>> = {
  create: () => ({ compile: new Map(), link: new Map(), other: new Map() }),
};

const DEPENDS_ON_DIRECTORY = /EXISTS:|\$<CONFIG/;

/** Whether `itemsOf` has found that the entry gives every consumer the same. */
export function isConstant(entry: Traced, { resolution, libraries }: GenexContext): boolean {
  return !hasGenex(entry.value) || resolution.state(CONSTANT_ITEMS)[libraries ?? "other"].has(entry);
}

/** The items of one entry of the property `name` of `owner`. */
export function itemsOf(entry: Traced, owner: Target, name: Bytes, context: GenexContext): readonly Bytes[] {
  if (!hasGenex(entry.value)) return splitList(entry.value);
  const evaluate = (seen: GenexObservations | undefined): Bytes[] => {
    const property = { target: owner, name, parent: context.property };
    return splitList(evaluateGenex(entry.value, { ...context, origin: entry.origin, current: owner, property, seen }));
  };
  // Below another property the answer may be cut short by a cycle, and the asker wants to see what was touched.
  if (context.property || context.seen) return evaluate(context.seen);

  const known = context.resolution.state(CONSTANT_ITEMS)[context.libraries ?? "other"];
  const constant = known.get(entry);
  if (constant) return constant;
  const seen = new GenexObservations();
  const items = evaluate(seen);
  const isSensitive = seen.head || seen.language || seen.linkLanguage || seen.mentioned.size > 0;
  if (!isSensitive && !DEPENDS_ON_DIRECTORY.test(entry.value)) known.set(entry, items);
  return items;
}
