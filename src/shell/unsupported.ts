import type { Bytes } from "../support/bytes.js";
import type { SourceRange } from "../support/source.js";

/** A call of cmake has no exact equal in sh. Whoever catches this leaves the call as it is. */
export class Unsupported extends Error {
  /** The command of a script that is the cause. */
  range: SourceRange | undefined;
}

export function unsupported(what: Bytes): never {
  throw new Unsupported(what);
}
