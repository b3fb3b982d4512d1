import { shellQuote } from "../support/shell-words.js";
import type { Text } from "./text.js";

/** Text as source for the shell: its bytes are quoted, and its holes stand outside the quotes. */
export function quoteText(text: Text): Text {
  return text.replace(/[\uE010\uE012][^\uE011]*\uE011|([\0-\xff]+)/g, (found, bytes?: string) =>
    bytes === undefined ? found : shellQuote(bytes),
  );
}
