import type { Bytes } from "../../../support/bytes.js";
import { trim } from "../../../support/bytes.js";
import { callStack, lineText, type Origin } from "../../../support/source.js";

const LONGEST_COMMENT = 5;
const ENTERS_A_FILE = new Set(["include", "add_subdirectory", "subdirs", "find_package"]);
const DECORATION = /^[-=#*~_+ \t]*$/;
const NOT_ABOUT_THE_TARGET = /copyright|licen[cs]e|^\w+\(.*\)$|^\w+\([^)]*$/i;

/** The comment that the project has above a target: at the call of its own function, if it declares targets by one. */
export function commentAbove(origin: Origin): Bytes[] {
  const stack = callStack(origin);
  const entry = stack.findIndex((frame) => ENTERS_A_FILE.has(frame.command));
  const { file, start } = (stack[(entry < 0 ? stack.length : entry) - 1] ?? origin).range;
  const lines: Bytes[] = [];
  for (let end = file.text.lastIndexOf("\n", start); end > 0; end = file.text.lastIndexOf("\n", end - 1)) {
    const text = /^[ \t]*#(?!\[)#*(.*)$/s.exec(lineText(file, end))?.[1];
    if (text === undefined) break;
    if (!DECORATION.test(text)) lines.unshift(trim(text));
  }
  return lines.length > LONGEST_COMMENT || lines.some((text) => NOT_ABOUT_THE_TARGET.test(text)) ? [] : lines;
}
