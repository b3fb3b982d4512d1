import type { Bytes } from "../../../support/bytes.js";

const DYNAMIC_SECTION = 6;
const SONAME_TAG = 14;

/** Whether the content is an ELF shared library that records a soname. */
export function hasElfSoname(content: Bytes): boolean {
  if (!content.startsWith("\x7fELF")) return false;
  const word = content[4] === "\x02" ? 8 : 4;
  const numberAt = (offset: number, size: number): number => {
    const bytes = [...content.slice(offset, offset + size)].map((byte) => byte.charCodeAt(0));
    return (content[5] === "\x01" ? bytes.reverse() : bytes).reduce((value, byte) => value * 256 + byte, 0);
  };
  const sections = numberAt(24 + 2 * word, word);
  const [sectionSize, sectionCount] = [numberAt(34 + 3 * word, 2), numberAt(36 + 3 * word, 2)];
  for (let index = 0; index < sectionCount; index++) {
    const section = sections + index * sectionSize;
    if (numberAt(section + 4, 4) !== DYNAMIC_SECTION) continue;
    const start = numberAt(section + 8 + 2 * word, word);
    const end = Math.min(content.length, start + numberAt(section + 8 + 3 * word, word));
    for (let at = start; at < end; at += 2 * word) if (numberAt(at, word) === SONAME_TAG) return true;
  }
  return false;
}
