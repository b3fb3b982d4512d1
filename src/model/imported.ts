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
  const isInterface = target.type === "INTERFACE_LIBRARY";
  const trustsList = target.policies.isNew(200);
  // The old search for a location ends at the last configuration, which an interface library makes do with.
  const fallback = trustsList
    ? (listed[0] ?? (isInterface || exists("") ? "" : undefined))
    : (["", ...listed].find(exists) ?? (isInterface ? (listed.at(-1) ?? "") : undefined));
  const hasChoice = trustsList && listed.length > 1;
  if (!isMapped && !hasChoice && located.every((name) => name === location + fallback)) return fallback;

  const wanted = `_${upperCase(buildType()) || "NOCONFIG"}`;
  const isOffered = (suffix: Bytes): boolean => {
    if (!trustsList) return exists(suffix);
    return listed.length > 0 ? listed.includes(suffix) : isInterface || exists(suffix) || exists("");
  };
  const mapped = splitList(properties.get(`MAP_IMPORTED_CONFIG${wanted}`), true);
  if (mapped.length === 0) return isOffered(wanted) ? wanted : fallback;
  const chosen = mapped.map((name) => (name === "" ? "" : `_${upperCase(name)}`)).find(isOffered);
  return chosen ?? (isInterface && !trustsList ? wanted : undefined);
}

/** IMPORTED_SONAME and its like, for the configuration that `importedSuffix` chose. */
export function importedProperty(target: Target, name: Bytes, suffix: Bytes | undefined): Bytes | undefined {
  return target.properties.get(name + (suffix ?? "")) ?? target.properties.get(name);
}
