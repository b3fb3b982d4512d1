import type { Bytes } from "../bytes.js";

/**
 * A CMake regular expression as one for awk that matches the same texts. It is meant for `awk -v`, which reads
 * backslash escapes once more, so that a newline can be written without one.
 */
export function toAwkRegex(pattern: Bytes): Bytes {
  const translated = pattern.replace(
    /\\([^])|\[(\^?)(\]?[^\]]*)\]|[{}\]]|(?<=^|[(|])(?=$|[|)])/g,
    (token, escaped?: string, negated?: string, members?: string) => {
      if (members !== undefined) return `[${negated}${setMembers(members)}]`;
      // Not every awk takes an empty alternative.
      return token === "" ? "\x01?" : literal(escaped ?? token);
    },
  );
  return translated
    .replaceAll("\\", "\\\\")
    .replaceAll("\n", "\\n")
    .replaceAll("\r", "\\r")
    .replaceAll("\x01", "\\001");
}

function literal(char: string): Bytes {
  if (/[\\^[\]]/.test(char)) return `\\${char}`;
  return /[$.*+?(){}|]/.test(char) ? `[${char}]` : char;
}

/** In CMake's sets a backslash is itself, and [: starts no class. */
function setMembers(members: Bytes): Bytes {
  const escaped = members.replaceAll("\\", "\\\\");
  if (!/\[[:.=]/.test(escaped)) return escaped;
  return escaped.replace(/\[(?=[:.=])/g, "").replace(/-?$/, "[$&");
}
