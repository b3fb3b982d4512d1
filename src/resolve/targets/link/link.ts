// The command that makes a target's product from its objects.
import type { Link } from "../../../ir/targets.js";
import type { Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { sameItems, unique } from "../../../support/collections.js";
import { basename } from "../../../support/paths.js";
import { isInstalled } from "../../rules/index.js";
import { artifactsOf, installNameFolderOf } from "../artifacts.js";
import {
  architectureArguments,
  compilerOf,
  ipoArguments,
  languageArguments,
  launcherOf,
  plainArguments,
  usesIpo,
} from "../driver.js";
import { type Argument, flagsOf, shellArguments } from "../flags.js";
import { frameworkFolders } from "../frameworks.js";
import { objectInputsOf } from "../objects.js";
import { requirementsOf } from "../requirements.js";
import { isPlaceholder, reportCustomRule, ruleTemplate } from "../rule-templates.js";
import { archiverSetting, toolSetting } from "../settings.js";
import { locateDependency } from "../sources.js";
import type { TargetView } from "../view.js";
import { archiverArguments, creationArguments, linkArguments } from "./link-flags.js";
import { linkLineOf } from "./link-line.js";
import { linkOrderOf } from "./link-order.js";
import { linkDirectoriesOf, runPathOf, runtimeKind, searchOrder } from "./search-paths.js";

type Command = Pick<Link, "linker" | "flags" | "rpath" | "installRpath" | "libraries" | "depends">;

export function linkOf(view: TargetView, language: Bytes): Link {
  const { lift } = view.resolution.anchors;
  const { file, links } = artifactsOf(view);
  return {
    language,
    output: lift(file),
    symlinks: links.map(({ path, pointsTo }) => ({ path: lift(path), pointsTo })),
    launcher: view.target.type === "STATIC_LIBRARY" ? [] : launcherOf(view, language, "LINK"),
    objects: objectInputsOf(view),
    ...(view.target.type === "STATIC_LIBRARY" ? archiveCommand : linkCommand)(view, language),
  };
}

function archiveCommand(view: TargetView, language: Bytes): Command {
  const { resolution } = view;
  const isIpo = usesIpo(view, language);
  const candidates = [...(isIpo ? ["ARCHIVE_CREATE_IPO"] : []), "CREATE_STATIC_LIBRARY", "ARCHIVE_CREATE"];
  const variable = candidates.map((name) => `CMAKE_${language}_${name}`).find((name) => view.variable(name) !== "");
  const { program, words } = ruleTemplate(
    view,
    variable ?? "CMAKE_C_ARCHIVE_CREATE",
    /^<(TARGET|LINK_FLAGS|OBJECTS)>$/,
  );
  const [operation, ...options] = words.filter((word) => !isPlaceholder(word));
  const isAr = operation !== undefined && operation === words[0] && /^-?[a-zA-Z]*[qr][a-zA-Z]*$/.test(operation.value);
  if (!isAr) reportCustomRule(view, variable ?? "");
  // With s, ar writes the index itself, which saves running ranlib.
  const letters = (operation?.value ?? "").replace(/[sS]/g, "") + "s";
  const archiver =
    program === "<CMAKE_AR>"
      ? archiverSetting(resolution, view.variable("CMAKE_AR"))
      : toolSetting(
          resolution,
          isIpo ? "LTO_AR" : "AR",
          isIpo ? "the archiver for link-time optimisation" : "the archiver",
          [program],
        );
  const flags = flagsOf(view, [{ value: letters }, ...options, ...archiverArguments(view, language)]);
  return { linker: [archiver], flags, rpath: [], libraries: [], depends: [] };
}

const RULES: Partial<Record<Bytes, Bytes>> = {
  EXECUTABLE: "LINK_EXECUTABLE",
  SHARED_LIBRARY: "CREATE_SHARED_LIBRARY",
  MODULE_LIBRARY: "CREATE_SHARED_MODULE",
};

const LINK_PLACEHOLDERS =
  /^(<(CMAKE_\w+_FLAGS|(LANGUAGE_COMPILE_|LINK_)?FLAGS|SONAME_FLAG|TARGET(_SONAME|_INSTALLNAME_DIR)?|OBJECTS|LINK_LIBRARIES)>)+$/;

function linkCommand(view: TargetView, language: Bytes): Command {
  const { resolution, target } = view;
  const { lift } = resolution.anchors;
  const variable = `CMAKE_${language}_${RULES[target.type]}`;
  const { program, words } = ruleTemplate(view, variable, LINK_PLACEHOLDERS);
  const driver = /^<CMAKE_(\w+)_COMPILER>$/.exec(program)?.[1];
  if (driver === undefined && !/^(<CMAKE_LINKER>|[^<]+)$/.test(program)) reportCustomRule(view, variable);
  const linker = program.replace("<CMAKE_LINKER>", () => view.variable("CMAKE_LINKER"));
  const objectsAt = words.findIndex(({ value }) => value === "<OBJECTS>");
  const expand = (part: readonly Argument[]): Link["flags"] =>
    flagsOf(
      view,
      part.flatMap((word) => expandWord(view, language, word)),
    );
  const rpath = runPathArguments(view, language, "build");
  const installRpath = isInstalled(resolution, target) ? runPathArguments(view, language, "install") : rpath;
  const linkDepends = requirementsOf(view, "LINK_DEPENDS", { linkLanguage: language }).map(({ value }) =>
    locateDependency(view, value),
  );
  return {
    linker: driver ? compilerOf(view, driver, "LINK") : [toolSetting(resolution, "LD", "the linker", [linker])],
    flags: [...expand(words.slice(0, objectsAt)), ...flagsOf(view, searchArguments(view, language))],
    rpath,
    ...(!sameItems(rpath, installRpath) && { installRpath }),
    libraries: expand(words.slice(objectsAt)),
    depends: unique([...linkLineOf(view, language).files, ...linkDepends]).map(lift),
  };
}

function expandWord(view: TargetView, language: Bytes, word: Argument): Argument[] {
  if (!isPlaceholder(word)) return [word];
  const name = word.value.slice(1, -1);
  if (name === "FLAGS" || name === "LANGUAGE_COMPILE_FLAGS") {
    return [
      ...languageArguments(view, language),
      ...ipoArguments(view, language),
      ...architectureArguments(view, language),
    ];
  }
  if (name === "LINK_FLAGS") return linkArguments(view, language);
  if (name === "LINK_LIBRARIES") return libraryArguments(view, language);
  if (name.includes("SONAME")) return view.isApple ? [] : sonameArguments(view, language, word);
  // Newer versions have these among the link flags.
  if (name.includes("_CREATE_")) return view.since("4.0") ? [] : creationArguments(view, language);
  if (name === `CMAKE_${language}_LINK_FLAGS` && view.target.policies.isNew(210)) return [];
  return name.startsWith("CMAKE_") ? shellArguments(view.variable(name)) : [];
}

function sonameArguments(view: TargetView, language: Bytes, word: Argument): Argument[] {
  const { sonameFile } = artifactsOf(view);
  if (sonameFile === undefined) return [];
  const value = word.value
    .replace("<SONAME_FLAG>", () => view.variable(`CMAKE_SHARED_LIBRARY_SONAME_${language}_FLAG`))
    .replace("<TARGET_INSTALLNAME_DIR>", "")
    .replace("<TARGET_SONAME>", () => basename(sonameFile));
  return [{ value, origin: view.originOf("SOVERSION") }];
}

/** Where the linker looks for libraries and frameworks. */
function searchArguments(view: TargetView, language: Bytes): Argument[] {
  const { languageFolders, searched } = linkLineOf(view, language);
  const given = linkDirectoriesOf(view, language);
  const folders = searchOrder(view, language, [...given.map(({ value }) => value), ...languageFolders], searched);
  const frameworks = view.isApple ? frameworkFolders(view, language, linkOrderOf(view, language).libraries) : [];
  const flag = view.variable("CMAKE_LIBRARY_PATH_FLAG");
  return [
    ...plainArguments(frameworks.map((folder) => `-F${folder}`)),
    ...folders.map((folder) => ({ ...given.find(({ value }) => value === folder), value: flag + folder })),
    ...plainArguments(view.list(`CMAKE_${language}_STANDARD_LINK_DIRECTORIES`).map((folder) => flag + folder)),
  ];
}

function libraryArguments(view: TargetView, language: Bytes): Argument[] {
  const { args, loadedIndirectly } = linkLineOf(view, language);
  const flag = view.variable(`CMAKE_${runtimeKind(view)}_RPATH_LINK_${language}_FLAG`);
  const folders = flag ? searchOrder(view, language, [], loadedIndirectly) : [];
  return [
    ...args,
    ...plainArguments(folders.length > 0 ? [flag + folders.join(":")] : []),
    ...shellArguments(view.variable(`CMAKE_${language}_STANDARD_LIBRARIES`)),
  ];
}

/** All that differs between the link for the build tree and the one for installing. */
function runPathArguments(view: TargetView, language: Bytes, tree: "build" | "install"): Text[] {
  const folders = runPathOf(view, language, tree).map(view.resolution.anchors.lift);
  const variable = `CMAKE_${runtimeKind(view)}_RUNTIME_${language}_FLAG`;
  const separator = view.variable(`${variable}_SEP`);
  const paths = separator === "" || folders.length === 0 ? folders : [folders.join(separator)];
  const { sonameFile } = artifactsOf(view);
  const installName =
    view.isApple && sonameFile !== undefined
      ? [
          view.variable(`CMAKE_SHARED_LIBRARY_SONAME_${language}_FLAG`),
          installNameFolderOf(view, tree) + basename(sonameFile),
        ]
      : [];
  return [...installName.map(view.resolution.anchors.lift), ...paths.map((path) => view.variable(variable) + path)];
}
