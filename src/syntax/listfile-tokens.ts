// Runs the lexer of grammar/Listfile.g4. ANTLR learns its automaton as it reads, which for most projects would take
// longer than evaluating them. So the build has it learn ahead, and ANTLR is asked only where that table ends.
import { CommonToken, Token } from "antlr4ng";
import type { Bytes } from "../support/bytes.js";
import { ByteStream } from "./byte-stream.js";
import { AUTOMATON } from "./generated/ListfileAutomaton.js";
import { ListfileLexer } from "./generated/ListfileLexer.js";
import { REPRESENTATIVES } from "./representatives.js";

const COLUMNS = REPRESENTATIVES.map((byte) => AUTOMATON.bytes.indexOf(byte));

/** In place of a next state. */
const [DEAD_END, NOT_LEARNED] = [0, -1];

/** Half of a listfile is indentation and comments, whose end is plain to see. */
const SPACES = /[ \t\r]+/y;
const LINE_COMMENT = /#[^[\n][^\n]*/y;

/** The last is the end of the file. */
export function tokensOf(text: Bytes): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length;) {
    SPACES.lastIndex = LINE_COMMENT.lastIndex = start;
    if (SPACES.test(text)) {
      start = SPACES.lastIndex;
      continue;
    }
    const token = LINE_COMMENT.test(text)
      ? tokenOf(ListfileLexer.LINE_COMMENT, start, LINE_COMMENT.lastIndex)
      : (fromTable(text, start) ?? fromLexer(text, start));
    tokens.push(token);
    start = token.stop + 1;
  }
  tokens.push(tokenOf(Token.EOF, text.length, text.length));
  return tokens;
}

const NO_SOURCE: [null, null] = [null, null];

function tokenOf(type: number, start: number, end: number): Token {
  return CommonToken.fromSource(NO_SOURCE, type, Token.DEFAULT_CHANNEL, start, end - 1);
}

/** The longest match. */
function fromTable(text: Bytes, start: number): Token | undefined {
  const { bytes, types, next } = AUTOMATON;
  let type = 0;
  let end = start;
  for (let at = start, state = 0; at < text.length;) {
    state = next[state * bytes.length + (COLUMNS[text.charCodeAt(at++)] ?? NaN)] ?? NOT_LEARNED;
    if (state === NOT_LEARNED) return undefined;
    if (state === DEAD_END) break;
    if (types[state]) {
      type = types[state] ?? 0;
      end = at;
    }
  }
  return type ? tokenOf(type, start, end) : undefined;
}

function fromLexer(text: Bytes, start: number): Token {
  const input = new ByteStream(text);
  const lexer = new ListfileLexer(input);
  lexer.removeErrorListeners();
  input.seek(start);
  return lexer.nextToken();
}
