import { fromUnicode } from "../../../src/support/bytes.js";
import { parseListfile } from "../../../src/syntax/parse-listfile.js";
import { type ArgumentNode, type CommentNode, textOf } from "../../../src/syntax/tree.js";

/** The commands, arguments and comments of a listfile, in order and without their layout. */
export function syntaxOf(text: string) {
  const leaf = (node: ArgumentNode | CommentNode) =>
    node.kind === "argument"
      ? `${node.style} ${node.value}`
      : textOf(node)
          .replaceAll("\r\n", "\n")
          .replace(/[ \t]+$/, "");
  return parseListfile({ path: "", text: fromUnicode(text) }).elements.map((element) =>
    element.kind === "command" ? [element.name, ...element.elements.map(leaf)] : leaf(element),
  );
}
