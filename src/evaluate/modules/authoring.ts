// What modules written in TypeScript have in common.
import type { CacheType } from "../../model/model.js";
import type { Bytes } from "../../support/bytes.js";
import { type KeywordSchema, type ParsedKeywords, parseKeywords } from "../../support/keywords.js";
import { isOff, splitList } from "../../support/values.js";
import { badArguments, type Call } from "../core/command.js";
import type { Interpreter } from "../core/interpreter.js";

export function printStatus(cmake: Interpreter, text: Bytes): void {
  cmake.call("message", "STATUS", text);
}

/** As if(NAME): set, and not to a false constant. */
export function isTrue(cmake: Interpreter, name: Bytes): boolean {
  return !isOff(cmake.variables.get(name));
}

export function truth(value: boolean): Bytes {
  return value ? "TRUE" : "FALSE";
}

export function setAll(cmake: Interpreter, values: Readonly<Record<Bytes, Bytes | undefined>>): void {
  for (const [name, value] of Object.entries(values)) cmake.variables.set(name, value);
}

/** A cache entry of a module's: it keeps a value that the user gave, and is no option of the project. */
export function declareAdvanced(cmake: Interpreter, name: Bytes, value: Bytes, type: CacheType, help: Bytes): void {
  const kept = cmake.variables.cache.get(name)?.value ?? value;
  cmake.variables.setCache(name, kept, type, help).properties.set("ADVANCED", "1");
}

/** Parses the arguments of a module's command, in which a list counts as its items, and refuses stray words. */
export function parseStrictly<const Schema extends KeywordSchema>(
  call: Call,
  schema: Schema,
  args: readonly Bytes[],
): ParsedKeywords<Schema> {
  const parsed = parseKeywords(schema, flatten(args));
  const [stray] = parsed.rest;
  if (stray !== undefined) badArguments(call, `unknown argument "${stray}"`, stray);
  return parsed;
}

/** The arguments as an unquoted ${ARGN} passes them on. */
export function flatten(args: readonly Bytes[]): Bytes[] {
  return args.flatMap((arg) => splitList(arg));
}

/**
 * Whether every condition in a list holds. With `fullSyntax` each is read as the text of an if(); before that
 * was possible, each was cut into words at its spaces.
 */
export function allHold(cmake: Interpreter, conditions: Bytes, fullSyntax: boolean): boolean {
  return splitList(conditions).every((condition) =>
    cmake.variables.withValues({ __words: condition.replace(/ +/g, ";"), __holds: undefined }, () => {
      const test = fullSyntax ? condition : "${__words}";
      cmake.call("cmake_language", "EVAL", "CODE", `if(${test}\n)\nset(__holds 1)\nendif()`);
      return cmake.variables.getNormal("__holds") !== undefined;
    }),
  );
}
