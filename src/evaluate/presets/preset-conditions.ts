import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import { compileRegex } from "../../support/regex/compile.js";
import { isObject, type Json, listOf } from "./preset-files.js";

export function conditionHolds(condition: Json | undefined, expand: (text: Bytes) => Bytes): boolean {
  if (!isObject(condition)) return condition !== false;
  const text = (value: Json | undefined): Bytes => expand(String(value ?? ""));
  const holds = (part: Json | undefined): boolean => conditionHolds(part, expand);
  const type = String(condition.type);
  switch (type) {
    case "const":
      return condition.value === true;
    case "equals":
    case "notEquals":
      return (text(condition.lhs) === text(condition.rhs)) === (type === "equals");
    case "inList":
    case "notInList":
      return listOf(condition.list).map(text).includes(text(condition.string)) === (type === "inList");
    case "matches":
    case "notMatches":
      return compileRegex(text(condition.regex)).test(text(condition.string)) === (type === "matches");
    case "anyOf":
      return listOf(condition.conditions).some(holds);
    case "allOf":
      return listOf(condition.conditions).every(holds);
    case "not":
      return !holds(condition.condition);
    default:
      return fail("bad-preset", `"${type}" is not a type of condition`);
  }
}
