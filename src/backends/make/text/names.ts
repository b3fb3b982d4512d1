import type { Bytes } from "../../../support/bytes.js";

/** Hands out names that are safe in make and as file names, each once. */
export class Names {
  /** In lower case, because some become file names and macOS ignores case. */
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string>) {
    this.taken = new Set([...reserved].map((name) => name.toLowerCase()));
  }

  isFree(name: Bytes): boolean {
    return !this.taken.has(safeName(name).toLowerCase());
  }

  /** `stem + suffix`, or the nearest that is free. */
  claim(stem: Bytes, suffix = ""): string {
    const safe = safeName(stem);
    let name = safe + suffix;
    for (let count = 2; this.taken.has(name.toLowerCase()); count++) name = `${safe}_${count}${suffix}`;
    this.taken.add(name.toLowerCase());
    return name;
  }
}

export function safeName(text: Bytes): string {
  return text.replace(/[^\w.+-]+/g, "_").replace(/^[.+-]/, "_");
}
