import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Directory } from "./directory.js";
import type { Slot } from "./model.js";
import type { Policies } from "./policies.js";

/** A file(GENERATE) call, with generator expressions unevaluated and relative paths as written. */
export interface GenerateRequest {
  readonly output: Bytes;
  readonly source: { readonly input: Bytes } | { readonly content: Bytes };
  readonly condition?: Bytes;
  readonly target?: Bytes;
  /** Left out, the output has the permissions of its input, or 644. */
  readonly mode?: number;
  readonly newline?: "\n" | "\r\n";
  readonly directory: Directory;
  readonly policies: Policies;
  readonly origin: Origin;
}

export const GENERATE_REQUESTS: Slot<GenerateRequest[]> = { create: () => [] };
