// Reads which symbols an object file offers and needs, as far as it takes to see that links can be shared.
import { type Bytes, toBuffer } from "../../support/bytes.js";

const ELF64_LITTLE_ENDIAN = "\x7fELF\x02\x01";
const [SYMBOL_TABLE, SYMBOL_SIZE, SECTION_SIZE] = [2, 24, 64];

/** The symbols that an object needs, if it offers `main` and nothing else. Undefined for any other file. */
export function needsOfLoneMain(object: Bytes): Bytes[] | undefined {
  try {
    const symbols = object.startsWith(ELF64_LITTLE_ENDIAN) ? globalSymbols(object) : [];
    const offered = symbols.filter(({ isDefined }) => isDefined).map(({ name }) => name);
    return offered.join() === "main" ? symbols.flatMap(({ name, isDefined }) => (isDefined ? [] : name)) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function globalSymbols(object: Bytes): { name: Bytes; isDefined: boolean }[] {
  const data = toBuffer(object);
  const wide = (at: number): number => Number(data.readBigUInt64LE(at));
  const sections = Array.from({ length: data.readUInt16LE(60) }, (_, index) => wide(40) + index * SECTION_SIZE);
  const table = sections.find((section) => data.readUInt32LE(section + 4) === SYMBOL_TABLE);
  if (table === undefined) return [];
  const names = wide((sections[data.readUInt32LE(table + 40)] ?? -1) + 24);
  const [start, count, firstGlobal] = [wide(table + 24), wide(table + 32) / SYMBOL_SIZE, data.readUInt32LE(table + 44)];
  return Array.from({ length: count - firstGlobal }, (_, index) => {
    const symbol = start + (firstGlobal + index) * SYMBOL_SIZE;
    const name = names + data.readUInt32LE(symbol);
    return { name: object.slice(name, object.indexOf("\0", name)), isDefined: data.readUInt16LE(symbol + 6) !== 0 };
  });
}
