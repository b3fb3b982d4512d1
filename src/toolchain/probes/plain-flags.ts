// The flags that leave the search for headers and the link as they are. Shortcuts are taken only under these.
import type { Bytes } from "../../support/bytes.js";

const PLAIN = new RegExp(
  `^(?:${[
    "-[DU]\\w[\\w=.]*",
    "-(?:I|isystem ?)/[\\w/.+-]*",
    "-W[\\w=+-]*",
    "-O\\w*",
    "-g\\d?",
    "-std=[\\w+]+",
    "-pedantic(?:-errors)?",
    "-f(?:PI[CE]|pi[ce]|(?:no-)?(?:exceptions|rtti|strict-aliasing)|(?:function|data)-sections)",
    "-f(?:visibility[\\w=-]+|tree-vrp|delete-null-pointer-checks|(?:file|debug|macro)-prefix-map=[\\w/.=+-]*)",
  ].join("|")})?$`,
);

/** `flags` is shell text. */
export function arePlain(...flags: readonly Bytes[]): boolean {
  return flags
    .join(" ")
    .split(/(?<!-isystem) +/)
    .every((flag) => PLAIN.test(flag));
}
