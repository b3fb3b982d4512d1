import type { Bytes } from "../support/bytes.js";
import { compareVersions } from "../support/values.js";

/** CMake variables by name. In a table that serves several languages, `<LANG>` stands for each of them. */
export type Facts = Readonly<Record<Bytes, Bytes | undefined>>;

export function forLanguage(facts: Facts, language: Bytes): Facts {
  const fill = (text: Bytes): Bytes => text.replaceAll("<LANG>", language);
  return Object.fromEntries(Object.entries(facts).map(([name, value]) => [fill(name), value && fill(value)]));
}

export function atLeast(version: Bytes, wanted: Bytes): boolean {
  return compareVersions(version, wanted) >= 0;
}
