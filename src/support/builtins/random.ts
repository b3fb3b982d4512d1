import type { Bytes } from "../bytes.js";

/** The alphabet of string(RANDOM), in CMake's order. */
export const ALPHANUMERICS = "qwertyuiopasdfghjklzxcvbnmQWERTYUIOPASDFGHJKLZXCVBNM0123456789";

const MODULUS = 2 ** 31 - 1;

/** The sequence of glibc's rand(), so that a project which gives a seed gets the strings it gets from CMake. */
export class Random {
  private readonly recent: number[] = [];

  constructor(seed: number) {
    for (
      let value = seed | 0 || 1;
      this.recent.length < 31;
      value = (((16807 * value) % MODULUS) + MODULUS) % MODULUS
    ) {
      this.recent.push(value);
    }
    this.recent.push(...this.recent.splice(0, 3));
    for (let discarded = 0; discarded < 310; discarded++) this.next();
  }

  text(length: number, alphabet: Bytes): Bytes {
    return Array.from({ length }, () => alphabet[Math.floor((alphabet.length * this.next()) / 2 ** 31)]).join("");
  }

  private next(): number {
    const value = ((this.recent.at(-3) ?? 0) + (this.recent.shift() ?? 0)) >>> 0;
    this.recent.push(value);
    return value >>> 1;
  }
}
