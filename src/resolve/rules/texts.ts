import type { Text } from "../../ir/text.js";
import type { Origin } from "../../support/source.js";

/** Calls `visit` for every string in a part of the graph, with the origin of the nearest node that has one. */
export function forEachText(node: unknown, visit: (text: Text, origin?: Origin) => void, origin?: Origin): void {
  if (typeof node === "string") visit(node, origin);
  else if (Array.isArray(node) || node instanceof Map)
    for (const item of node.values()) forEachText(item, visit, origin);
  else if (typeof node === "object" && node !== null) {
    const fields = node as { readonly origin?: Origin } & Readonly<Record<string, unknown>>;
    for (const key in fields)
      if (key !== "origin" && key !== "via") forEachText(fields[key], visit, fields.origin ?? origin);
  }
}
