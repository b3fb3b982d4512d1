// A project's options, and which of them become switches.
import type { Switch } from "../ir/switches.js";
import type { CacheEntry } from "../model/model.js";
import type { Bytes } from "../support/bytes.js";
import { unique } from "../support/collections.js";
import { isOff, splitList } from "../support/values.js";
import type { Run } from "./run.js";

const SHARED_LIBS = "BUILD_SHARED_LIBS";
const IS_A_MAKE_NAME = /^[A-Za-z_][\w.+-]*$/;
const IS_A_MAKE_WORD = /^[\w.+/:@=-]*$/;

/** Every cache entry that the project offers its user, switchable or not. */
export function optionNamesOf({ resolution, used }: Run): Bytes[] {
  const declared = [...resolution.model.cache].filter(
    ([name, entry]) =>
      entry.declared && entry.type !== "INTERNAL" && entry.type !== "STATIC" && !/^(CMAKE|CPACK)_/.test(name),
  );
  const names = [...declared.map(([name]) => name), ...(used.has(SHARED_LIBS) ? [SHARED_LIBS] : [])];
  return unique(names).filter((name) => IS_A_MAKE_NAME.test(name));
}

function choicesOf(name: Bytes, entry: CacheEntry | undefined): Bytes[] | undefined {
  const strings = splitList(entry?.properties.get("STRINGS"));
  if (strings.length > 0) return strings.every((value) => IS_A_MAKE_WORD.test(value)) ? strings : undefined;
  return entry?.type === "BOOL" || name === SHARED_LIBS ? ["ON", "OFF"] : undefined;
}

/** Undefined for an entry that is neither a boolean nor a choice among strings. */
export function switchOf(name: Bytes, run: Run): Switch | undefined {
  const entry = run.resolution.model.cache.get(name);
  const choices = choicesOf(name, entry);
  if (!choices) return undefined;
  const description = entry?.help || (name === SHARED_LIBS ? "Build shared libraries in place of static ones" : "");
  const value = entry?.value;
  const option: Switch = { name, kind: "option", values: unique([value ?? "", ...choices]), description };
  const usualValue = choices.includes("ON") && !choices.includes(value ?? "") ? (isOff(value) ? "OFF" : "ON") : value;
  const isPlain = value !== undefined && choices.includes(value) && !run.readUnset.has(name);
  return isPlain ? option : { ...option, values: ["", ...choices], usualValue };
}

/**
 * Whether leaving the option unset is the same as setting it to its default, as far as this run shows. It is not
 * when the project looks before it declares, or derives the default from another option.
 */
export function keepsItsDefault({ name, values }: Switch, { resolution, readUnset }: Run): boolean {
  const proposed = resolution.model.cache.get(name)?.declared?.value;
  return (
    values[0] === "" ||
    (!readUnset.has(name) &&
      (proposed === undefined ||
        (isOff(proposed) === isOff(values[0]) && (values.includes("ON") || proposed === values[0]))))
  );
}

/** The option with "leave it to the project" as a value of its own. */
export function withUnset(option: Switch): Switch {
  return { ...option, values: ["", ...option.values], usualValue: option.values[0] };
}
