// Text as source for the shell, where holes stand outside the quotes.
import { shellQuote } from "../support/shell-words.js";
import type { Text } from "./text.js";

const HOLE = /([\uE010\uE012][^\uE011]*\uE011|[^\0-\xff])/;

function mapPieces(text: Text, onBytes: (bytes: Text) => string, onHole: (hole: Text) => string): Text {
  return text
    .split(HOLE)
    .map((piece, index) => (index % 2 === 1 ? onHole(piece) : piece && onBytes(piece)))
    .join("");
}

export function quoteText(text: Text): Text {
  return mapPieces(text, shellQuote, (hole) => hole);
}

export function replaceHoles(text: Text, replace: (hole: Text) => string): Text {
  return mapPieces(text, (bytes) => bytes, replace);
}
