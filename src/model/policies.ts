import type { Bytes } from "../support/bytes.js";
import { compareVersions } from "../support/values.js";

/** The newest CMake whose behaviour this tool implements. */
export const NEWEST_CMAKE_VERSION = "4.3.1";

/** CMake 4 has no old behaviour left for the policies up to this one. */
export const LAST_REMOVED_POLICY = 65;

/** Each release that added policies, with the number of the last one it added. */
// prettier-ignore
const LAST_POLICY_OF_RELEASE: readonly (readonly [string, number])[] = [
  ["2.6.0", 7], ["2.6.1", 8], ["2.6.2", 9], ["2.6.3", 11], ["2.8.0", 14], ["2.8.1", 15], ["2.8.3", 16],
  ["2.8.4", 17], ["2.8.9", 18], ["2.8.11", 20], ["2.8.12", 23], ["3.0", 50], ["3.1", 54], ["3.2", 56],
  ["3.3", 63], ["3.4", 65], ["3.7", 66], ["3.8", 67], ["3.9", 69], ["3.10", 71], ["3.11", 72], ["3.12", 75],
  ["3.13", 81], ["3.14", 88], ["3.15", 94], ["3.16", 97], ["3.17", 102], ["3.18", 108], ["3.19", 114],
  ["3.20", 120], ["3.21", 126], ["3.22", 128], ["3.23", 129], ["3.24", 139], ["3.25", 142], ["3.26", 143],
  ["3.27", 151], ["3.28", 155], ["3.29", 161], ["3.30", 170], ["3.31", 180], ["4.0", 185], ["4.1", 197],
  ["4.2", 204], ["4.3", 210],
];

/** The highest policy number that this version of CMake knows; -1 before there were policies. */
export function lastPolicyOf(version: Bytes): number {
  return LAST_POLICY_OF_RELEASE.findLast(([release]) => compareVersions(release, version) <= 0)?.[1] ?? -1;
}

/** 54 for "CMP0054". */
export function parsePolicyId(id: Bytes): number | undefined {
  return /^CMP\d{4}$/.test(id) ? Number(id.slice(3)) : undefined;
}

export function policyId(policy: number): Bytes {
  return `CMP${String(policy).padStart(4, "0")}`;
}

/** An unset policy behaves as OLD, sometimes with a warning. */
export type PolicyStatus = "OLD" | "NEW" | "UNSET";

/** Immutable, so a target or a function keeps the settings of its declaration by holding one. */
export class Policies {
  constructor(
    private readonly newUpTo = -1,
    private readonly exceptions: ReadonlyMap<number, PolicyStatus> = new Map(),
  ) {}

  static ofVersion(version: Bytes): Policies {
    return new Policies(lastPolicyOf(version));
  }

  status(policy: number): PolicyStatus {
    return this.exceptions.get(policy) ?? (policy <= this.newUpTo ? "NEW" : "UNSET");
  }

  isNew(policy: number): boolean {
    return this.exceptions.size === 0 ? policy <= this.newUpTo : this.status(policy) === "NEW";
  }

  with(policy: number, status: PolicyStatus): Policies {
    return new Policies(this.newUpTo, new Map(this.exceptions).set(policy, status));
  }
}
