// Source file properties. A relative name may mean the source or the binary folder until something decides it.
import type { Bytes } from "../support/bytes.js";
import { absolute, isInside, relative } from "../support/paths.js";
import type { Origin } from "../support/source.js";
import { splitList } from "../support/values.js";
import type { Directory } from "./directory.js";
import type { Model, Slot } from "./model.js";
import { Properties } from "./properties.js";

/** The extensions that CMake knows whichever languages are enabled, in the order it tries them. */
export const SOURCE_EXTENSIONS = "c C c++ cc cpp cxx cu mpp m M mm ixx cppm ccm cxxm c++m".split(" ");
export const HEADER_EXTENSIONS = "h hh h++ hm hpp hxx in txx".split(" ");

/** The key of Directory.sourceProperties that a name matches, if any does. */
export function findSourceKey(directory: Directory, name: Bytes): Bytes | undefined {
  if (directory.sourceProperties.size === 0) return undefined;
  return spellingsOf(directory, name).find((key) => directory.sourceProperties.has(key));
}

export function findSourceProperties(
  directory: Directory,
  name: Bytes,
  policies = directory.policies,
): Properties | undefined {
  if (directory.sourceProperties.size === 0) return undefined;
  // An old project may have named the file without its extension.
  const key = findSourceKey(directory, name) ?? (policies.isNew(115) ? undefined : bareName(directory, name));
  return key === undefined ? undefined : directory.sourceProperties.get(key);
}

function bareName({ sourceFolder }: Directory, name: Bytes): Bytes | undefined {
  const [, stem, suffix = ""] = /^(.*)\.([\w+]+)$/s.exec(name) ?? [];
  const isUsual = SOURCE_EXTENSIONS.includes(suffix) || HEADER_EXTENSIONS.includes(suffix);
  return stem !== undefined && isUsual ? relative(sourceFolder, absolute(sourceFolder, stem)) : undefined;
}

/** The properties of a source, created if need be. An absolute name settles the folder of an undecided one. */
export function sourcePropertiesOf(directory: Directory, name: Bytes): Properties {
  const { sourceProperties } = directory;
  const own = ownSpelling(directory, name);
  const key = findSourceKey(directory, name) ?? own;
  const properties = sourceProperties.get(key) ?? new Properties();
  sourceProperties.delete(key);
  sourceProperties.set(name.startsWith("/") ? own : key, properties);
  return properties;
}

function ownSpelling(directory: Directory, name: Bytes): Bytes {
  const path = absolute(directory.sourceFolder, name);
  return name.startsWith("/") ? path : relative(directory.sourceFolder, path);
}

function spellingsOf(directory: Directory, name: Bytes): Bytes[] {
  const folders = [directory.sourceFolder, directory.binaryFolder];
  const own = ownSpelling(directory, name);
  if (!name.startsWith("/")) return [own, ...folders.map((folder) => absolute(folder, name))];
  const relativeTo = (folder: Bytes): Bytes =>
    isInside(folder, own) ? own.slice(folder.length + 1) : relative(folder, own);
  return [own, ...folders.map(relativeTo)];
}

const GENERATED: Slot<Set<Bytes>> = { create: () => new Set() };

/** Sets the GENERATED property of the file at an absolute path. */
export function markGenerated(model: Model, directory: Directory, path: Bytes, origin: Origin): void {
  sourcePropertiesOf(directory, path).set("GENERATED", "1", origin);
  model.state(GENERATED).add(path);
}

/** Whether any directory has set GENERATED on the file at an absolute path. */
export function isMarkedGenerated(model: Model, path: Bytes): boolean {
  return model.state(GENERATED).has(path);
}

/** The enabled language that compiles files with this extension, which includes its dot. */
export function languageOfExtension(model: Model, directory: Directory, extension: Bytes): Bytes | undefined {
  const claims = (language: Bytes): boolean => {
    const name = `CMAKE_${language}_SOURCE_FILE_EXTENSIONS`;
    // A language may have been enabled in another directory only.
    const holder = directory.variables.has(name) ? directory : model.directories.find((at) => at.variables.has(name));
    return splitList(holder?.variables.get(name)).includes(extension.slice(1));
  };
  return [...model.languages].findLast(claims);
}
