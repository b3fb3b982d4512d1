import type { Bytes } from "../bytes.js";
import { fail } from "../diagnostics.js";
import { didYouMean } from "../suggestions.js";

const PERMISSIONS = new Map([
  ["SETUID", 0o4000],
  ["SETGID", 0o2000],
  ["OWNER_READ", 0o400],
  ["OWNER_WRITE", 0o200],
  ["OWNER_EXECUTE", 0o100],
  ["GROUP_READ", 0o40],
  ["GROUP_WRITE", 0o20],
  ["GROUP_EXECUTE", 0o10],
  ["WORLD_READ", 0o4],
  ["WORLD_WRITE", 0o2],
  ["WORLD_EXECUTE", 0o1],
]);

export function permissionsOf(mode = 0): Bytes[] {
  return [...PERMISSIONS].flatMap(([name, bit]) => (mode & bit ? name : []));
}

/** The mode bits for OWNER_READ and its like. */
export function modeOf(permissions: readonly Bytes[]): number {
  const bitOf = (name: Bytes): number =>
    PERMISSIONS.get(name) ??
    fail("bad-arguments", `"${name}" is not a permission`, { help: didYouMean(name, PERMISSIONS.keys()) });
  return permissions.reduce((mode, name) => mode | bitOf(name), 0);
}
