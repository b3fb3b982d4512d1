// Which language standard a compile feature needs.
import type { Bytes } from "../support/bytes.js";
import { splitList } from "../support/values.js";

type Lookup = (variable: Bytes) => Bytes | undefined;

const C_LEVELS = ["90", "99", "11", "17", "23"];
const CXX_LEVELS = ["98", "11", "14", "17", "20", "23", "26"];

/** By language, oldest first. */
export const STANDARD_LEVELS: ReadonlyMap<Bytes, readonly Bytes[]> = new Map(
  Object.entries({ C: C_LEVELS, OBJC: C_LEVELS, CXX: CXX_LEVELS, OBJCXX: CXX_LEVELS }),
);

/** The standard that a feature needs, if that is newer than `present`, or than the compiler's default. */
export function raisedStandard(
  lookUp: Lookup,
  language: Bytes,
  feature: Bytes,
  present: Bytes | undefined,
): Bytes | undefined {
  const base = language.replace(/^OBJ/, "");
  if (!feature.startsWith(`${base.toLowerCase()}_`)) return undefined;
  const levels = STANDARD_LEVELS.get(language) ?? [];
  const needed = levels.findIndex(
    (level) =>
      feature.endsWith(`_std_${level}`) ||
      splitList(lookUp(`CMAKE_${base}${level}_COMPILE_FEATURES`)).includes(feature),
  );
  return needed > levels.indexOf(present ?? lookUp(`CMAKE_${language}_STANDARD_DEFAULT`) ?? "")
    ? levels[needed]
    : undefined;
}
