import type { Text } from "../../ir/text.js";
import type { Origin } from "../../support/source.js";

/** Calls `visit` for every string in a part of the graph, with the origin of the nearest node that has one. */
export function forEachText(node: unknown, visit: (text: Text, origin?: Origin) => void, origin?: Origin): void {
  if (typeof node === "string") visit(node, origin);
  else if (typeof node !== "object" || node === null) return;
  else if (Array.isArray(node)) for (let at = 0; at < node.length; at++) forEachText(node[at], visit, origin);
  else if (node instanceof Map) for (const item of node.values()) forEachText(item, visit, origin);
  else {
    const fields = node as { readonly origin?: Origin } & Readonly<Record<string, unknown>>;
    const nearest = fields.origin ?? origin;
    for (const key in fields) if (key !== "origin" && key !== "via") forEachText(fields[key], visit, nearest);
  }
}
