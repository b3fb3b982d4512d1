import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Text } from "./text.js";

export interface Test {
  readonly name: Bytes;
  /** The program and its arguments; no shell reads them. */
  readonly command: readonly Text[];
  readonly workingDirectory: Text;
  /** The targets that the command names. */
  readonly targets: readonly Bytes[];
  /** ctest's properties under their own names, each as a list: WILL_FAIL, ENVIRONMENT, FIXTURES_SETUP. */
  readonly properties: ReadonlyMap<string, readonly Text[]>;
  readonly origin: Origin;
}
