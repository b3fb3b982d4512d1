// What the table of generator expressions is made of.
import type { Target } from "../../model/target.js";
import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import { parseInteger } from "../../support/integers.js";
import type { SearchRules } from "../../support/regex/replace.js";
import type { GenexContext } from "./context.js";

/** One use of an expression. An argument is evaluated only when asked for, so a branch not taken may be faulty. */
export interface GenexCall {
  readonly name: Bytes;
  readonly context: GenexContext;
  readonly count: number;
  arg(index: number): Bytes;
  args(): Bytes[];
  /** Whether the argument was written without any expression in it. */
  isLiteral(index: number): boolean;
}

export interface Expression {
  /** The least and the most arguments. */
  readonly arity: readonly [number, number];
  /** Whether the last argument takes all that follows, commas included. */
  readonly greedy?: boolean;
  evaluate(call: GenexCall): Bytes | boolean;
}

export type ExpressionTable = Readonly<Record<string, Expression>>;

/** Stops with an error; the evaluator adds the expression and its place. */
export function invalid(message: Bytes): never {
  return fail("bad-genex", message);
}

/** An expression that depends on nothing but a fixed number of arguments. */
export function pure(count: number, compute: (...args: Bytes[]) => Bytes | boolean): Expression {
  return { arity: [count, count], evaluate: (call) => compute(...call.args()) };
}

export function greedy(expression: Expression): Expression {
  return { ...expression, greedy: true };
}

/** One form of $<LIST:...>, $<PATH:...> or $<STRING:...>: its arity and function, without the form's name. */
export type Operation = readonly [least: number, most: number, (args: Arguments, call: GenexCall) => Bytes | boolean];

/** The arity has been checked, so an operation may destructure as many as it asked for. */
export type Arguments = readonly [Bytes, Bytes, Bytes, ...Bytes[]];

/** An expression whose first argument picks the operation. */
export function family(operations: Readonly<Record<string, Operation>>): Expression {
  return {
    arity: [1, Infinity],
    evaluate(call) {
      const [name = "", ...args] = call.args();
      const operation = Object.hasOwn(operations, name) ? operations[name] : undefined;
      const [least, most, compute] = operation ?? invalid(`$<${call.name}> has no operation "${name}"`);
      checkArity(`${call.name}:${name}`, args.length, [least, most]);
      return compute(args as unknown as Arguments, call);
    },
  };
}

export function checkArity(name: Bytes, count: number, [least, most]: Expression["arity"]): void {
  if (count >= least && count <= most) return;
  const limit = count < least ? least : most;
  const bound = least === most ? "" : count < least ? "at least " : "at most ";
  invalid(`$<${name}> takes ${bound}${limit} argument${limit === 1 ? "" : "s"}, but got ${count}`);
}

export function integer(text: Bytes): number {
  return parseInteger(text) ?? invalid(`"${text}" is not an integer`);
}

/** The target being built, for an expression that makes no sense without one. */
export function headOf({ name, context }: GenexCall): Target {
  if (context.seen) context.seen.head = true;
  return context.head ?? invalid(`$<${name}> needs a target that is being built, and there is none here`);
}

export function checkTargetName(name: Bytes): Bytes {
  return /^[A-Za-z0-9_.:+-]+$/.test(name) ? name : invalid(`"${name}" is not a valid target name`);
}

/** The target of this name, as the directory of the text or that of the target which holds the text knows it. */
export function findTarget(name: Bytes, { resolution, directory, current }: GenexContext): Target | undefined {
  return (
    (current && resolution.model.findTarget(name, current.directory)) ?? resolution.model.findTarget(name, directory)
  );
}

export function namedTarget(name: Bytes, context: GenexContext): Target {
  const target = findTarget(checkTargetName(name), context) ?? invalid(`there is no target "${name}"`);
  context.seen?.mentioned.add(target);
  return target;
}

export function oneOf<const Choice extends string>(value: Bytes, choices: readonly Choice[]): Choice {
  return choices.find((choice) => choice === value) ?? invalid(`expected ${choices.join(" or ")}, but got "${value}"`);
}

/** Reads arguments of the form NAME:value. */
export function namedOptions<const Name extends string>(
  args: readonly Bytes[],
  names: readonly Name[],
): Partial<Record<Name, Bytes>> {
  const options: Partial<Record<Name, Bytes>> = {};
  for (const arg of args) {
    const name = names.find((candidate) => arg.startsWith(`${candidate}:`));
    if (name === undefined) invalid(`expected ${names.map((one) => `${one}:value`).join(" or ")}, but got "${arg}"`);
    options[name] = arg.slice(name.length + 1);
  }
  return options;
}

export function searchRules({ context }: GenexCall): SearchRules {
  return { anchorsAgain: !context.directory.policies.isNew(186) };
}
