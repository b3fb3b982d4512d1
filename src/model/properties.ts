import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";

/** A value with the command that gave it. */
export interface Traced {
  readonly value: Bytes;
  readonly origin: Origin;
}

/**
 * The properties of a target, directory, source, test or the whole project. A value is kept as the entries
 * that were appended to it, so a flag can be traced to its line. One entry may hold a whole list.
 */
export class Properties {
  private readonly values = new Map<Bytes, Traced[]>();

  has(name: Bytes): boolean {
    return this.values.has(name);
  }

  get(name: Bytes): Bytes | undefined {
    return this.values
      .get(name)
      ?.map((entry) => entry.value)
      .join(";");
  }

  entries(name: Bytes): readonly Traced[] {
    return this.values.get(name) ?? [];
  }

  names(): Bytes[] {
    return [...this.values.keys()];
  }

  set(name: Bytes, value: Bytes | undefined, origin: Origin): void {
    if (value === undefined) this.values.delete(name);
    else this.values.set(name, [{ value, origin }]);
  }

  /** Appending nothing leaves an unset property unset. */
  append(name: Bytes, value: Bytes, origin: Origin): void {
    if (value === "") return;
    const entries = this.values.get(name);
    if (entries && entries[0]?.value !== "") entries.push({ value, origin });
    else this.set(name, value, origin);
  }

  prepend(name: Bytes, value: Bytes, origin: Origin): void {
    if (value === "") return;
    this.values.set(name, [{ value, origin }, ...this.entries(name).filter((entry) => entry.value !== "")]);
  }

  appendString(name: Bytes, value: Bytes, origin: Origin): void {
    if (value !== "") this.set(name, (this.get(name) ?? "") + value, origin);
  }
}
