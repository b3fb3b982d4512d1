import { BufferedTokenStream, ListTokenSource, type Token } from "antlr4ng";

/** A parser's input when all tokens are at hand, the end of the file included, so that none has to be fetched. */
export class TokenArray extends BufferedTokenStream {
  constructor(tokens: Token[]) {
    super(new ListTokenSource([]));
    this.tokens = tokens;
    this.p = 0;
    this.fetchedEOF = true;
  }

  override LA(offset: number): number {
    return offset === 1 ? (this.tokens[this.p] as Token).type : super.LA(offset);
  }

  override LT(offset: number): Token | null {
    return offset === 1 ? (this.tokens[this.p] as Token) : super.LT(offset);
  }

  override consume(): void {
    if (this.p < this.tokens.length - 1) this.p++;
  }
}
