// The folders in which the linker and the loader look for libraries.
import type { Slot } from "../../../model/model.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, groupBy, unique } from "../../../support/collections.js";
import { basename, dirname, isInside, relative } from "../../../support/paths.js";
import { isOn, splitList } from "../../../support/values.js";
import { artifactsOf, platformKind } from "../artifacts.js";
import { realPathOf, tidied } from "../compile/includes.js";
import { type Requirement, requirementsOf } from "../requirements.js";
import { perTarget, type TargetView } from "../view.js";
import { linkImplementation } from "./link-items.js";
import { implicitLinkFolders, linkLineOf } from "./link-line.js";

export const linkDirectoriesOf = perTarget("link folders", (view, linkLanguage: Bytes): Requirement[] =>
  requirementsOf(view, "LINK_DIRECTORIES", { linkLanguage, language: linkLanguage }).map((folder) => {
    const { value, origin } = folder;
    if (!value.startsWith("/") && view.target.policies.isNew(81)) {
      view.error("relative-path", `"${view.target.name}" has the relative path "${value}" among its link folders`, {
        origin,
        help: "start it with ${CMAKE_CURRENT_SOURCE_DIR}",
      });
    }
    return { ...folder, value: tidied(view, value) };
  }),
);

const CONTENTS: Slot<{ built?: Map<Bytes, Bytes[]>; readonly byFolder: Map<Bytes, Bytes[]> }> = {
  create: () => ({ byFolder: new Map() }),
};

/** What a folder holds, or will hold once the project's shared libraries are built. */
function namesIn(view: TargetView, folder: Bytes): Bytes[] {
  const { model, host } = view.resolution;
  const contents = view.resolution.state(CONTENTS);
  const built = (contents.built ??= groupBy(
    [...model.targets.values()]
      .filter(({ type, imported }) => type === "SHARED_LIBRARY" && !imported)
      .map((target) => artifactsOf(view.of(target)))
      .flatMap(({ file, links }) => [file, ...links.map(({ path }) => path)]),
    dirname,
  ));
  return getOrCreate(contents.byFolder, folder, () => [
    ...(host.readDirectory(folder) ?? []),
    ...(built.get(folder) ?? []).map(basename),
  ]);
}

/**
 * The given folders and those of the libraries, without the compiler's own. A folder that holds another file of a
 * library's name goes after that library's folder, so that the right file is found.
 */
export function searchOrder(
  view: TargetView,
  language: Bytes,
  given: readonly Bytes[],
  libraries: readonly Bytes[],
): Bytes[] {
  const implicit = new Set([...implicitLinkFolders(view, language)].map((folder) => realPathOf(view, folder)));
  const folders = unique([...given, ...libraries.map(dirname)]).filter(
    (folder) => !implicit.has(realPathOf(view, folder)),
  );
  if (folders.length < 2) return folders;
  const byName = groupBy(libraries, basename);
  const shadowedBy = (folder: Bytes): Bytes[] =>
    namesIn(view, folder)
      .flatMap((name) => byName.get(name) ?? [])
      .filter((library) => realPathOf(view, library) !== realPathOf(view, `${folder}/${basename(library)}`))
      .map(dirname);
  const ordered: Bytes[] = [];
  const waiting = new Set(folders);
  const place = (folder: Bytes): void => {
    if (!waiting.delete(folder)) return;
    shadowedBy(folder).forEach(place);
    ordered.push(folder);
  };
  folders.forEach(place);
  return ordered;
}

/** The word for the target's type in names such as CMAKE_EXECUTABLE_RUNTIME_C_FLAG. */
export function runtimeKind({ target }: TargetView): Bytes {
  return target.type === "EXECUTABLE" ? platformKind(target) : "SHARED_LIBRARY";
}

/** The folders of the run path that the target has in the build tree, or once installed. */
export function runPathOf(view: TargetView, language: Bytes, tree: "build" | "install"): Bytes[] {
  const required = view.list("CMAKE_PLATFORM_REQUIRED_RUNTIME_PATH");
  const hasFlag = view.variable(`CMAKE_${runtimeKind(view)}_RUNTIME_${language}_FLAG`) !== "";
  if (!hasFlag || isOn(view.definition("CMAKE_SKIP_RPATH"))) return required;
  const asInstalled = tree === "install" || view.isOn("BUILD_WITH_INSTALL_RPATH");
  return unique([...(asInstalled ? installRunPath : buildRunPath)(view, language), ...required]);
}

function libraryFolders(view: TargetView, language: Bytes): Bytes[] {
  const given = linkDirectoriesOf(view, language).map(({ value }) => value);
  const sysroot = view.definition("CMAKE_SYSROOT_LINK") ?? view.variable("CMAKE_SYSROOT");
  const staging = view.variable("CMAKE_STAGING_PREFIX");
  return searchOrder(view, language, given, linkLineOf(view, language).loaded).map((folder) => {
    if (sysroot.length > 1 && isInside(sysroot, folder)) return folder.slice(sysroot.length);
    return staging && isInside(staging, folder)
      ? view.variable("CMAKE_INSTALL_PREFIX") + folder.slice(staging.length)
      : folder;
  });
}

function buildRunPath(view: TargetView, language: Bytes): Bytes[] {
  const own = splitList(view.evaluated("BUILD_RPATH"));
  const linksAnything = linkImplementation(view, "link", language).length > 0;
  if (view.isOn("SKIP_BUILD_RPATH") || (own.length === 0 && !linksAnything)) return [];
  const token = view.isOn("BUILD_RPATH_USE_ORIGIN") ? view.variable("CMAKE_SHARED_LIBRARY_RPATH_ORIGIN_TOKEN") : "";
  const fromOrigin = (folder: Bytes): Bytes => {
    if (token === "" || !isInside(view.resolution.model.root.binaryFolder, folder)) return folder;
    const way = relative(artifactsOf(view).folder, folder);
    return way === "" ? token : `${token}/${way}`;
  };
  return [...own, ...libraryFolders(view, language).map(fromOrigin)];
}

function installRunPath(view: TargetView, language: Bytes): Bytes[] {
  if (isOn(view.definition("CMAKE_SKIP_INSTALL_RPATH"))) return [];
  const { sourceFolder, binaryFolder } = view.resolution.model.root;
  const linked = view.isOn("INSTALL_RPATH_USE_LINK_PATH") ? libraryFolders(view, language) : [];
  const own = splitList(view.evaluated("INSTALL_RPATH"));
  return [
    // Before CMP0095 the install script read each entry once more, so projects wrote \${ORIGIN}.
    ...(view.target.policies.isNew(95) ? own : own.map((folder) => folder.replaceAll("\\$", "$"))),
    ...linked.filter((folder) => !isInside(sourceFolder, folder) && !isInside(binaryFolder, folder)),
  ];
}
