import type { BuildGraph } from "../../../ir/graph.js";
import type { InstallFile, InstallStep, InstallTree } from "../../../ir/install.js";
import { below, PREFIX, type Text } from "../../../ir/text.js";
import { folderOf } from "../../../repair/paths.js";
import { permissionsOf } from "../../../support/builtins/permissions.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { basename } from "../../../support/paths.js";
import { longText } from "./files.js";
import { call, section, type Speller } from "./speller.js";

/** A call of install(), cut where more files or targets may join it. */
interface InstallCall {
  readonly form: string;
  readonly items: Bytes[];
  readonly options: readonly Bytes[];
}

export function installCommands(graph: BuildGraph, spell: Speller): Bytes[] {
  const links = new Set(graph.installs.flatMap((step) => (step.kind === "link" ? [step.destination] : [])));
  // install(TARGETS) makes a product's links itself.
  const implied = new Set(graph.installs.flatMap((step) => (step.kind === "file" ? linksBeside(step, spell) : [])));
  const calls: InstallCall[] = [];
  for (const step of graph.installs.filter((step) => step.kind !== "link" || !implied.has(step.destination))) {
    const own = callFor(step, links, spell);
    const component = section(
      "COMPONENT",
      step.component && step.component !== "Unspecified" ? [spell.plain(step.component)] : [],
    );
    const patternsAt = own.options.findIndex((word) => /^(FILES_MATCHING|PATTERN|REGEX)$/.test(word));
    const options = own.options.toSpliced(
      patternsAt < 0 ? own.options.length : patternsAt,
      0,
      ...component,
      ...(step.excludeFromAll ? ["EXCLUDE_FROM_ALL"] : []),
    );
    const last = calls.at(-1);
    const joins =
      last?.form === own.form &&
      own.form !== "CODE" &&
      !options.includes("RENAME") &&
      last.options.join() === options.join();
    if (joins) last.items.push(...own.items);
    else calls.push({ ...own, options });
  }
  return calls.map(({ form, items, options }) => call("install", [form, ...items, ...options]));
}

function linksBeside({ target, destination }: InstallFile, spell: Speller): Text[] {
  const symlinks = spell.targetNamed(target ?? "")?.link?.symlinks ?? [];
  return symlinks.map(({ path }) => `${folderOf(destination)}/${basename(path)}`);
}

function destinationOf(folder: Text, spell: Speller): Bytes[] {
  const rest = below(PREFIX, folder);
  return ["DESTINATION", spell.argument(rest === "" ? "." : (rest ?? folder))];
}

function callFor(step: InstallStep, links: ReadonlySet<Text>, spell: Speller): InstallCall {
  switch (step.kind) {
    case "file":
      return fileCall(step, links, spell);
    case "tree":
      return treeCall(step, spell);
    case "link": {
      const path = `$ENV{DESTDIR}${step.destination.replace(PREFIX, "${CMAKE_INSTALL_PREFIX}")}`;
      const code = `file(MAKE_DIRECTORY "${folderOf(path)}")\nfile(CREATE_LINK "${step.pointsTo}" "${path}" SYMBOLIC)\n`;
      return { form: "CODE", items: [longText(code, spell)], options: [] };
    }
    case "code":
      return {
        form: "CODE",
        items: [longText(step.code, spell)],
        options: step.allComponents ? ["ALL_COMPONENTS"] : [],
      };
    case "commands":
      return fail("unsupported", "an install step that runs shell commands cannot be written as CMake", {
        origin: step.origin,
      });
  }
}

function fileCall(step: InstallFile, links: ReadonlySet<Text>, spell: Speller): InstallCall {
  const { from, destination, mode, optional, target } = step;
  const options = [...destinationOf(folderOf(destination), spell), ...(optional ? ["OPTIONAL"] : [])];
  const permissions = section("PERMISSIONS", mode === 0o644 || mode === 0o755 ? [] : permissionsOf(mode));
  if (target !== undefined && spell.targetNamed(target)?.link) {
    const skipsName = linksBeside(step, spell).some((path) => !links.has(path));
    return {
      form: "TARGETS",
      items: [target],
      options: [...(skipsName ? ["LIBRARY", "NAMELINK_SKIP"] : []), ...options, ...permissions],
    };
  }
  const rename = section(
    "RENAME",
    basename(from) === basename(destination) ? [] : [spell.argument(basename(destination))],
  );
  return {
    form: mode === 0o755 ? "PROGRAMS" : "FILES",
    items: [spell.source(from)],
    options: [...options, ...permissions, ...rename],
  };
}

function treeCall(step: InstallTree, spell: Speller): InstallCall {
  const { from, destination, fileMode, folderMode } = step;
  const keepsName = from !== undefined && step.matchesRoot && basename(from) === basename(destination);
  const patterns = step.patterns.flatMap(({ syntax, pattern, exclude, mode }) => [
    syntax === "glob" ? "PATTERN" : "REGEX",
    `"${spell.inner(pattern)}"`,
    ...(exclude ? ["EXCLUDE"] : section("PERMISSIONS", permissionsOf(mode))),
  ]);
  const options = [
    ...destinationOf(keepsName ? folderOf(destination) : destination, spell),
    ...(fileMode === undefined
      ? ["USE_SOURCE_PERMISSIONS"]
      : section("FILE_PERMISSIONS", fileMode === 0o644 ? [] : permissionsOf(fileMode))),
    ...section("DIRECTORY_PERMISSIONS", folderMode === 0o755 ? [] : permissionsOf(folderMode)),
    ...(step.optional ? ["OPTIONAL"] : []),
    ...(step.onlyMatching ? ["FILES_MATCHING"] : []),
    ...patterns,
  ];
  return {
    form: "DIRECTORY",
    items: from === undefined ? [] : [spell.argument(keepsName ? from : `${from}/`)],
    options,
  };
}
