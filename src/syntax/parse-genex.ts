import { CommonTokenStream, ParserRuleContext, PredictionMode, TerminalNode } from "antlr4ng";
import type { Token } from "antlr4ng";
import type { Bytes } from "../support/bytes.js";
import { getOrCreate } from "../support/collections.js";
import { fail } from "../support/diagnostics.js";
import { ByteStream } from "./byte-stream.js";
import { GenexLexer as Lexer } from "./generated/GenexLexer.js";
import { ExpressionContext, GenexParser } from "./generated/GenexParser.js";

/** Plain text and expressions, side by side. */
export type GenexText = readonly (Bytes | Genex)[];

export interface Genex {
  readonly name: GenexText;
  /** Empty when there is no colon; $<NAME:> has one empty argument. */
  readonly args: readonly GenexText[];
  /** As written, from "$<" to ">". */
  readonly source: Bytes;
}

const MAX_NESTING = 200;

/** A stretch without punctuation, whose content makes no difference to the tree. */
const PLAIN_RUN = /[^$<>:,]+/g;

const trees = new Map<Bytes, GenexText>();
const shapes = new Map<Bytes, GenexText>();

export function hasGenex(text: Bytes): boolean {
  return text.includes("$<");
}

/** Any text parses: what is not a whole expression is plain. */
export function parseGenex(text: Bytes): GenexText {
  if (!hasGenex(text)) return [text];
  // A project has thousands of texts but few shapes, so the parser sees each shape once.
  return getOrCreate(trees, text, () => {
    const shape = text.replace(PLAIN_RUN, "x");
    return fillShape(
      getOrCreate(shapes, shape, () => parse(shape)),
      text.match(PLAIN_RUN) ?? [],
      { next: 0 },
    );
  });
}

function fillShape(shape: GenexText, runs: readonly Bytes[], cursor: { next: number }): GenexText {
  return shape.map((part) => {
    let { next } = cursor;
    const source = (typeof part === "string" ? part : part.source).replace(PLAIN_RUN, () => runs[next++] ?? "");
    if (typeof part !== "string") {
      return {
        source,
        name: fillShape(part.name, runs, cursor),
        args: part.args.map((arg) => fillShape(arg, runs, cursor)),
      };
    }
    cursor.next = next;
    return source;
  });
}

function parse(text: Bytes): GenexText {
  const stream = new CommonTokenStream(new Lexer(new ByteStream(text)));
  stream.fill();
  for (const token of unclosedOpeners(stream.getTokens())) token.type = Lexer.TEXT;
  const parser = new GenexParser(stream);
  parser.interpreter.predictionMode = PredictionMode.SLL;
  return buildText(text, parser.text());
}

function unclosedOpeners(tokens: readonly Token[]): Token[] {
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.type === Lexer.OPEN) open.push(token);
    else if (token.type === Lexer.CLOSE) open.pop();
    if (open.length > MAX_NESTING) fail("limit", `generator expressions are nested more than ${MAX_NESTING} deep`);
  }
  return open;
}

function buildText(text: Bytes, node: ParserRuleContext): GenexText {
  const parts: (Bytes | Genex)[] = [];
  for (const child of node.children) {
    if (child instanceof ExpressionContext) parts.push(buildExpression(text, child));
    else if (child instanceof TerminalNode && child.symbol.type !== Lexer.EOF) {
      const before = typeof parts.at(-1) === "string" ? (parts.pop() as Bytes) : "";
      parts.push(before + text.slice(child.symbol.start, child.symbol.stop + 1));
    }
  }
  return parts;
}

function buildExpression(text: Bytes, node: ExpressionContext): Genex {
  return {
    name: buildText(text, node.name()),
    args: node.argument().map((argument) => buildText(text, argument)),
    source: text.slice(node.OPEN().symbol.start, node.CLOSE().symbol.stop + 1),
  };
}
