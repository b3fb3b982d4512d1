// The files that a target lists: where each is, and what is done with it.
import { isObjectFile } from "../../ir/text.js";
import type { Directory } from "../../model/directory.js";
import type { Slot } from "../../model/model.js";
import { Properties, type Traced } from "../../model/properties.js";
import {
  findSourceKey,
  findSourceProperties,
  HEADER_EXTENSIONS,
  isMarkedGenerated,
  languageOfExtension,
  SOURCE_EXTENSIONS,
} from "../../model/sources.js";
import { compilesSources, type FileSet } from "../../model/target.js";
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate, uniqueBy } from "../../support/collections.js";
import { absolute, dirname, extension, isInside } from "../../support/paths.js";
import { escapeRegExp } from "../../support/regex/escape.js";
import type { Origin } from "../../support/source.js";
import { isOn, splitList } from "../../support/values.js";
import { evaluateGenexList } from "../genex/evaluate.js";
import { isGenerated, outputsOfMainDependency } from "../rules/index.js";
import { importedValue } from "./link/link-items.js";
import { type Requirement, requirementsOf } from "./requirements.js";
import { perTarget, type TargetView } from "./view.js";

export interface SourceFile {
  /** Absolute; for the object of another target, its hole. */
  readonly path: Bytes;
  readonly origin: Origin;
  /** An `object` goes to the linker as it is; an `other` is a header, or no business of a compiler. */
  readonly kind: "compiled" | "object" | "other";
  /** Empty when no enabled language claims it. */
  readonly language: Bytes;
  readonly properties: Properties;
}

const NO_PROPERTIES = new Properties();

export const sourcesOf = perTarget("sources", (view): readonly SourceFile[] => {
  if (view.target.imported) return [];
  const described = (items: readonly Requirement[]): SourceFile[] =>
    items.map((item) => describe(view, item)).filter((source) => source !== undefined);
  const listed = described(requirementsOf(view, "SOURCES"));
  const ofFileSets = [...view.target.fileSets.values()].flatMap((fileSet) => {
    const origin = fileSet.files[0]?.origin ?? view.target.origin;
    return described(fileSetContents(view, fileSet).files.map((value) => ({ value, origin })));
  });
  const inFileSets = new Set(ofFileSets.map(({ path }) => path));
  const sources: SourceFile[] = [];
  for (const source of [...listed, ...ofFileSets]) {
    // The MAIN_DEPENDENCY of a command is not compiled; listing it asks for the command's outputs.
    const outputs = outputsOfMainDependency(view.resolution, view.target.directory, source.path);
    if (!outputs && !inFileSets.has(source.path)) sources.push(source);
    else
      for (const path of [source.path, ...(outputs ?? [])])
        sources.push({ ...source, path, kind: "other", language: "" });
  }
  const compiled = new Set(sources.filter(({ kind }) => kind !== "other").map(({ path }) => path));
  return uniqueBy(
    sources.filter(({ kind, path }) => kind !== "other" || !compiled.has(path)),
    ({ path }) => path,
  );
});

/** The absolute folders and files of a file set. */
export function fileSetContents(view: TargetView, fileSet: FileSet): { baseDirectories: Bytes[]; files: Bytes[] } {
  const paths = (entries: readonly Traced[]): Bytes[] =>
    entries
      .flatMap(({ value, origin }) => evaluateGenexList(value, view.context({ origin })))
      .map((path) => absolute(view.target.directory.sourceFolder, path));
  const baseDirectories = paths(fileSet.baseDirectories);
  const files = paths(fileSet.files);
  const stray = files.find((file) => !baseDirectories.some((folder) => isInside(folder, file)));
  if (stray !== undefined) {
    view.error("bad-file-set", `"${stray}" is in none of the BASE_DIRS of the file set "${fileSet.name}"`, {
      origin: fileSet.files[0]?.origin,
      help: "add its folder to BASE_DIRS",
    });
  }
  return { baseDirectories, files };
}

function describe(view: TargetView, item: Requirement): SourceFile | undefined {
  const { value, origin } = item;
  if (isObjectFile(value)) return { path: value, origin, kind: "object", language: "", properties: NO_PROPERTIES };
  const path = locate(view, item);
  if (path === undefined) return undefined;
  const { directory } = view.target;
  const properties = findSourceProperties(directory, path) ?? findSourceProperties(directory, value) ?? NO_PROPERTIES;
  const language = properties.get("LANGUAGE") ?? languageOf(view, extension(path));
  const isObject = isOn(properties.get("EXTERNAL_OBJECT")) || /\.(o|obj|lo)$/.test(path);
  const isInert = !compilesSources(view.target) || isOn(properties.get("HEADER_FILE_ONLY"));
  const kind = isInert ? "other" : isObject && !properties.has("LANGUAGE") ? "object" : language ? "compiled" : "other";
  return { path, origin, kind, language, properties };
}

const LANGUAGES: Slot<Map<Directory, Map<Bytes, Bytes>>> = { create: () => new Map() };

function languageOf({ resolution, target: { directory } }: TargetView, suffix: Bytes): Bytes {
  const known = getOrCreate(resolution.state(LANGUAGES), directory, () => new Map());
  return getOrCreate(known, suffix, () => languageOfExtension(resolution.model, directory, suffix) ?? "");
}

function locate(view: TargetView, { value: name, origin, library }: Requirement): Bytes | undefined {
  const { resolution, target } = view;
  const { directory } = target;
  if (library && !name.startsWith("/")) {
    view.error("relative-path", `"${library.target.name}" has the relative path "${name}" in its INTERFACE_SOURCES`, {
      origin,
      help: "start it with ${CMAKE_CURRENT_SOURCE_DIR}",
    });
    return undefined;
  }
  const isMade = (path: Bytes): boolean => isMarkedGenerated(resolution.model, path) || isGenerated(resolution, path);
  const isThere = (path: Bytes): boolean => isMade(path) || resolution.host.status(path) !== undefined;
  const key = findSourceKey(directory, name);
  if (key?.startsWith("/") && isMade(key)) return key;

  const inSources = absolute(directory.sourceFolder, name);
  if (isThere(inSources)) return inSources;
  const inBuild = absolute(directory.binaryFolder, name);
  if (isThere(inBuild)) return inBuild;
  const places = [inSources, inBuild];
  const extensions = directory.policies.isNew(115) ? [] : [...SOURCE_EXTENSIONS, ...HEADER_EXTENSIONS];
  const guessed = places.flatMap((place) => extensions.map((suffix) => `${place}.${suffix}`)).find(isThere);
  if (guessed !== undefined) return guessed;
  // Imported objects may be made by a step that declares no outputs.
  if (isImportedObject(view, name)) return name;
  // A folder of somebody else's machine: the repair passes map it into the project, or report it.
  const { tree, scratch } = resolution.anchors.roots;
  const isOutside = name.startsWith("/") && !isInside(tree, name) && !isInside(scratch, name);
  if (isOutside && !resolution.host.status(dirname(name))) return absolute("/", name);
  view.error("missing-source", `cannot find the source file "${name}" of "${target.name}"`, {
    origin,
    range: rangeOfWord(origin, name),
    help: "correct the name, or add the add_custom_command that makes the file",
  });
  return undefined;
}

function isImportedObject(view: TargetView, path: Bytes): boolean {
  return view.resolution.model.directories
    .flatMap(({ importedTargets }) => importedTargets)
    .some((target) => splitList(importedValue(view.of(target), "IMPORTED_OBJECTS")).includes(path));
}

/** Where a command spells out a word, if it does. */
export function rangeOfWord({ range }: Origin, word: Bytes): Origin["range"] | undefined {
  const text = range.file.text.slice(range.start, range.end);
  const at = text.search(new RegExp(`(?<=[\\s("])${escapeRegExp(word)}(?=[\\s)"])`));
  return at < 0 ? undefined : { file: range.file, start: range.start + at, end: range.start + at + word.length };
}

/** A file named in OBJECT_DEPENDS or LINK_DEPENDS: in the source folder if it is there, and else to be generated. */
export function locateDependency({ resolution, target: { directory } }: TargetView, name: Bytes): Bytes {
  const inSources = absolute(directory.sourceFolder, name);
  return resolution.host.status(inSources) ? inSources : absolute(directory.binaryFolder, name);
}
