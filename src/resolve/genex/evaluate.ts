import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import { splitList } from "../../support/values.js";
import { type Genex, type GenexText, hasGenex, parseGenex } from "../../syntax/parse-genex.js";
import type { GenexContext } from "./context.js";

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
  return fail("bad-genex", `${genex.source} is not a generator expression`, { origin: context.origin });
}
