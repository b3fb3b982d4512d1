import type { Bytes } from "../support/bytes.js";
import type { Slot } from "./model.js";

/** What define_property declared. */
export interface PropertyDefinition {
  readonly inherited: boolean;
  readonly briefDocs: Bytes;
  readonly fullDocs: Bytes;
  /** The variable that gives each new target its value. */
  readonly initializer?: Bytes;
}

/** By scope (TARGET, SOURCE and so on), then by name. */
export const PROPERTY_DEFINITIONS: Slot<Map<Bytes, Map<Bytes, PropertyDefinition>>> = { create: () => new Map() };
