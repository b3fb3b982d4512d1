import { BailErrorStrategy, ParseCancellationException, PredictionMode } from "antlr4ng";
import type { Token } from "antlr4ng";
import { type Bytes, UTF8_MARK } from "../support/bytes.js";
import { fail, ProjectError } from "../support/diagnostics.js";
import { describeSize, LIMITS } from "../support/limits.js";
import { lineText, type SourceFile, type SourceRange } from "../support/source.js";
import { ListfileLexer as Lexer } from "./generated/ListfileLexer.js";
import { ListfileParser } from "./generated/ListfileParser.js";
import { tokensOf } from "./listfile-tokens.js";
import { blameLookAlike } from "./look-alikes.js";
import { TokenArray } from "./token-array.js";
import type { ArgumentNode, CommandNode, CommentNode, Listfile } from "./tree.js";

/** By path. Later steps read the same scripts again for each configuration. */
const recent = new Map<Bytes, Listfile>();
const MOST_RECENT = 200;

/** Throws a ProjectError at the first syntax error. */
export function parseListfile(source: SourceFile): Listfile {
  const known = recent.get(source.path);
  if (known?.source.text === source.text) return known;
  const listfile = parse(source);
  if (recent.size === MOST_RECENT) recent.clear();
  recent.set(source.path, listfile);
  return listfile;
}

function parse(source: SourceFile): Listfile {
  rejectWideEncoding(source);
  rejectCarriageReturnLines(source);
  if (source.text.length > LIMITS.listfileBytes) {
    const range = { file: source, start: 0, end: 0 };
    fail("limit", `this file is larger than ${describeSize(LIMITS.listfileBytes)}`, { range });
  }
  try {
    return { source, elements: buildElements(source, acceptedTokens(source)) };
  } catch (error) {
    if (!(error instanceof ProjectError) || !error.problem.range) throw error;
    throw new ProjectError(blameLookAlike(error.problem, lineText(source, error.problem.range.start)));
  }
}

function acceptedTokens(source: SourceFile): Token[] {
  // Blanks in place of the byte-order mark keep every offset true to the file.
  const text = source.text.startsWith(UTF8_MARK) ? `   ${source.text.slice(3)}` : source.text;
  const tokens = tokensOf(text);
  rejectDeepNesting(source, tokens);
  const stream = new TokenArray(tokens);
  const parser = new ListfileParser(stream);
  parser.removeErrorListeners();
  parser.errorHandler = new BailErrorStrategy();
  parser.interpreter.predictionMode = PredictionMode.SLL;
  // The language is flat enough that the accepted tokens give the tree, at half the cost of ANTLR's own.
  parser.buildParseTrees = false;
  try {
    parser.file();
  } catch (error) {
    if (!(error instanceof ParseCancellationException)) throw error;
    explainSyntaxError(source, tokens, stream.index);
  }
  return tokens;
}

/** The parser recurses at each parenthesis. */
function rejectDeepNesting(file: SourceFile, tokens: readonly Token[]): void {
  let depth = 0;
  for (const token of tokens) {
    if (token.type === Lexer.CLOSE) depth--;
    else if (token.type === Lexer.OPEN && ++depth > LIMITS.nesting) {
      fail("limit", `parentheses are nested more than ${LIMITS.nesting} deep`, { range: rangeOf(file, token) });
    }
  }
}

function rejectWideEncoding(file: SourceFile): void {
  if (!/^(\xff\xfe|\xfe\xff|\0\0\xfe\xff|[^\0]\0[^\0]\0|\0[^\0]\0[^\0])/.test(file.text)) return;
  fail("encoding", "this file is saved as UTF-16 or UTF-32, which CMake does not read", {
    range: { file, start: 0, end: 0 },
    help: "save it as UTF-8",
  });
}

/** CMake would take such a file, from its first "#" on, for one comment, and say nothing. */
function rejectCarriageReturnLines(file: SourceFile): void {
  if (file.text.includes("\n") || !/^[^#]*#[^\r]*\r[^(]*\(/.test(file.text)) return;
  fail("encoding", "each line of this file ends in a bare carriage return, which CMake takes for a space", {
    range: { file, start: 0, end: 0 },
    help: "save the file with LF or CRLF",
  });
}

function rangeOf(file: SourceFile, first: Token, last: Token = first): SourceRange {
  return { file, start: first.start, end: last.stop + 1 };
}

function buildElements(file: SourceFile, tokens: readonly Token[]): (CommandNode | CommentNode)[] {
  const elements: (CommandNode | CommentNode)[] = [];
  let inner: (ArgumentNode | CommentNode)[] = [];
  let name: Token | undefined;
  let depth = 0;
  let lineIsFresh = true;
  for (const token of tokens) {
    const { type } = token;
    if (type === Lexer.NEWLINE || type === Lexer.EOF) lineIsFresh = true;
    else if (type === Lexer.LINE_COMMENT || type === Lexer.BRACKET_COMMENT) {
      (name ? inner : elements).push(buildComment(file, token));
      if (type === Lexer.BRACKET_COMMENT) lineIsFresh = false;
    } else if (!name) {
      if (!lineIsFresh) fail("syntax", "a command must start on a line of its own", { range: rangeOf(file, token) });
      name = token;
    } else if (type === Lexer.CLOSE && --depth === 0) {
      const range = rangeOf(file, name, token);
      elements.push({ kind: "command", name: file.text.slice(name.start, name.stop + 1), elements: inner, range });
      [name, inner, lineIsFresh] = [undefined, [], false];
    } else if (type !== Lexer.OPEN || depth++ > 0) {
      const argument = buildArgument(file, token);
      rejectTouchingBracket(inner.at(-1), argument);
      inner.push(argument);
    }
  }
  return elements;
}

function buildComment(file: SourceFile, token: Token): CommentNode {
  const end = file.text[token.stop] === "\r" ? token.stop : token.stop + 1;
  const style = token.type === Lexer.LINE_COMMENT ? "line" : "bracket";
  return { kind: "comment", style, range: { file, start: token.start, end } };
}

function buildArgument(file: SourceFile, token: Token): ArgumentNode {
  const range = rangeOf(file, token);
  const text = file.text.slice(range.start, range.end);
  switch (token.type) {
    case Lexer.QUOTED:
      return { kind: "argument", style: "quoted", value: joinContinuedLines(unixLines(text.slice(1, -1))), range };
    case Lexer.BRACKET: {
      const fence = text.indexOf("[", 1) + 1;
      return {
        kind: "argument",
        style: "bracket",
        value: unixLines(text.slice(fence, -fence)).replace(/^\n/, ""),
        range,
      };
    }
    case Lexer.OPEN:
    case Lexer.CLOSE:
      return { kind: "argument", style: "paren", value: text, range };
    default:
      return { kind: "argument", style: "unquoted", value: text, range };
  }
}

function unixLines(text: Bytes): Bytes {
  return text.replaceAll("\r\n", "\n");
}

function joinContinuedLines(text: Bytes): Bytes {
  return text.includes("\\\n") ? text.replace(/\\[^]/g, (escape) => (escape === "\\\n" ? "" : escape)) : text;
}

/** CMake tolerates "a""b", but nothing may touch a bracket. */
function rejectTouchingBracket(previous: ArgumentNode | CommentNode | undefined, next: ArgumentNode): void {
  if (previous?.range.end !== next.range.start || next.style === "paren") return;
  if (previous.style === "bracket" || (next.style === "bracket" && textOfParen(previous) !== "(")) {
    fail("syntax", "this argument is not separated from the one before it", { range: next.range, help: "add a space" });
  }
}

function textOfParen(node: ArgumentNode | CommentNode): Bytes | undefined {
  return node.style === "paren" ? node.value : undefined;
}

const UNCLOSED = new Map([
  [Lexer.UNCLOSED_QUOTE, "this quote is never closed"],
  [Lexer.UNCLOSED_BRACKET, "this bracket argument is never closed"],
  [Lexer.UNCLOSED_BRACKET_COMMENT, "this bracket comment is never closed"],
]);

function explainSyntaxError(file: SourceFile, tokens: readonly Token[], index: number): never {
  const token = tokens[index] as Token;
  const unclosed = UNCLOSED.get(token.type);
  if (unclosed) return fail("syntax", unclosed, { range: rangeOf(file, token) });
  const command = unfinishedCommand(tokens.slice(0, index));
  const found = file.text.slice(token.start, token.stop + 1);
  if (!command) return fail("syntax", `expected a command name, found ${found}`, { range: rangeOf(file, token) });
  const name = file.text.slice(command.start, command.stop + 1);
  const range = rangeOf(file, command);
  if (tokens[index - 1] === command) return fail("syntax", `expected "(" after ${name}`, { range });
  if (token.type === Lexer.EOF)
    return fail("syntax", `${name}( is never closed`, { range, help: 'add the missing ")"' });
  return fail("syntax", `unexpected ${JSON.stringify(found)} in the arguments of ${name}`, {
    range: rangeOf(file, token),
  });
}

/** The name of the command that these tokens leave open, if they do. */
function unfinishedCommand(tokens: readonly Token[]): Token | undefined {
  let name: Token | undefined;
  let depth = 0;
  for (const token of tokens) {
    if (token.type === Lexer.IDENTIFIER) name ??= token;
    else if (token.type === Lexer.OPEN) depth++;
    else if (token.type === Lexer.CLOSE && --depth === 0) name = undefined;
  }
  return name;
}
