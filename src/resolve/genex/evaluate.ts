import type { Bytes } from "../../support/bytes.js";
import { ProjectError } from "../../support/diagnostics.js";
import { splitList } from "../../support/values.js";
import { type Genex, type GenexText, hasGenex, parseGenex } from "../../syntax/parse-genex.js";
import { withPostfixesFilled } from "../targets/index.js";
import type { GenexContext } from "./context.js";
import { checkArity, type GenexCall, invalid } from "./expression.js";
import { findExpression } from "./table.js";

/** The text with every generator expression replaced by its value. Throws a ProjectError for a faulty one. */
export function evaluateGenex(text: Bytes, context: GenexContext): Bytes {
  return hasGenex(text) ? evaluateText(parseGenex(text), context) : text;
}

/** The items of the value, without empty ones. */
export function evaluateGenexList(text: Bytes, context: GenexContext): Bytes[] {
  return splitList(evaluateGenex(text, context));
}

function evaluateText(text: GenexText, context: GenexContext): Bytes {
  let value = "";
  for (const part of text) value += typeof part === "string" ? part : evaluateExpression(part, context);
  return value;
}

function evaluateExpression(genex: Genex, context: GenexContext): Bytes {
  try {
    const name = evaluateText(genex.name, context);
    const expression = findExpression(name) ?? unknownExpression(name, genex);
    const args = expression.greedy ? joinSurplus(genex.args, expression.arity[1]) : genex.args;
    checkArity(name, args.length, expression.arity);
    const value = expression.evaluate(new LazyCall(name, args, context));
    return typeof value === "string" ? value : value ? "1" : "0";
  } catch (error) {
    if (!(error instanceof ProjectError) || error.problem.origin) throw error;
    const notes = [`in the generator expression ${genex.source}`, ...(error.problem.notes ?? [])];
    throw new ProjectError({ ...error.problem, notes, origin: context.origin });
  }
}

function unknownExpression(name: Bytes, genex: Genex): never {
  const isCondition = genex.args.length > 0 && genex.name.some((part) => typeof part !== "string");
  if (isCondition) return invalid(`a condition must be 0 or 1, but this one is "${name}"; wrap it in $<BOOL:...>`);
  return invalid(`there is no generator expression "${name}"`);
}

function joinSurplus(args: readonly GenexText[], most: number): readonly GenexText[] {
  if (args.length <= most) return args;
  const last = args.slice(most - 1).flatMap((arg, index) => (index === 0 ? arg : [",", ...arg]));
  return [...args.slice(0, most - 1), last];
}

/** Any other expression may look into a file's name, and so must see no hole in it. */
const HANDS_ON_ARGUMENTS = /^(1|IF|JOIN|SHELL_PATH|\w+_INTERFACE|LINK_\w+|(TARGET_)?GENEX_EVAL)$/;

class LazyCall implements GenexCall {
  constructor(
    readonly name: Bytes,
    private readonly written: readonly GenexText[],
    readonly context: GenexContext,
  ) {}

  get count(): number {
    return this.written.length;
  }

  arg(index: number): Bytes {
    const value = evaluateText(this.written[index] ?? [], this.context);
    return HANDS_ON_ARGUMENTS.test(this.name) ? value : withPostfixesFilled(this.context.resolution, value);
  }

  args(): Bytes[] {
    return this.written.map((_, index) => this.arg(index));
  }

  isLiteral(index: number): boolean {
    return (this.written[index] ?? []).every((part) => typeof part === "string");
  }
}
