// Projects turn a path into a name, as for a target or an include guard. Any name would do, so we take one that is
// the same wherever the project lies and whenever it is converted.
import type { Bytes } from "../../../../support/bytes.js";
import { isInside } from "../../../../support/paths.js";
import type { Interpreter } from "../../../core/interpreter.js";

/** A path in the build or source tree as if those were /build and /source. Any other text stays as it is. */
export function placeless({ mode, model: { root } }: Interpreter, text: Bytes): Bytes {
  if (mode === "script" || !text.startsWith("/") || /[;\n]/.test(text)) return text;
  if (isInside(root.binaryFolder, text)) return `/build${text.slice(root.binaryFolder.length)}`;
  return isInside(root.sourceFolder, text) ? `/source${text.slice(root.sourceFolder.length)}` : text;
}

/** What `replace` makes of `text`; of its placeless form, where all that it does is to flatten a path. */
export function replacedOrNamed(cmake: Interpreter, text: Bytes, replace: (text: Bytes) => Bytes): Bytes {
  const result = replace(text);
  const isName = text.startsWith("/") && result.length === text.length && /^[_-][^/]*$/.test(result);
  return isName ? replace(placeless(cmake, text)) : result;
}
