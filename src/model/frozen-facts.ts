import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Slot } from "./model.js";

/** Something that the project looked at while it was converted, and that make will not look at again. */
export interface FrozenFact {
  readonly kind: "process" | "glob" | "environment" | "timestamp" | "random" | "host";
  /** The command line, pattern, variable name, format or query. */
  readonly subject: Bytes;
  readonly origin: Origin;
}

/** In the order they were met; repeats are kept. */
export const FROZEN_FACTS: Slot<FrozenFact[]> = { create: () => [] };
