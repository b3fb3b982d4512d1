// The include folders of a compile, in CMake's order.
import type { IncludeFolder } from "../../../ir/targets.js";
import type { Slot } from "../../../model/model.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, uniqueBy } from "../../../support/collections.js";
import { absolute, isInside } from "../../../support/paths.js";
import { isNotFound, isOn } from "../../../support/values.js";
import { evaluateGenexList } from "../../genex/evaluate.js";
import { plainArguments } from "../driver.js";
import { type Argument, flagOf } from "../flags.js";
import { linkClosure } from "../link/link-items.js";
import { ownItems, type Requirement, requirementsOf } from "../requirements.js";
import { perTarget, type TargetView } from "../view.js";

const withoutEndSlash = (path: Bytes): Bytes =>
  path.length > 1 && path.endsWith("/") ? path.replace(/(?<=.)\/+$/, "") : path;

const REAL_PATHS: Slot<Map<Bytes, Bytes>> = { create: () => new Map() };

export function realPathOf({ resolution }: TargetView, path: Bytes): Bytes {
  return getOrCreate(resolution.state(REAL_PATHS), path, () => resolution.host.realPath(path) ?? absolute("/", path));
}

/** Without "." and "..", unless a symbolic link gives those another meaning. */
export function tidied(view: TargetView, path: Bytes): Bytes {
  if (!path.startsWith("/")) return path;
  const tidy = absolute("/", path);
  return !path.includes("/..") || realPathOf(view, tidy) === realPathOf(view, path) ? tidy : path;
}

const systemFoldersOf = perTarget("system include folders", (view, language: Bytes): ReadonlySet<Bytes> => {
  const context = view.context({ language });
  const folders = [...view.target.systemIncludes].flatMap((folder) => evaluateGenexList(folder, context));
  for (const { target } of linkClosure(view, "compile", "")) {
    const library = view.of(target);
    const isExempt = target.imported && (view.isOn("NO_SYSTEM_FROM_IMPORTED") || library.isOn("IMPORTED_NO_SYSTEM"));
    const items = ownItems(library, "INTERFACE_SYSTEM_INCLUDE_DIRECTORIES", context);
    if (library.isOn("SYSTEM") && !isExempt) items.push(...ownItems(library, "INTERFACE_INCLUDE_DIRECTORIES", context));
    folders.push(...items.map(({ value }) => value));
  }
  return new Set([...folders, ...view.list(`CMAKE_${language}_STANDARD_INCLUDE_DIRECTORIES`)].map(withoutEndSlash));
});

export const includesOf = perTarget("include folders", (view, language: Bytes): IncludeFolder[] => {
  const { sourceFolder, binaryFolder } = view.target.directory;
  const { root } = view.resolution.model;
  const standard = view.list(`CMAKE_${language}_STANDARD_INCLUDE_DIRECTORIES`).map(withoutEndSlash);
  const implicit = [...standard, ...view.list(`CMAKE_${language}_IMPLICIT_INCLUDE_DIRECTORIES`)];
  // Naming /usr/include breaks the compiler's #include_next, even where the compiler reaches it by another path.
  if (implicit.some((folder) => folder.endsWith("/usr/include"))) implicit.push("/usr/include");
  const leftToCompiler = new Set(implicit.map((folder) => realPathOf(view, folder)));
  const isInProject = ({ value }: Argument): boolean =>
    isInside(root.sourceFolder, value) || isInside(root.binaryFolder, value);

  const asked = requirementsOf(view, "INCLUDE_DIRECTORIES", { language })
    .filter((item) => isUsable(view, item))
    .map((item) => ({ ...item, value: withoutEndSlash(item.value) }))
    .filter((item) => isInProject(item) || !leftToCompiler.has(realPathOf(view, item.value)));
  const folders: Argument[] = [
    ...plainArguments(isOn(view.definition("CMAKE_INCLUDE_CURRENT_DIR")) ? [binaryFolder, sourceFolder] : []),
    ...(isOn(view.definition("CMAKE_INCLUDE_DIRECTORIES_PROJECT_BEFORE")) ? asked.filter(isInProject) : []),
    ...asked,
  ];
  const system = systemFoldersOf(view, language);
  const systemLast = uniqueBy(folders, ({ value }) => value).sort(
    (a, b) => Number(system.has(a.value)) - Number(system.has(b.value)),
  );
  return [...systemLast, ...plainArguments(standard)].map((folder) => includeFolder(view, language, folder));
});

export function includeFolder(view: TargetView, language: Bytes, folder: Argument): IncludeFolder {
  const path = folder.value.startsWith("/")
    ? tidied(view, folder.value)
    : absolute(view.target.directory.binaryFolder, folder.value);
  const frameworks = /^(.*)\/[^/]+\.framework$/.exec(path)?.[1];
  if (frameworks && view.isApple)
    return Object.assign(flagOf(view, { ...folder, value: frameworks }), { kind: "framework" as const });
  const isSystem =
    systemFoldersOf(view, language).has(folder.value) &&
    !/^(-I *)?$/.test(view.variable(`CMAKE_INCLUDE_SYSTEM_FLAG_${language}`));
  return Object.assign(flagOf(view, { ...folder, value: path }), {
    kind: isSystem ? ("system" as const) : ("user" as const),
  });
}

function isUsable(view: TargetView, { value, origin, library }: Requirement): boolean {
  const owner = library?.target ?? view.target;
  if (isNotFound(value)) {
    reportNotFound(view, value, origin);
  } else if (!value.startsWith("/") && (library || view.target.policies.isNew(21))) {
    view.error("relative-path", `"${owner.name}" has the relative path "${value}" among its include folders`, {
      origin,
      help: "start it with ${CMAKE_CURRENT_SOURCE_DIR}",
    });
  } else if (owner.imported && !view.resolution.host.status(value)) {
    view.error("missing-directory", `the IMPORTED target "${owner.name}" includes "${value}", which does not exist`, {
      origin,
      help: "install the package's development files, or create the folder with file(MAKE_DIRECTORY)",
    });
  } else return true;
  return false;
}

export function reportNotFound(view: TargetView, value: Bytes, origin: Requirement["origin"]): void {
  const variable = value.slice(value.lastIndexOf("/") + 1).replace(/-NOTFOUND$/, "");
  view.error("not-found", `"${view.target.name}" uses ${variable}, which was not found`, {
    origin,
    help: `install what is missing, or give its path with -D ${variable}=PATH`,
  });
}
