import { PREFIX, type Text } from "../../../ir/text.js";
import type { ExportedTarget } from "../../../model/install.js";
import type { Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import { basename, isInside } from "../../../support/paths.js";
import { isOn, splitList } from "../../../support/values.js";
import type { GenexContext } from "../../genex/context.js";
import { evaluateGenexList } from "../../genex/evaluate.js";
import { artifactsOf, fileSetContents, installNameFolderOf, objectsOf, ownLanguagesOf } from "../../targets/index.js";
import { linkClosure, runtimeDependencies } from "../../targets/link/link-items.js";
import { viewOf } from "../../targets/view.js";
import { installPath } from "../install/paths.js";
import { fileSetMembers, installedObjects } from "../install/targets.js";
import { type Audience, exportList, IMPORT_PREFIX, interfaceOf } from "./interface.js";
import type { ImportedFileSet, ImportedTarget } from "./package-file.js";

/** One target as the project that imports it will have it. */
export function importedTarget(
  member: ExportedTarget,
  name: Bytes,
  audience: Audience,
  context: GenexContext,
): ImportedTarget {
  const { target } = member;
  const { lift } = context.resolution.anchors;
  const isInstalled = audience.tree === "install";
  // Unlike the target's own properties, INCLUDES DESTINATION is evaluated in this build.
  const includes = isInstalled ? exportList(member.includeDestinations.join(";"), "plain", audience) : "";
  const linked = linkClosure(viewOf(context.resolution, target), "link", "").map((reached) => reached.target);
  const properties = interfaceOf(target, linked, audience, evaluateGenexList(includes, { ...context, head: target }));
  if (isInstalled) checkRelocatable(target, properties, context);
  // Objects that are not installed leave only their usage requirements.
  const hasFiles = target.type !== "INTERFACE_LIBRARY" && (!isInstalled || member.destination !== undefined);
  const location = hasFiles ? locationOf(member, audience, context) : [];
  const lifted = (entries: Iterable<readonly [Bytes, Bytes]>): Map<Bytes, Text> =>
    new Map([...entries].filter(([, value]) => value !== "").map(([key, value]) => [key, lift(value)]));
  return {
    name,
    type: hasFiles ? target.type.replace("_LIBRARY", "") : "INTERFACE",
    properties: lifted(properties),
    location: lifted(location),
    fileSets: isInstalled ? installedFileSets(member, context) : builtFileSets(target, context),
  };
}

function checkRelocatable(target: Target, properties: ReadonlyMap<Bytes, Bytes>, context: GenexContext): void {
  const { model, anchors } = context.resolution;
  const { source, build } = anchors.roots;
  for (const name of ["INTERFACE_INCLUDE_DIRECTORIES", "INTERFACE_SOURCES", "INTERFACE_LINK_DIRECTORIES"]) {
    const value = properties.get(name) ?? "";
    // What stands under a condition cannot be judged, and CMake lets it pass.
    const path = splitList(value.replace(/\$<.*>/s, "")).find(
      (item) => isInside(source, item) || isInside(build, item),
    );
    if (path === undefined || !target.policies.isNew(52)) continue;
    if (isInside(model.variable(target.directory, "CMAKE_INSTALL_PREFIX") ?? "", path)) continue;
    fail("bad-export", `${name} of the installed target "${target.name}" holds ${path}, which is part of this build`, {
      origin: context.origin,
      help: "wrap it in $<BUILD_INTERFACE:...>",
    });
  }
}

function importPath(context: GenexContext, folder: Bytes, name?: Bytes): Text {
  return installPath(context, folder, name).replace(PREFIX, () => IMPORT_PREFIX);
}

function locationOf(
  { target, destination = "" }: ExportedTarget,
  audience: Audience,
  context: GenexContext,
): [Bytes, Bytes][] {
  const { resolution } = context;
  const isInstalled = audience.tree === "install";
  if (target.type === "OBJECT_LIBRARY") {
    const objects = isInstalled
      ? installedObjects(resolution, target).map(({ name }) => importPath(context, destination, name))
      : objectsOf(resolution, target);
    return [["IMPORTED_OBJECTS", objects.join(";")]];
  }
  const { file, sonameFile } = artifactsOf(resolution, target);
  const location: [Bytes, Bytes][] = [
    ["IMPORTED_LOCATION", isInstalled ? importPath(context, destination, basename(file)) : file],
  ];
  if (target.type === "STATIC_LIBRARY") {
    location.push(["IMPORTED_LINK_INTERFACE_LANGUAGES", ownLanguagesOf(resolution, target).join(";")]);
    location.push(["IMPORTED_LINK_INTERFACE_MULTIPLICITY", target.properties.get("LINK_INTERFACE_MULTIPLICITY") ?? ""]);
  } else if (target.type !== "EXECUTABLE") {
    location.push(
      sonameFile ? ["IMPORTED_SONAME", sonameOf(target, sonameFile, context)] : ["IMPORTED_NO_SONAME", "TRUE"],
    );
  }
  if (target.type === "SHARED_LIBRARY") {
    location.push(["IMPORTED_LINK_DEPENDENT_LIBRARIES", privateSharedLibraries(target, audience, context).join(";")]);
  }
  return location;
}

function sonameOf(target: Target, file: Bytes, { resolution, directory }: GenexContext): Bytes {
  const isApple = isOn(resolution.model.variable(directory, "APPLE"));
  return (isApple ? installNameFolderOf(resolution, target) : "") + basename(file);
}

/** The importer does not link these, but its linker must be able to find them. */
function privateSharedLibraries(target: Target, audience: Audience, context: GenexContext): Bytes[] {
  const consumer = { head: viewOf(context.resolution, target), usage: "link", linkLanguage: "" } as const;
  return unique(runtimeDependencies(target, consumer).flatMap(({ name }) => audience.nameOf(name, false) ?? []));
}

function installedFileSets({ target, fileSetDestinations }: ExportedTarget, context: GenexContext): ImportedFileSet[] {
  return [...fileSetDestinations].map(([name, folder]) => ({
    name,
    type: target.fileSets.get(name)?.type ?? "HEADERS",
    folders: [importPath(context, folder)],
    files: fileSetMembers(context.resolution, target, name).map((file) => importPath(context, folder, file.name)),
  }));
}

function builtFileSets(target: Target, { resolution }: GenexContext): ImportedFileSet[] {
  const { lift } = resolution.anchors;
  return [...target.fileSets.values()]
    .filter(({ visibility }) => visibility !== "PRIVATE")
    .map((fileSet) => {
      const { baseDirectories, files } = fileSetContents(resolution, target, fileSet);
      return { name: fileSet.name, type: fileSet.type, folders: baseDirectories.map(lift), files: files.map(lift) };
    });
}
