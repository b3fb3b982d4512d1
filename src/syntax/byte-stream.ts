import { type CharStream, type Interval, Token } from "antlr4ng";
import type { Bytes } from "../support/bytes.js";

/** A lexer's input, read in place. ANTLR's own stream would first copy it into an array of code points. */
export class ByteStream implements CharStream {
  readonly name = "";
  index = 0;

  constructor(protected readonly text: Bytes) {}

  get size(): number {
    return this.text.length;
  }

  LA(offset: number): number {
    const at = this.index + offset - (offset > 0 ? 1 : 0);
    return at >= 0 && at < this.text.length ? this.text.charCodeAt(at) : Token.EOF;
  }

  consume(): void {
    this.index++;
  }

  seek(index: number): void {
    this.index = Math.min(index, this.text.length);
  }

  reset(): void {
    this.index = 0;
  }

  /** All of the input is at hand, so there is nothing to hold on to or to release. */
  mark(): number {
    return -1;
  }

  release(): void {}

  getTextFromRange(start: number, stop: number): string {
    return this.text.slice(start, stop + 1);
  }

  getTextFromInterval({ start, stop }: Interval): string {
    return this.getTextFromRange(start, stop);
  }

  getSourceName(): string {
    return this.name;
  }
}
