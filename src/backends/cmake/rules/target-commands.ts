// include_directories, add_definitions and link_libraries become calls on each target that they reach.
import type { Target } from "../../../ir/targets.js";
import type { Bytes } from "../../../support/bytes.js";
import { groupBy } from "../../../support/collections.js";
import { type ArgumentNode, argumentsOf, textOf } from "../../../syntax/tree.js";
import { anchored, ANCHORS } from "../edit/anchors.js";
import { type Execution, isCallable, isLoop, nameOf, type Project, valuesOf } from "../edit/project.js";
import { leftOut, type Rewrite } from "../edit/rewrite.js";
import {
  commentsAbove,
  type Edit,
  indentOf,
  innerText,
  insertLinesAfter,
  removeLines,
  replaceArgument,
  trailingComment,
} from "../edit/text-edits.js";
import { isAlsoCalledElsewhere, variableSetElsewhere } from "../edit/unevaluated.js";
import { commandLines } from "../spelling.js";
import { dependentBranch, mayComeLater, type Reached, targetsReachedBy } from "./directory-scope.js";
import { plainLinkCalls, visibilityFor } from "./link-visibility.js";

/** Beyond this, one line for the directory says it better. */
const MOST_REPEATS = 16;
const DEFINITION = /^-D[A-Za-z_]\w*(=|$)/;

export function toTargetCommands(project: Project): Rewrite[] {
  return project
    .executionsNamed("include_directories", "add_definitions", "link_libraries")
    .filter(({ node }) => project.listfileOf(node))
    .flatMap((command) => {
      const reached = targetsReachedBy(project, command);
      if (reached.length === 0 || command.args.length === 0) return [];
      const obstacle = findObstacle(project, command, reached);
      return [
        obstacle
          ? leftOut(command.origin, obstacle)
          : { origin: command.origin, ways: [edits(project, command, reached)] },
      ];
    });
}

function findObstacle(project: Project, command: Execution, reached: readonly Reached[]): Bytes | undefined {
  const { node } = command;
  const written = argumentsOf(node);
  if (!project.requires("2.8.12")) return "the target_* commands need cmake_minimum_required 2.8.12";
  const enclosures = project.stackOf(command.origin).flatMap((frame) => project.enclosuresOf(frame.node));
  if (enclosures.some(isCallable) || enclosures.some(isLoop) || project.executionsOf(node).length > 1) {
    return "it is in a function, a loop or a file that runs more than once";
  }
  if (new Set(reached.map(({ declaration }) => declaration?.node)).size > MOST_REPEATS) {
    return `it would have to be repeated for ${reached.length} targets`;
  }
  const stranger = reached.find(({ declaration }) => !declaration || !canFollow(project, command, declaration));
  if (stranger) return `it does not always run together with the declaration of ${stranger.target.name}`;
  const isDefinitions = nameOf(node) === "add_definitions";
  // What kind of thing a leading variable holds decides how it is written, so any other value of it counts.
  const isSorted = isDefinitions || reached.some(({ target }) => target.sourceFolder !== command.folders.source);
  const variable =
    variableSetElsewhere(project, written, (other) => mayComeLater(project, other, node)) ??
    variableSetElsewhere(
      project,
      written.filter(({ value }) => isSorted && value.startsWith("${")),
    );
  if (variable) return `code that did not run may set ${variable}`;
  if (isDefinitions && written.some((argument) => kindOf(command, argument) === undefined)) {
    return "its arguments cannot be sorted into definitions and flags";
  }
  const branch = dependentBranch(
    project,
    command,
    isDefinitions && written.some((argument) => kindOf(command, argument) === "flag"),
  );
  return branch && `code that did not run (${branch}) may depend on it`;
}

function canFollow(project: Project, command: Execution, declaration: Execution): boolean {
  if (declaration.index < command.index) {
    const repeats = project.stackOf(declaration.origin).some(({ node }) => project.enclosuresOf(node).some(isLoop));
    return !repeats && project.alwaysRunsWith(declaration.origin, command.origin);
  }
  return (
    project.listfileOf(declaration.node) !== undefined &&
    /^add_(executable|library)$/.test(nameOf(declaration.node)) &&
    declaration.nodes[0] !== declaration.nodes[1] &&
    !standsAlone(project, declaration, command) &&
    project.alwaysRunsWith(command.origin, declaration.origin) &&
    !isAlsoCalledElsewhere(project, declaration.origin)
  );
}

/** Whether a target is in a subproject that can be built without the directory of the command. */
function standsAlone(project: Project, { folders: { projectSource } }: Execution, command: Execution): boolean {
  const hasMinimum = project
    .executionsNamed("cmake_minimum_required")
    .some(({ folders }) => folders.source === projectSource);
  return projectSource !== command.folders.projectSource && hasMinimum;
}

function kindOf(command: Execution, argument: ArgumentNode): "definition" | "flag" | undefined {
  const values = valuesOf(command, argument);
  if (values.length === 0) return undefined;
  if (values.every((value) => DEFINITION.test(value))) return "definition";
  return values.every((value) => /^-[^D][\w=+,./:-]*$/.test(value)) ? "flag" : undefined;
}

function edits(project: Project, command: Execution, reached: readonly Reached[]): Edit[] {
  const { node } = command;
  const earlier = reached.filter(({ declaration }) => (declaration?.index ?? 0) < command.index);
  const inPlace = earlier.flatMap(({ target, declaration }) => {
    const written =
      declaration && !project.enclosuresOf(declaration.node).some(isCallable)
        ? argumentsOf(declaration.node)[0]
        : undefined;
    const subject = written ? textOf(written) : target.name;
    return targetCalls(project, command, [target], subject, [command]);
  });
  const inner = node.elements.filter(({ kind }) => kind === "comment").map(textOf);
  const listfile = project.listfileOf(node);
  // A comment that stands over this command alone goes along with it.
  const endsParagraph = /^[^\n]*(\n[ \t\r]*(\n|$)|$)/.test(node.range.file.text.slice(node.range.end));
  const above = listfile && endsParagraph && inPlace.length === 0 ? commentsAbove(listfile, node) : [];
  const trailing = inPlace.length === 0 ? trailingComment(node.range).replace(/^[ \t]+/, "") : "";
  const comments = [...above.map((range) => textOf({ range })), ...inner, ...(trailing ? [trailing] : [])];
  const sites = groupBy(
    reached.filter((one) => !earlier.includes(one)),
    ({ declaration }) => declaration?.node ?? node,
  );
  const inserted = [...sites].map(([site, own], at) => {
    const subject = textOf(argumentsOf(site)[0] ?? site);
    const calls = targetCalls(
      project,
      command,
      own.map(({ target }) => target),
      subject,
      project.executionsOf(site),
    );
    return insertLinesAfter(site, at === 0 && inPlace.length === 0 ? [...comments, ...calls] : calls);
  });
  if (inPlace.length > 0)
    return [{ range: node.range, text: [...comments, ...inPlace].join(`\n${indentOf(node.range)}`) }, ...inserted];
  return [removeLines({ ...node.range, start: (above[0] ?? node.range).start }), ...inserted];
}

/** The calls that stand for the command at one place, which runs as `runs`. */
function targetCalls(
  project: Project,
  command: Execution,
  targets: readonly Target[],
  subject: Bytes,
  runs: readonly Execution[],
): Bytes[] {
  const written = argumentsOf(command.node);
  const call = (name: string, keywords: readonly string[], args: readonly Bytes[]): Bytes[] =>
    args.length === 0 ? [] : commandLines(name, [subject, ...keywords, ...args], keywords.length + 1);
  const moved = (argument: ArgumentNode, text = innerText(argument)): Bytes =>
    argument.style === "bracket" ? textOf(argument) : replaceArgument(argument, rebase(text, command, runs)).text;
  switch (nameOf(command.node)) {
    case "include_directories": {
      const keywords = ["SYSTEM", "BEFORE"].filter((keyword) => command.args.includes(keyword));
      const isElsewhere = runs.some(({ folders }) => folders.source !== command.folders.source);
      const folders = written
        .filter(({ value }) => !/^(SYSTEM|BEFORE|AFTER)$/.test(value))
        .map((argument) => {
          const text = innerText(argument);
          const isRelative = valuesOf(command, argument).some((value) => /^[\w.]/.test(value));
          return moved(
            argument,
            isElsewhere && isRelative ? `\${CMAKE_CURRENT_SOURCE_DIR}/${text}`.replace(/\/\.$/, "") : text,
          );
        });
      return call("target_include_directories", [...keywords, "PRIVATE"], folders);
    }
    case "add_definitions": {
      const ofKind = (kind: string): ArgumentNode[] => written.filter((argument) => kindOf(command, argument) === kind);
      return [
        ...call(
          "target_compile_definitions",
          ["PRIVATE"],
          ofKind("definition").map((argument) => moved(argument, innerText(argument).replace(/^-D/, ""))),
        ),
        ...call(
          "target_compile_options",
          ["PRIVATE"],
          ofKind("flag").map((argument) => moved(argument)),
        ),
      ];
    }
    default: {
      const isPlain = targets.some(({ name }) => project.memo(plainLinkCalls).has(name));
      return call(
        "target_link_libraries",
        isPlain ? [] : [visibilityFor(project, runs[0]?.node ?? command.node)],
        written.map((argument) => moved(argument)),
      );
    }
  }
}

/** In another directory, the variables for folders have other values. */
function rebase(text: Bytes, command: Execution, runs: readonly Execution[]): Bytes {
  return text.replace(/\$\{(\w+)\}/g, (reference, name: string) => {
    const valueIn = ANCHORS.get(name);
    const path = valueIn?.(command.folders);
    if (!path || runs.every(({ folders }) => valueIn?.(folders) === path)) return reference;
    return anchored(runs.map(({ folders }) => ({ path, folders }))) ?? reference;
  });
}
