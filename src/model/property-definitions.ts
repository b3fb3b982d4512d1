import type { Bytes } from "../support/bytes.js";
import type { Directory } from "./directory.js";
import type { Model, Slot } from "./model.js";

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

/** The directory's value, for a property that define_property made INHERITED. */
export function inheritedValue(model: Model, scope: Bytes, directory: Directory, name: Bytes): Bytes | undefined {
  if (!model.state(PROPERTY_DEFINITIONS).get(scope)?.get(name)?.inherited) return undefined;
  for (let owner: Directory | undefined = directory; owner; owner = owner.parent) {
    if (owner.properties.has(name)) return owner.properties.get(name);
  }
  return model.properties.get(name);
}
