import { BUILD, SOURCE, type Text } from "../../../ir/text.js";
import { absolutePathsIn, findMachineFolders } from "../../../repair/machine-folders.js";
import { pathReplacer } from "../../../repair/map-texts.js";
import { folderOf } from "../../../repair/paths.js";
import type { Bytes } from "../../../support/bytes.js";
import type { Host } from "../../../support/host.js";
import { basename, dirname, relative } from "../../../support/paths.js";
import { escapeRegExp } from "../../../support/regex/escape.js";
import {
  type ArgumentNode,
  argumentsOf,
  type CommandNode,
  commandsOf,
  type Listfile,
  textOf,
} from "../../../syntax/tree.js";
import { anchored } from "../edit/anchors.js";
import { type Folders, nameOf, type Project, valuesOf } from "../edit/project.js";
import { leftOut, originOf, type Rewrite } from "../edit/rewrite.js";
import { type Edit, insertLinesBefore } from "../edit/text-edits.js";
import { asArgument } from "../spelling.js";

const TOP: Folders = { source: "", binary: "", projectSource: "", projectBinary: "" };
const IN_A_HOME = /^\/(home|Users)\//;

export function anchorHardCodedPaths(project: Project): Rewrite[] {
  const { repaired, graph, host, sourceRoot } = project.evaluation;
  const repairs = repaired.repairs.filter((repair) => repair.id === "hard-coded-path");
  const ran = project.commands.filter((node) => project.executionsOf(node).length > 0);
  const personal = pathsWrittenIn(ran).filter(({ path }) => IN_A_HOME.test(path));
  const folders = new Map([
    [sourceRoot, SOURCE],
    ...findMachineFolders(personal, { host, sourceRoot, projectName: graph.project.name }),
    ...repairs.map(({ from, to }) => [from, to] as const),
  ]);
  const changed = project.commands.flatMap((node) => {
    const edits = argumentsOf(node).flatMap((argument) =>
      replaceFolders(argument, folders, () => contextsOf(project, node), valuesIn(project, node, argument)),
    );
    return edits.length > 0 ? [{ node, edits }] : [];
  });
  if (!changed[0])
    return repairs.map(({ origin }) => leftOut(origin, "the path is not written in the project's files"));
  folders.delete(sourceRoot);
  return [
    {
      origin: originOf(changed[0].node),
      ways: [[...changed.flatMap(({ edits }) => edits), ...createFolders(project)]],
      repairs,
      allowance: { folders },
    },
  ];
}

/** A folder in the author's build tree may have been made by hand, and CMake's Makefiles make none for an output. */
function createFolders(project: Project): Edit[] {
  const { graph, repaired, executions } = project.evaluation;
  const makers = executions.filter(({ args }) => args.some((arg) => /^(mkdir|make_directory)$/i.test(arg)));
  const isThere = (folder: Text): boolean =>
    executions.some(({ folders }) => folders.binary === folder) ||
    makers.some(({ args }) => args.some((arg) => basename(arg) === basename(folder)));
  return repaired.graph.commands.flatMap(({ outputs: [output = ""], origin }, at) => {
    const path = folderOf(output);
    const isMoved = graph.commands[at]?.outputs[0]?.startsWith("/") && path.startsWith(BUILD);
    const execution = isMoved && !isThere(path) ? project.executionAt(origin) : undefined;
    const folder = execution && anchored([{ path, folders: execution.folders }]);
    return execution && folder
      ? [insertLinesBefore(execution.node, [`file(MAKE_DIRECTORY ${asArgument(folder)})`])]
      : [];
  });
}

/** For a project that such paths keep from being evaluated at all. */
export function anchorByTextAlone(
  listfiles: readonly Listfile[],
  host: Host,
  sourceRoot: Bytes,
): { edits: Edit[]; folders: Map<Bytes, Text> } {
  const commands = listfiles.flatMap(commandsOf);
  const [name] = commands.filter((node) => nameOf(node) === "project").flatMap(argumentsOf);
  const folders = findMachineFolders(pathsWrittenIn(commands), { host, sourceRoot, projectName: name?.value ?? "" });
  const edits = listfiles.flatMap((listfile) => {
    const isTop = relative(sourceRoot, listfile.source.path) === "CMakeLists.txt";
    const context = isTop ? { ...TOP, source: SOURCE, binary: BUILD } : TOP;
    return commandsOf(listfile)
      .flatMap(argumentsOf)
      .flatMap((argument) => replaceFolders(argument, folders, () => [context], []));
  });
  return { edits, folders };
}

function pathsWrittenIn(commands: readonly CommandNode[]): { path: Bytes; madeIn?: Text }[] {
  return commands.flatMap((node) =>
    argumentsOf(node).flatMap(({ value }, at, all) => {
      const isMade = /^(OUTPUT|BYPRODUCTS|MAKE_DIRECTORY|WRITE)$/.test(all[at - 1]?.value ?? "");
      return absolutePathsIn(value).map((path) => ({ path, ...(isMade && { madeIn: BUILD }) }));
    }),
  );
}

function valuesIn(project: Project, node: CommandNode, argument: ArgumentNode): Text[] {
  return argument.value.includes("}/")
    ? project.executionsOf(node).flatMap((execution) => valuesOf(execution, argument))
    : [];
}

/** A command that did not run has the folders of its file's other commands. */
function contextsOf(project: Project, node: CommandNode): Folders[] {
  const own = project.executionsOf(node);
  const runs =
    own.length > 0 ? own : project.evaluation.executions.filter((run) => run.node.range.file === node.range.file);
  return runs.map(({ folders }) => folders);
}

function replaceFolders(
  argument: ArgumentNode,
  folders: ReadonlyMap<Bytes, Text>,
  contexts: () => Folders[],
  values: readonly Text[],
): Edit[] {
  const written = textOf(argument);
  if (argument.style === "bracket" || !written.includes("/")) return [];
  const spellings = new Map<Bytes, Bytes>();
  for (const [from, path] of folders) {
    // The path may start in a variable, as ${ROOT}/build does.
    const viaVariable = folders.has(dirname(from)) && values.some((value) => value.includes(from));
    const words = viaVariable
      ? new RegExp(`\\$\\{\\w+\\}/${escapeRegExp(basename(from))}`).exec(written)?.[0]
      : undefined;
    const startsPath = new RegExp(`(^|[^\\w./}]|-[A-Za-z])${escapeRegExp(from)}`).test(written);
    const anchor =
      words !== undefined || startsPath
        ? anchored(contexts().map((context) => ({ path, folders: context })))
        : undefined;
    if (anchor !== undefined) spellings.set(words ?? from, anchor);
  }
  const text = pathReplacer(spellings)(written);
  return text === written ? [] : [{ range: argument.range, text }];
}
