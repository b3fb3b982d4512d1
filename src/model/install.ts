// What install() declared, with generator expressions unevaluated.
import type { Origin } from "../support/source.js";

export interface InstallRule {
  readonly origin: Origin;
}
