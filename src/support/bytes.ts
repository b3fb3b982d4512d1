/**
 * A string with one character (0 to 255) for each byte. CMake counts, slices and preserves bytes, so every
 * value, path and file content inside the tool is one of these. Only the edges convert.
 */
export type Bytes = string;

export const UTF8_MARK: Bytes = "\xef\xbb\xbf";

const NOT_ASCII = /[^\x00-\x7f]/;

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

/** @internal */
export function toBuffer(bytes: Bytes): Buffer {
  return Buffer.from(bytes, "latin1");
}

/** @internal */
export function fromBuffer(buffer: Buffer): Bytes {
  return buffer.toString("latin1");
}

/** The UTF-8 bytes of an ordinary JavaScript string, such as a command-line argument. */
export function fromUnicode(text: string): Bytes {
  return isAscii(text) ? text : fromBuffer(Buffer.from(text, "utf8"));
}

export function isUtf8(bytes: Bytes): boolean {
  return isAscii(bytes) || fromUnicode(toBuffer(bytes).toString("utf8")) === bytes;
}

/** For people and for JSON: read as UTF-8 where that is valid, and as Latin-1 otherwise. */
export function toUnicode(bytes: Bytes): string {
  return !isAscii(bytes) && isUtf8(bytes) ? toBuffer(bytes).toString("utf8") : bytes;
}

// JavaScript's own case mapping would also change Latin-1 letters, and so break UTF-8 sequences.
export function upperCase(bytes: Bytes): Bytes {
  return isAscii(bytes) ? bytes.toUpperCase() : bytes.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

export function lowerCase(bytes: Bytes): Bytes {
  return isAscii(bytes) ? bytes.toLowerCase() : bytes.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** JavaScript's trim() would also take byte 0xA0, the tail of many UTF-8 sequences. */
export function trim(bytes: Bytes): Bytes {
  let start = 0;
  while (start < bytes.length && isSpace(bytes.charCodeAt(start))) start++;
  return trimEnd(bytes.slice(start));
}

export function trimEnd(bytes: Bytes): Bytes {
  let end = bytes.length;
  while (end > 0 && isSpace(bytes.charCodeAt(end - 1))) end--;
  return bytes.slice(0, end);
}

function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

export function compareBytes(a: Bytes, b: Bytes): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
