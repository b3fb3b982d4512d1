import { showText, type Text } from "../../ir/text.js";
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

/** For each text of which `holds` is true, calls `report` with the start of the first line of which it is. */
export function forEachLineThat(
  node: unknown,
  holds: (text: Text) => boolean,
  report: (line: string, origin?: Origin) => void,
): void {
  forEachText(node, (text, origin) => {
    if (holds(text)) report(showText((text.split("\n").find(holds) ?? "").slice(0, 300)), origin);
  });
}
