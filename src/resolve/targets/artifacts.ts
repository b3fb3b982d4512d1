// The names and places of what a target builds.
import { locationProperty } from "../../model/imported.js";
import type { Target } from "../../model/target.js";
import type { Bytes } from "../../support/bytes.js";
import { absolute, basename, dirname } from "../../support/paths.js";
import { isOff, isOn } from "../../support/values.js";
import { importedValue } from "./link/link-items.js";
import { linkerLanguageOf } from "./link/linker-language.js";
import { postfixOf } from "./postfix.js";
import { perTarget, type TargetView } from "./view.js";

export interface Artifacts {
  /** The real file, with its version in the name. */
  readonly file: Bytes;
  /** The name without a version. */
  readonly linkerFile: Bytes;
  /** For a shared library that has a soname. */
  readonly sonameFile?: Bytes;
  readonly folder: Bytes;
  /** With the build type's postfix, which is a setting hole here and in every path. */
  readonly baseName: Bytes;
  readonly prefix: Bytes;
  readonly suffix: Bytes;
  /** In order of creation. */
  readonly links: readonly { readonly path: Bytes; readonly pointsTo: Bytes }[];
}

/** The word for the target's type in names such as CMAKE_SHARED_MODULE_SUFFIX. */
export function platformKind({ type }: Target): Bytes {
  return type === "MODULE_LIBRARY" ? "SHARED_MODULE" : type;
}

function outputKind({ type }: Target): Bytes {
  return type === "EXECUTABLE" ? "RUNTIME" : type === "STATIC_LIBRARY" ? "ARCHIVE" : "LIBRARY";
}

export const artifactsOf = perTarget("file name", (view): Artifacts => {
  const parts = {
    baseName: outputNameOf(view) + postfixOf(view),
    prefix: affixOf(view, "PREFIX"),
    suffix: affixOf(view, "SUFFIX"),
  };
  if (view.target.imported) return { ...parts, ...importedFiles(view), links: [] };
  const { prefix, baseName, suffix } = parts;
  const folder = outputFolderOf(view);
  const named = (version: Bytes | undefined): Bytes => {
    if (version === undefined) return absolute(folder, prefix + baseName + suffix);
    if (view.target.type === "EXECUTABLE") return absolute(folder, `${prefix}${baseName}${suffix}-${version}`);
    return absolute(folder, prefix + baseName + (view.isApple ? `.${version}${suffix}` : `${suffix}.${version}`));
  };
  const hasVersions = hasSoname(view) && !isOn(view.definition("CMAKE_PLATFORM_NO_VERSIONED_SONAME"));
  const version = hasVersions || view.target.type === "EXECUTABLE" ? view.property("VERSION") : undefined;
  const soversion = hasVersions ? view.property("SOVERSION") : undefined;
  const [file, sonameFile, linkerFile] = [named(version ?? soversion), named(soversion ?? version), named(undefined)];
  const links = [
    { path: sonameFile, to: file },
    { path: linkerFile, to: sonameFile },
  ].flatMap(({ path, to }) => (path === to ? [] : [{ path, pointsTo: basename(to) }]));
  return { ...parts, folder, file, linkerFile, sonameFile: hasSoname(view) ? sonameFile : undefined, links };
});

function hasSoname(view: TargetView): boolean {
  if (view.target.type !== "SHARED_LIBRARY" || view.isOn("NO_SONAME")) return false;
  const languages = [...view.resolution.model.languages];
  return languages.some((language) => view.variable(`CMAKE_SHARED_LIBRARY_SONAME_${language}_FLAG`) !== "");
}

function importedFiles(view: TargetView): Pick<Artifacts, "file" | "linkerFile" | "sonameFile" | "folder"> {
  const { target } = view;
  const location = importedValue(view, locationProperty(target)) ?? importedValue(view, "IMPORTED_IMPLIB");
  if (!location) {
    const message = `the IMPORTED target "${target.name}" has no IMPORTED_LOCATION for this build type`;
    const help = "set IMPORTED_LOCATION, or map the build type with MAP_IMPORTED_CONFIG_<CONFIG>";
    view[target.policies.isNew(111) ? "error" : "warn"]("missing-location", message, { help });
  }
  const file = location || `${target.name}-NOTFOUND`;
  const folder = dirname(file);
  const soname = importedValue(view, "IMPORTED_SONAME");
  return { file, linkerFile: file, folder, sonameFile: soname && `${folder}/${basename(soname)}` };
}

/** Without the postfix. */
export const outputNameOf = perTarget("output name", (view): Bytes => {
  const kind = outputKind(view.target);
  const candidates = [
    view.perBuildType(`${kind}_OUTPUT_NAME_*`),
    `${kind}_OUTPUT_NAME`,
    view.perBuildType("OUTPUT_NAME_*"),
    view.perBuildType("*_OUTPUT_NAME"),
    "OUTPUT_NAME",
  ];
  const property = candidates.find((name) => name !== undefined && view.target.properties.has(name));
  return (property && view.evaluated(property)) || view.target.name;
});

function affixOf(view: TargetView, affix: "PREFIX" | "SUFFIX"): Bytes {
  const name = `CMAKE_${platformKind(view.target)}_${affix}`;
  // The linker language takes all sources to work out, so it is asked for only where it matters.
  const variesByLanguage = [...view.resolution.model.languages].some(
    (language) => view.definition(`${name}_${language}`) !== undefined,
  );
  const ofLanguage = variesByLanguage ? view.definition(`${name}_${linkerLanguageOf(view)}`) : undefined;
  return view.property(affix) ?? ofLanguage ?? view.variable(name);
}

function outputFolderOf(view: TargetView): Bytes {
  const { target } = view;
  const name = `${outputKind(target)}_OUTPUT_DIRECTORY`;
  const oldVariable = target.type === "EXECUTABLE" ? "EXECUTABLE_OUTPUT_PATH" : "LIBRARY_OUTPUT_PATH";
  const folder = view.evaluated(view.perBuildType(`${name}_*`) ?? name) ?? view.variable(oldVariable);
  return absolute(target.directory.binaryFolder, folder || ".");
}

/** On Apple systems: the folder that a library records as its own, with its slash. */
export function installNameFolderOf(view: TargetView, tree: "build" | "install"): Bytes {
  const { policies } = view.target;
  const skips = (variable: Bytes): boolean => !policies.isNew(68) && isOn(view.definition(variable));
  const usesRpath = view.target.properties.has("MACOSX_RPATH") ? view.isOn("MACOSX_RPATH") : policies.isNew(42);
  const asInstalled = view.target.properties.has("BUILD_WITH_INSTALL_NAME_DIR")
    ? view.isOn("BUILD_WITH_INSTALL_NAME_DIR")
    : !policies.isNew(68) && view.isOn("BUILD_WITH_INSTALL_RPATH");
  if (tree === "build" && !asInstalled) {
    if (skips("CMAKE_SKIP_RPATH") || (!policies.isNew(68) && view.isOn("SKIP_BUILD_RPATH"))) return "";
    return usesRpath ? "@rpath/" : `${artifactsOf(view).folder}/`;
  }
  const folder = view.evaluated("INSTALL_NAME_DIR", { installPrefix: view.variable("CMAKE_INSTALL_PREFIX") });
  if (folder === undefined) return usesRpath ? "@rpath/" : "";
  return isOff(folder) || skips("CMAKE_SKIP_RPATH") || skips("CMAKE_SKIP_INSTALL_RPATH") ? "" : `${folder}/`;
}
