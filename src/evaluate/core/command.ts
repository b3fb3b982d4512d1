import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import {
  type CommandSignature,
  type KeywordSchema,
  type ParsedKeywords,
  parseKeywords,
} from "../../support/keywords.js";
import type { Origin, SourceRange } from "../../support/source.js";
import type { ArgumentNode } from "../../syntax/tree.js";
import type { Interpreter } from "./interpreter.js";

/** One invocation, with its arguments expanded. */
export interface Call {
  readonly args: readonly Bytes[];
  /** For each argument, the written one that it came from. Empty when the call was not written in a file. */
  readonly nodes: readonly ArgumentNode[];
  readonly origin: Origin;
  /** The subcommand, once it has been taken off the arguments. */
  readonly form?: string;
}

export interface Command extends CommandSignature {
  /** Set for a command that `cmake -P` refuses. */
  readonly needsProject?: boolean;
  /** Set for a command that expands its own arguments. It gets them in `nodes`, and no `args`. */
  readonly takesUnexpanded?: boolean;
  /** The release of CMake that added it; a project that sees an older one does not have it. */
  readonly since?: string;
  run(call: Call, cmake: Interpreter): void;
}

/** What include(Name) or find_package(Name) runs in place of CMake's Name.cmake or FindName.cmake. */
export interface Module {
  /** The file's name without .cmake. */
  readonly name: string;
  /** Defined whenever the module is included. */
  readonly commands?: readonly Command[];
  /** CMake reads it only once, so a project's wrapper of one of its commands outlasts a second include(). */
  readonly isGuarded?: boolean;
  /** Other modules that including this one brings in. */
  readonly includes?: readonly string[];
  run?(cmake: Interpreter): void;
}

/** Where the argument with this value was written, for underlining it. */
export function rangeOfArgument(call: Call, value: Bytes): SourceRange | undefined {
  return call.nodes[call.args.indexOf(value)]?.range;
}

/** Stops with an error about how a command was called; `culprit` is the argument to underline. */
export function badArguments(call: Call, message: Bytes, culprit?: Bytes): never {
  const range = culprit === undefined ? undefined : rangeOfArgument(call, culprit);
  return fail("bad-arguments", `${nameOf(call)}: ${message}`, { origin: call.origin, range });
}

function nameOf({ origin, form }: Call): Bytes {
  return form ? `${origin.command}(${form})` : origin.command;
}

/** Parses by keywords, and stops at an argument that belongs to none, or a keyword that lacks its value. */
export function expectKeywords<const Schema extends KeywordSchema>(
  call: Call,
  schema: Schema,
  args: readonly Bytes[] = call.args,
): ParsedKeywords<Schema> {
  const parsed = parseKeywords(schema, args);
  const [unknown] = parsed.rest;
  const [incomplete] = parsed.missingValues;
  if (unknown !== undefined) badArguments(call, `unknown argument "${unknown}"`, unknown);
  if (incomplete !== undefined) badArguments(call, `${incomplete} needs a value`, incomplete);
  return parsed;
}

/** `value`, if it is one of `choices`. */
export function expectOneOf<const Choice extends string>(call: Call, value: Bytes, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === value);
  return choice ?? badArguments(call, `"${value}" is not one of ${choices.join(", ")}`, value);
}

type AtLeast<Count extends number, Head extends Bytes[] = []> = Head["length"] extends Count
  ? readonly [...Head, ...Bytes[]]
  : AtLeast<Count, [...Head, Bytes]>;

/** The call's arguments, typed so that the first `least` can be destructured. */
export function expectArguments<Count extends number>(call: Call, least: Count, most = Infinity): AtLeast<Count> {
  const { length } = call.args;
  if (length >= least && length <= most) return call.args as AtLeast<Count>;
  const wanted = least === most ? `${least}` : length < least ? `at least ${least}` : `at most ${most}`;
  return badArguments(
    call,
    `takes ${wanted} argument${wanted.replace(/\D/g, "") === "1" ? "" : "s"}, but got ${length}`,
  );
}
