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

const parsed = new Map<Bytes, GenexText>();

export function hasGenex(text: Bytes): boolean {
  return text.includes("$<");
}

/** Any text parses: what is not a whole expression is plain. */
export function parseGenex(text: Bytes): GenexText {
  return hasGenex(text) ? getOrCreate(parsed, text, () => parse(text)) : [text];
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
