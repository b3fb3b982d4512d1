// What a directory-wide command reaches: here, and in code that did not run.
import type { Target } from "../../../ir/targets.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { basename } from "../../../support/paths.js";
import { lineOf } from "../../../support/source.js";
import { argumentsOf, type CommandNode } from "../../../syntax/tree.js";
import { type Execution, nameOf, type Project } from "../edit/project.js";
import { mayLeadTo, skippedByDirectory } from "../edit/unevaluated.js";

export interface Reached {
  readonly target: Target;
  readonly declaration: Execution | undefined;
}

function isLater(project: Project, command: Execution, other: Execution): boolean {
  const isBelow = project.stackOf(other.origin).some(({ folders }) => folders.binary === command.folders.binary);
  return other.index > command.index && isBelow;
}

/** link_libraries reaches later targets; the other two also reach the earlier ones of their own directory. */
export function targetsReachedBy(project: Project, command: Execution): Reached[] {
  const reachesBack = nameOf(command.node) !== "link_libraries";
  return project.evaluation.graph.targets
    .filter(({ kind }) => kind !== "utility" && kind !== "interface")
    .map((target) => ({ target, declaration: project.executionAt(target.origin) }))
    .filter(
      ({ target, declaration }) =>
        (reachesBack && target.binaryFolder === command.folders.binary) ||
        (declaration && isLater(project, command, declaration)),
    );
}

/** False only for a command that plainly stands above the other in the same file. */
export function mayComeLater(project: Project, node: CommandNode, { range }: CommandNode): boolean {
  const isMovable = project.enclosuresOf(node).some(({ block }) => block.name !== "if");
  return node.range.file !== range.file || node.range.start > range.start || isMovable;
}

const SEES_DIRECTORY = /^([gs]et_directory_propert\w+|remove_definitions|cmake_language|fetchcontent_makeavailable)$/;
const PROPERTY = /^(COMPILE_(DEFINITIONS|OPTIONS)|INCLUDE_DIRECTORIES|(INTERFACE_)?LINK_LIBRARIES)$/;

/** The place of code that did not run, and that would mean something else without the command. */
export function dependentBranch(project: Project, command: Execution, hasFlags: boolean): Bytes | undefined {
  const name = nameOf(command.node);
  const later = project.executionsNamed("add_subdirectory").filter((call) => isLater(project, command, call));
  const below = later.map(({ index }) => project.evaluation.executions[index + 1]?.folders.binary ?? "");
  const skipped = unique([command.folders.binary, ...below]).flatMap(
    (binary) => project.memo(skippedByDirectory).get(binary) ?? [],
  );
  const found = skipped.find((start) => {
    const comesLater = mayComeLater(project, start, command.node);
    return mayLeadTo(project, start, (node) => {
      const other = nameOf(node);
      const words = argumentsOf(node).map(({ value }) => value);
      if (/^add_(executable|library)$/.test(other)) {
        return (
          !words.some((word) => /^(IMPORTED|ALIAS|INTERFACE)$/.test(word)) && (comesLater || name !== "link_libraries")
        );
      }
      if (/^[gs]et_(target_)?propert/.test(other)) return words.some((word) => PROPERTY.test(word));
      if (SEES_DIRECTORY.test(other)) return true;
      return comesLater && (other === "add_subdirectory" || other === "subdirs" || orderMatters(name, hasFlags, node));
    });
  });
  return found && `${basename(found.range.file.path)}:${lineOf(found.range)}`;
}

/** A directory's own entries come before a target's, so moving one changes its place among those that stay. */
function orderMatters(name: string, hasFlags: boolean, node: CommandNode): boolean {
  const other = nameOf(node);
  if (name !== "add_definitions") return other === name;
  const givesFlags = other === name && !argumentsOf(node).every(({ value }) => /^[-/]D/.test(value));
  return hasFlags && (givesFlags || other === "add_compile_options");
}
