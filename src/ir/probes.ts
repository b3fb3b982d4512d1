import type { Origin } from "../support/source.js";

/** A question that the project put to the compiler while configuring, and that make asks again. */
export interface Probe {
  readonly name: string;
  readonly origin: Origin;
}
