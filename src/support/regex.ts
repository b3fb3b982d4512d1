// CMake's regular expressions, which have no {n}, no \d and no lazy repeats, and whose "." takes a newline.
import type { Bytes } from "./bytes.js";
import { getOrCreate } from "./collections.js";
import { fail } from "./diagnostics.js";

const compiled = new Map<Bytes, RegExp>();

export function compileRegex(pattern: Bytes): RegExp {
  return getOrCreate(compiled, pattern, () => {
    try {
      return new RegExp(translate(pattern), "s");
    } catch {
      return fail("bad-regex", `"${pattern}" is not a regular expression`);
    }
  });
}

/** One byte as a JavaScript pattern that means only that byte. */
function literal(char: string): string {
  return /\w/.test(char) ? char : `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

function translate(pattern: Bytes): string {
  return pattern.replace(
    /\\([^])|\[(\^?)(\]?[^\]]*)\]|[{}\]]/g,
    (token, escaped?: string, negated?: string, members?: string) => {
      if (members !== undefined) return `[${negated}${members.replace(/[^-]/g, literal)}]`;
      return literal(escaped ?? token);
    },
  );
}
