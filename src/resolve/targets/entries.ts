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

/** The items of one entry of the property `name` of `owner`. */
export function itemsOf(entry: Traced, owner: Target, name: Bytes, context: GenexContext): readonly Bytes[] {
  if (!hasGenex(entry.value)) return splitList(entry.value);
  const property = { target: owner, name, parent: context.property };
  const own = { ...context, origin: entry.origin, current: owner, property };
  // Below another property the answer may be cut short by a cycle, and the asker wants to see what was touched.
  if (context.property || context.seen) return splitList(evaluateGenex(entry.value, own));

  const known = context.resolution.state(CONSTANT_ITEMS)[context.libraries ?? "other"];
  const constant = known.get(entry);
  if (constant) return constant;
  const seen = new GenexObservations();
  const items = splitList(evaluateGenex(entry.value, { ...own, seen }));
  const isSensitive = seen.head || seen.language || seen.linkLanguage || seen.mentioned.size > 0;
  if (!isSensitive && !DEPENDS_ON_DIRECTORY.test(entry.value)) known.set(entry, items);
  return items;
}
