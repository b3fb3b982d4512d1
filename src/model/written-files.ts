import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";

/** How a file that configuring wrote came about, so that make can make it again from the same inputs. */
export type Provenance = { readonly origin: Origin } & (
  | ConfiguredFrom
  /** `from` is a file that configuring did not write. With `moved`, configuring then took it away. */
  | { readonly kind: "copied"; readonly from: Bytes; readonly moved?: boolean }
  /** Computed by the project or a module; only the bytes are known. */
  | { readonly kind: "written" }
);

export interface ConfiguredFrom {
  readonly kind: "configured";
  readonly template: Bytes;
  /** Every name that the template refers to, in order; `ENV{NAME}` for the environment. */
  readonly values: ReadonlyMap<Bytes, Bytes | undefined>;
  readonly atOnly: boolean;
  readonly escapeQuotes: boolean;
  readonly newline?: "\n" | "\r\n";
  /** What was written, so that a later change to the file shows. */
  readonly content: Bytes;
}
