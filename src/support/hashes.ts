import { createHash } from "node:crypto";
import type { Bytes } from "./bytes.js";

/** As CMake spells them. */
export const HASH_NAMES: readonly string[] = [
  ...["MD5", "SHA1", "SHA224", "SHA256", "SHA384", "SHA512"],
  ...["SHA3_224", "SHA3_256", "SHA3_384", "SHA3_512"],
];

/** In lower-case hexadecimal. */
export function hashOf(name: string, content: Bytes): string {
  return createHash(name.toLowerCase().replace("_", "-")).update(content, "latin1").digest("hex");
}
