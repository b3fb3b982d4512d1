// CMake's clean deletes whatever a command declares. One that rewrites a checked-in file declares a stamp instead.
import type { CustomCommand } from "../../../ir/commands.js";
import type { Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { groupBy, unique } from "../../../support/collections.js";
import { basename } from "../../../support/paths.js";
import { argumentsOf, type CommandNode } from "../../../syntax/tree.js";
import { anchored, spellSource } from "../edit/anchors.js";
import { waysToChange } from "../edit/change-values.js";
import { placeAfter } from "../edit/placement.js";
import { type Execution, type Project, valuesOf } from "../edit/project.js";
import { declaredAt, type Slot, slotsAfter, valueAt, wantsOfUsers } from "../edit/references.js";
import type { Rewrite } from "../edit/rewrite.js";
import {
  appendSection,
  type Edit,
  indentOf,
  startsLine,
  innerText,
  insertAt,
  insertLinesAfter,
  insertLinesBefore,
} from "../edit/text-edits.js";
import { asArgument, commandLines, escapeText, RULE_KEYWORD } from "../spelling.js";
import { dropDeclarations, forEachSite, slotsDeclaring, UNTRACEABLE } from "./output-paths.js";

export function stampMovedOutputs(project: Project): Rewrite[] {
  return forEachSite(project, "output-mismatch", (node, all) => {
    const repairs = all.filter(({ checkedIn }) => checkedIn.length > 0);
    const files = repairs.flatMap(({ moves, checkedIn }) => [...moves].filter(([, path]) => checkedIn.includes(path)));
    return repairs.length > 0 ? { ...useStamp(project, node, new Map(files)), repairs } : undefined;
  });
}

export function stampCheckedInOutputs(project: Project): Rewrite[] {
  return forEachSite(project, "checked-in-output", (node, repairs) =>
    useStamp(project, node, new Map(repairs.map(({ path }) => [path, path]))),
  );
}

/** `files` leads from each path as declared to the checked-in file. */
function useStamp(project: Project, node: CommandNode, files: ReadonlyMap<Text, Text>): Omit<Rewrite, "origin"> {
  const slots = slotsDeclaring(project, node, files);
  const moves = new Map([...files].filter(([from, to]) => from !== to));
  const followers = waysToChange(project, wantsOfUsers(project, moves, slots));
  const dropped = dropDeclarations(project, node, slots);
  const output = argumentsOf(node).find(({ value }) => value === "OUTPUT");
  if (!output)
    return { ways: followers.map((edits) => [...edits, ...dropped]), allowance: { files: [...files.values()] } };
  const stamp = nameStamp(project, node, slots);
  if (!stamp) return { ways: [], obstacle: UNTRACEABLE };
  const waits = [...groupBy(slots, ({ execution }) => execution)].map(([execution, own]) =>
    waitForStamp(project, execution, own.map(declaredAt), files, stamp.pathIn(execution)),
  );
  if (!waits.every((edits) => edits !== undefined)) {
    return {
      ways: [],
      obstacle: "it rewrites a checked-in file, and not everything that uses the file can be made to wait for a stamp",
    };
  }
  const own = [
    ...stamp.edits,
    insertAt(output.range, output.range.end, ` ${stamp.text}`),
    ...dropped,
    afterLastCommand(node, `COMMAND \${CMAKE_COMMAND} -E touch ${stamp.text}`),
    ...waits.flat(),
  ];
  const stamps = project.executionsOf(node).map(stamp.pathIn);
  return {
    ways: followers.map((edits) => [...edits, ...own]),
    obstacle: UNTRACEABLE,
    allowance: { files: [...files.values(), ...stamps] },
  };
}

function afterLastCommand(node: CommandNode, text: Bytes): Edit {
  const written = argumentsOf(node);
  const start = written.findLastIndex(({ value }) => value === "COMMAND");
  const end = written.findIndex(({ value }, at) => at > start && value !== "ARGS" && RULE_KEYWORD.test(value));
  const [keyword, last] = [written[start], written[end - 1]];
  if (!keyword || !last) return appendSection(node, text);
  if (!startsLine(keyword.range)) return insertAt(last.range, last.range.end, ` ${text}`);
  const next = node.elements[node.elements.indexOf(last) + 1];
  const { range } = next?.kind === "comment" && !startsLine(next.range) ? next : last;
  return insertAt(range, range.end, `\n${indentOf(keyword.range)}${text}`);
}

interface Stamp {
  readonly text: Bytes;
  readonly edits: readonly Edit[];
  readonly pathIn: (execution: Execution) => Text;
}

/** After the first checked-in file, so that each run of the command has a stamp of its own. */
function nameStamp(project: Project, node: CommandNode, [first]: readonly Slot[]): Stamp | undefined {
  const argument = first?.execution.nodes[first.at];
  if (!first || !argument) return undefined;
  const executions = project.executionsOf(node);
  const named = (name: Bytes, edits: Edit[], nameIn: (execution: Execution) => Text): Stamp => ({
    text: asArgument(`\${CMAKE_CURRENT_BINARY_DIR}/${name}.stamp`),
    edits,
    pathIn: (execution) => `${execution.folders.binary}/${basename(nameIn(execution))}.stamp`,
  });
  const values = executions.map((execution) => valuesOf(execution, argument));
  if (!values.every(({ length }) => length === 1)) {
    return executions.length === 1 ? named(escapeText(basename(valueAt(first))), [], () => valueAt(first)) : undefined;
  }
  const nameIn = (execution: Execution): Text => valuesOf(execution, argument)[0] ?? "";
  const text = innerText(argument);
  if (text.includes("/") || !values.flat().some((value) => /[/\uE000\uE001]/.test(value)))
    return named(basename(text), [], nameIn);
  return named(
    "${stamped_name}",
    [insertLinesBefore(node, [`get_filename_component(stamped_name "${text}" NAME)`])],
    nameIn,
  );
}

/** The stamp takes the file's place as what objects and other commands depend on. */
function waitForStamp(
  project: Project,
  producer: Execution,
  declared: readonly Text[],
  files: ReadonlyMap<Text, Text>,
  stamp: Text,
): Edit[] | undefined {
  const real = declared.flatMap((path) => files.get(path) ?? []);
  const { graph } = project.evaluation.repaired;
  const command = graph.commands.find(({ origin }) => origin === producer.origin);
  const edits = [
    ...objectsWait(project, command, real, stamp),
    ...commandsWait(project, producer, [...declared, ...real], stamp),
  ];
  return edits.every((edit) => edit !== undefined) ? edits : undefined;
}

function objectsWait(
  project: Project,
  command: CustomCommand | undefined,
  real: readonly Text[],
  stamp: Text,
): (Edit | undefined)[] {
  const { targets } = project.evaluation.repaired.graph;
  const needsIt = (paths: readonly Text[] = []): boolean => paths.some((path) => real.includes(path));
  const waiting = targets.flatMap((target) =>
    target.compiles
      .flatMap(({ sources }) => sources)
      .filter(({ path, depends }) => needsIt(target.otherSources) || needsIt([path]) || needsIt(depends))
      .map(({ path }) => ({ target, path })),
  );
  return [...groupBy(waiting, ({ target }) => target.binaryFolder)].map(([folder, own]) => {
    const consumer = own[0]?.target.origin;
    if (!command || !consumer) return undefined;
    // Beside the command it is under the same conditions, and so never names a stamp that nothing makes.
    const isLocal = folder === command.binaryFolder;
    const place =
      isLocal || project.alwaysRunsWith(command.origin, consumer)
        ? placeAfter(project, isLocal ? command.origin : consumer)
        : undefined;
    if (!place) return undefined;
    const { folders } = place.execution;
    const sources = unique(own.map(({ path }) => asArgument(spellSource(path, folders))));
    const property = `APPEND PROPERTY OBJECT_DEPENDS ${asArgument(anchored([{ path: stamp, folders }]) ?? "")}`;
    return insertLinesAfter(place.after, commandLines("set_property", ["SOURCE", ...sources, property]));
  });
}

function commandsWait(
  project: Project,
  producer: Execution,
  paths: readonly Text[],
  stamp: Text,
): (Edit | undefined)[] {
  const namesIt = ({ execution, at }: Slot): boolean => {
    const value = valueAt({ execution, at });
    return paths.includes(declaredAt({ execution, at })) || paths.includes(`${execution.folders.source}/${value}`);
  };
  return project
    .executionsNamed("add_custom_command", "add_custom_target")
    .filter(
      (execution) =>
        execution !== producer && slotsAfter(execution, "DEPENDS", "MAIN_DEPENDENCY", "SOURCES").some(namesIt),
    )
    .map(({ node, origin, folders }) => {
      if (project.executionsOf(node).length > 1 || !project.alwaysRunsWith(producer.origin, origin)) return undefined;
      const text = asArgument(anchored([{ path: stamp, folders }]) ?? "");
      const keyword = argumentsOf(node).find(({ value }) => value === "DEPENDS");
      return keyword ? insertAt(keyword.range, keyword.range.end, ` ${text}`) : appendSection(node, `DEPENDS ${text}`);
    });
}
