// Versions and requirements as .pc files write them.
import { type Bytes, compareBytes } from "../../../../support/bytes.js";

export interface Requirement {
  readonly relation: Bytes;
  readonly version: Bytes;
}

export interface Dependency {
  readonly name: Bytes;
  readonly requirement: Requirement | undefined;
}

const REQUIREMENT = /^([<>!]=?|=)?[ \t-\r]*([^ \t-\r,]*)/;
/** An operator counts only after a space: `a<2` is a name. */
const DEPENDENCY = /([^ \t-\r,]+)(?:[ \t-\r,]+((?:[<>!]=?|=)[ \t-\r]*[^ \t-\r,]*))?/g;

export function parseRequirement(text: Bytes): Requirement {
  const [, relation = "=", version = ""] = REQUIREMENT.exec(text) ?? [];
  return { relation, version };
}

/** The value of Requires, Conflicts or Provides. */
export function parseDependencies(text: Bytes): Dependency[] {
  return [...text.matchAll(DEPENDENCY)].map(([, name = "", wanted]) => ({
    name,
    requirement: wanted === undefined ? undefined : parseRequirement(wanted),
  }));
}

export function meets(found: Bytes, { relation, version }: Requirement): boolean {
  const order = compare(found, version);
  if (relation.startsWith("!")) return relation === "!" || order !== 0;
  return relation.includes(order < 0 ? "<" : order > 0 ? ">" : "=");
}

const SEGMENT = /~|\d+|[A-Za-z]+|[^~\dA-Za-z]+$/g;
/** From oldest to newest. Unlike pkg-config, CMake puts the end before a tilde, so 1.0~rc1 is newer than 1.0. */
const KINDS = [/^$/, /^[^~\dA-Za-z]/, /^~/, /^[A-Za-z]/, /^\d/];

function compare(a: Bytes, b: Bytes): number {
  const left = a.match(SEGMENT) ?? [];
  const right = b.match(SEGMENT) ?? [];
  for (let at = 0; at < left.length || at < right.length; at++) {
    const order = compareSegments(left[at] ?? "", right[at] ?? "");
    if (order !== 0) return order;
  }
  return 0;
}

function compareSegments(a: Bytes, b: Bytes): number {
  const kindOf = (segment: Bytes): number => KINDS.findIndex((kind) => kind.test(segment));
  if (kindOf(a) !== kindOf(b)) return kindOf(a) - kindOf(b);
  if (/^\d/.test(a)) return Number(BigInt(a) - BigInt(b));
  return /^[A-Za-z]/.test(a) ? compareBytes(a, b) : 0;
}
