// The target properties that are worked out from the target and not stored.
import type { Bytes } from "../support/bytes.js";
import type { Model } from "./model.js";
import { inheritedValue } from "./property-definitions.js";
import type { FileSet, Target } from "./target.js";

const truth = (value: boolean): Bytes => (value ? "TRUE" : "FALSE");

const COMPUTED = new Map<Bytes, (target: Target, model: Model) => Bytes | undefined>([
  ["NAME", (target) => target.name],
  ["TYPE", (target) => target.type],
  ["IMPORTED", (target) => truth(target.imported)],
  ["IMPORTED_GLOBAL", (target, model) => truth(target.imported && model.isGlobal(target))],
  ["SOURCE_DIR", (target) => target.directory.sourceFolder],
  ["BINARY_DIR", (target) => target.directory.binaryFolder],
  [
    "MANUALLY_ADDED_DEPENDENCIES",
    (target) => [...new Set(target.dependencies.map(({ value }) => value))].sort().join(";") || undefined,
  ],
]);

const FILE_SET_PROPERTY = /^(INTERFACE_)?(HEADER|CXX_MODULE)_(?:(SETS)|(SET|DIRS)(?:_(\w+))?)$/;

/** A property's value with generator expressions unevaluated. */
export function rawTargetProperty(model: Model, target: Target, name: Bytes): Bytes | undefined {
  const compute = COMPUTED.get(name);
  if (compute) return compute(target, model);
  const [, isInterface, kind, isSets] = FILE_SET_PROPERTY.exec(name) ?? [];
  if (isSets) {
    const hidden = isInterface ? "PRIVATE" : "INTERFACE";
    const sets = [...target.fileSets.values()].filter((set) => set.type === `${kind}S` && set.visibility !== hidden);
    return sets.map((set) => set.name).join(";");
  }
  const entries = fileSetEntries(target, name);
  if (entries) return entries.map(({ value }) => value).join(";");
  return target.properties.get(name) ?? inheritedValue(model, "TARGET", target.directory, name);
}

/** The list behind HEADER_SET, HEADER_DIRS_<name> and their like. */
export function fileSetEntries(target: Target, name: Bytes): FileSet["files"] | undefined {
  const [, isInterface, kind, , part, setName = `${kind}S`] = FILE_SET_PROPERTY.exec(name) ?? [];
  const fileSet = part && !isInterface ? target.fileSets.get(setName) : undefined;
  return part === "SET" ? fileSet?.files : fileSet?.baseDirectories;
}
