// The policies that change what a script does.
import type { Bytes } from "../../support/bytes.js";
import { compareVersions } from "../../support/values.js";

/** Each with the version that brought it. */
const INTRODUCED = {
  CMP0007: "2.6", // list() sees empty items
  CMP0009: "2.6.2", // file(GLOB_RECURSE) follows no links
  CMP0012: "2.8", // if() knows TRUE and ON
  CMP0054: "3.1", // if() takes a quoted word as text
  CMP0124: "3.21", // foreach() unsets its variable
  CMP0159: "3.29", // file(STRINGS REGEX) sets CMAKE_MATCH_<n>
  CMP0186: "4.1", // ^ matches only at the start
};

export type Policy = keyof typeof INTRODUCED;

export class Policies {
  constructor(
    private readonly cmakeVersion: Bytes,
    /** CMake 4 has no behaviour older than that of 3.5. */
    private readonly asked: Bytes = compareVersions(cmakeVersion, "4") >= 0 ? "3.5" : "0",
    private readonly chosen: ReadonlyMap<Bytes, boolean> = new Map(),
  ) {}

  isNew(policy: Policy): boolean {
    const isAskedFor = compareVersions(this.asked, INTRODUCED[policy]) >= 0;
    return this.exists(policy) === true && (this.chosen.get(policy) ?? isAskedFor);
  }

  /** Undefined for a policy that scripts do not depend on. */
  exists(policy: Bytes): boolean | undefined {
    if (!Object.hasOwn(INTRODUCED, policy)) return undefined;
    return compareVersions(this.cmakeVersion, INTRODUCED[policy as Policy]) >= 0;
  }

  /** A version, or a range `min...max`. */
  forVersion(range: Bytes): Policies {
    const version = range.split("...").at(-1) ?? range;
    const floor = new Policies(this.cmakeVersion).asked;
    return new Policies(this.cmakeVersion, compareVersions(version, floor) > 0 ? version : floor);
  }

  with(policy: Bytes, isNew: boolean): Policies {
    return new Policies(this.cmakeVersion, this.asked, new Map([...this.chosen, [policy, isNew]]));
  }
}
