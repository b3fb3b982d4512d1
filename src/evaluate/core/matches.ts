import type { Interpreter } from "./interpreter.js";

/** Sets CMAKE_MATCH_<n> and CMAKE_MATCH_COUNT from a match, or clears them. Says whether there was one. */
export function storeMatches({ variables }: Interpreter, match: readonly (string | undefined)[] | null): boolean {
  const previous = variables.getNormal("CMAKE_MATCH_COUNT");
  if (previous !== undefined) {
    for (let group = 0; group <= Math.min(Number(previous), 9); group++) {
      if (variables.getNormal(`CMAKE_MATCH_${group}`)) variables.set(`CMAKE_MATCH_${group}`, "");
    }
    variables.set("CMAKE_MATCH_COUNT", "0");
  }
  if (!match) return false;
  match.forEach((text, group) => text && variables.set(`CMAKE_MATCH_${group}`, text));
  const highest = match.findLastIndex(Boolean);
  variables.set("CMAKE_MATCH_COUNT", highest < 0 ? "" : String(highest));
  return true;
}
