import type { Bytes } from "../bytes.js";

/** Drops each $<...>, and then the empty items of the list. One that is never closed stays. */
export function stripGeneratorExpressions(text: Bytes): Bytes {
  let kept = "";
  let keepFrom = 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/\$<|>/g)) {
    if (token === "$<") {
      if (depth++ > 0) continue;
      kept += text.slice(keepFrom, index);
      keepFrom = index;
    } else if (depth > 0 && --depth === 0) keepFrom = index + 1;
  }
  return (kept + text.slice(keepFrom)).split(";").filter(Boolean).join(";");
}
