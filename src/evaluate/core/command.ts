import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import type { CommandSignature } from "../../support/keywords.js";
import type { Origin, SourceRange } from "../../support/source.js";
import type { ArgumentNode } from "../../syntax/tree.js";
import type { Interpreter } from "./interpreter.js";

/** One invocation, with its arguments expanded. */
export interface Call {
  readonly args: readonly Bytes[];
  /** For each argument, the written one that it came from. Empty when the call was not written in a file. */
  readonly nodes: readonly ArgumentNode[];
  readonly origin: Origin;
}

export interface Command extends CommandSignature {
  /** Set for a command that `cmake -P` refuses. */
  readonly needsProject?: boolean;
  run(call: Call, cmake: Interpreter): void;
}

/** What include(Name) or find_package(Name) runs in place of CMake's Name.cmake or FindName.cmake. */
export interface Module {
  /** The file's name without .cmake. */
  readonly name: string;
  /** Defined whenever the module is included. */
  readonly commands?: readonly Command[];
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
  return fail("bad-arguments", `${call.origin.command}: ${message}`, { origin: call.origin, range });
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
