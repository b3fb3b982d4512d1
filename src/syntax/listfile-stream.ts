// Shows the lexer of grammar/Listfile.g4 only what it can tell apart. ANTLR learns its automaton one state and one
// byte at a time, which for a small project would take longer than evaluating it.
import { Token } from "antlr4ng";
import { ByteStream } from "./byte-stream.js";

const [LETTER, DIGIT, SPACE, OTHER] = [0x61, 0x30, 0x20, 0x2d];

/** For each byte, the one that stands for all that the grammar treats alike. */
export const REPRESENTATIVES = Uint8Array.from({ length: 256 }, (_, code) => {
  const byte = String.fromCharCode(code);
  if (/[A-Za-z_]/.test(byte)) return LETTER;
  return /\d/.test(byte) ? DIGIT : '\0\t\n\r "#$()=[\\]'.includes(byte) ? code : OTHER;
});

export class ListfileStream extends ByteStream {
  override LA(offset: number): number {
    const at = this.index + offset - (offset > 0 ? 1 : 0);
    return at >= 0 && at < this.text.length ? (REPRESENTATIVES[this.text.charCodeAt(at)] ?? OTHER) : Token.EOF;
  }

  /** Passes over the bytes after this one that cannot change the lexer's state: the rest of a word, or of an indent. */
  override consume(): void {
    const { text } = this;
    const first = REPRESENTATIVES[text.charCodeAt(this.index)];
    let at = this.index + 1;
    if (first === SPACE && text[this.index - 1] !== "\\") {
      while (text[at] === " ") at++;
    } else if (first === LETTER || first === DIGIT || first === OTHER) {
      for (; at < text.length; at++) {
        const next = REPRESENTATIVES[text.charCodeAt(at)];
        if (next !== LETTER && next !== DIGIT && next !== first) break;
      }
    }
    this.index = at;
  }
}
