import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Directory } from "./directory.js";

/** A value with the command that gave it. */
export interface Traced {
  readonly value: Bytes;
  readonly origin: Origin;
  /** Where the target names in it are looked up, when a command of another directory gave it. */
  readonly from?: Directory;
}

/**
 * The properties of a target, directory, source, test or the whole project. A value is kept as the entries
 * that were appended to it, so a flag can be traced to its line. One entry may hold a whole list.
 */
export class Properties {
  private readonly values = new Map<Bytes, Traced[]>();

  /** `entryLists` matches the properties in which an empty value stays as an item when more is appended. */
  constructor(private readonly entryLists?: RegExp) {}

  get isEmpty(): boolean {
    return this.values.size === 0;
  }

  has(name: Bytes): boolean {
    return this.values.has(name);
  }

  get(name: Bytes): Bytes | undefined {
    const entries = this.values.get(name);
    return entries?.length === 1 ? entries[0]?.value : entries?.map((entry) => entry.value).join(";");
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
  append(name: Bytes, value: Bytes, origin: Origin, from?: Directory): void {
    if (value === "") return;
    const entries = this.values.get(name);
    if (entries && (entries[0]?.value !== "" || this.entryLists?.test(name))) entries.push({ value, origin, from });
    else this.values.set(name, [{ value, origin, from }]);
  }

  /** Takes over another owner's entries, with their origins. */
  inherit(name: Bytes, owner: Properties, ownersName = name): void {
    if (owner.has(ownersName)) this.values.set(name, [...owner.entries(ownersName)]);
  }

  prepend(name: Bytes, value: Bytes, origin: Origin): void {
    if (value === "") return;
    this.values.set(name, [{ value, origin }, ...this.entries(name).filter((entry) => entry.value !== "")]);
  }

  appendString(name: Bytes, value: Bytes, origin: Origin): void {
    if (value !== "") this.set(name, (this.get(name) ?? "") + value, origin);
  }
}
