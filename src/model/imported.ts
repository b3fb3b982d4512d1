// Which of an imported target's configurations stands for the build type.
import { type Bytes, upperCase } from "../support/bytes.js";
import { splitList } from "../support/values.js";
import type { Target } from "./target.js";

const LOCATION_OF_TYPE: Partial<Record<Target["type"], Bytes>> = {
  INTERFACE_LIBRARY: "IMPORTED_LIBNAME",
  OBJECT_LIBRARY: "IMPORTED_OBJECTS",
};

/** The property that says where an imported target's file is. */
export function locationProperty(target: Target): Bytes {
  return LOCATION_OF_TYPE[target.type] ?? "IMPORTED_LOCATION";
}

/**
 * The suffix of the IMPORTED_* properties to use, such as "_RELEASE" or ""; undefined when none fits.
 * `buildType` is called only when the answer depends on it.
 */
export function importedSuffix(target: Target, buildType: () => Bytes): Bytes | undefined {
  const { properties } = target;
  const location = locationProperty(target);
  const names = properties.names();
  const isMapped = names.some((name) => name.startsWith("MAP_IMPORTED_CONFIG_"));
  const located = names.filter((name) => name === location || name.startsWith(`${location}_`));
  const listed = splitList(properties.get("IMPORTED_CONFIGURATIONS")).map((name) => `_${upperCase(name)}`);
  const exists = (suffix: Bytes): boolean => properties.has(location + suffix);
  const fallback = ["", ...listed].find(exists);
  if (!isMapped && located.every((name) => name === location + fallback)) return fallback;

  const wanted = upperCase(buildType()) || "NOCONFIG";
  const mapped = splitList(properties.get(`MAP_IMPORTED_CONFIG_${wanted}`), true);
  if (mapped.length > 0) return mapped.map((name) => (name === "" ? "" : `_${upperCase(name)}`)).find(exists);
  return exists(`_${wanted}`) ? `_${wanted}` : fallback;
}

/** IMPORTED_SONAME and its like, for the configuration that `importedSuffix` chose. */
export function importedProperty(target: Target, name: Bytes, suffix: Bytes | undefined): Bytes | undefined {
  return target.properties.get(name + (suffix ?? "")) ?? target.properties.get(name);
}
