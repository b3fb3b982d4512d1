import { createHash } from "node:crypto";
import { type Bytes, fromBuffer } from "../bytes.js";

/** As CMake spells them. */
export const HASH_NAMES: readonly string[] = [
  ...["MD5", "SHA1", "SHA224", "SHA256", "SHA384", "SHA512"],
  ...["SHA3_224", "SHA3_256", "SHA3_384", "SHA3_512"],
];

/** In lower-case hexadecimal. */
export function hashOf(name: string, content: Bytes): string {
  return createHash(name.toLowerCase().replace("_", "-")).update(content, "latin1").digest("hex");
}

/** The name-based UUID of RFC 4122; undefined when `namespace` is not a UUID. */
export function nameBasedUuid(namespace: Bytes, name: Bytes, type: "MD5" | "SHA1"): string | undefined {
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(namespace)) return undefined;
  const hash = hashOf(type, fromBuffer(Buffer.from(namespace.replaceAll("-", ""), "hex")) + name);
  const variant = (8 + (Number.parseInt(hash.charAt(16), 16) & 3)).toString(16);
  const version = type === "MD5" ? "3" : "5";
  return [
    hash.slice(0, 8),
    hash.slice(8, 12),
    version + hash.slice(13, 16),
    variant + hash.slice(17, 20),
    hash.slice(20, 32),
  ].join("-");
}
