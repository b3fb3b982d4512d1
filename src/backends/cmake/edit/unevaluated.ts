// Code that did not run, such as another platform's branch. No graph shows what an edit does to it, so the rules ask here.
import type { Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, groupBy } from "../../../support/collections.js";
import { basename } from "../../../support/paths.js";
import type { Origin } from "../../../support/source.js";
import { type ArgumentNode, argumentsOf, type CommandNode, commandsOf } from "../../../syntax/tree.js";
import { isCallable, nameOf, type Project } from "./project.js";

const NEVER_TRACED = /^(else|end(if|foreach|while|function|macro|block))$/;

/** Every command of the project that never ran. */
export function unevaluatedCommands(project: Project): CommandNode[] {
  const idle = project.commands.filter((node) => project.executionsOf(node).length === 0);
  const others = project.evaluation.otherListfiles().flatMap(commandsOf);
  return [...idle, ...others].filter((node) => !NEVER_TRACED.test(nameOf(node)));
}

/** By binary folder: the commands that a directory passed by, in its files and in the functions that it called. */
export function skippedByDirectory(project: Project): Map<Text, CommandNode[]> {
  const skipped = new Map<Text, CommandNode[]>();
  for (const [binary, executions] of groupBy(project.evaluation.executions, ({ folders }) => folders.binary)) {
    const ran = new Set(executions.map(({ node }) => node));
    const listfiles = new Set([...ran].flatMap((node) => project.listfileOf(node) ?? []));
    const callableOf = (node: CommandNode): unknown =>
      project.enclosuresOf(node).findLast(isCallable)?.block ?? node.range.file;
    const entered = new Set([...ran].map(callableOf));
    const isSkipped = (node: CommandNode): boolean =>
      !ran.has(node) && !NEVER_TRACED.test(nameOf(node)) && entered.has(callableOf(node));
    skipped.set(binary, [...listfiles].flatMap(commandsOf).filter(isSkipped));
  }
  return skipped;
}

/** The commands in each function and macro of the project, by its name in lower case. */
function callableBodies(project: Project): Map<string, CommandNode[]> {
  const bodies = new Map<string, CommandNode[]>();
  for (const listfile of [...project.evaluation.listfiles, ...project.evaluation.otherListfiles()]) {
    for (const node of commandsOf(listfile)) {
      for (const { clause } of project.enclosuresOf(node, listfile).filter(isCallable)) {
        getOrCreate(bodies, argumentsOf(clause.head)[0]?.value.toLowerCase() ?? "", () => []).push(node);
      }
    }
  }
  return bodies;
}

export function variablesIn(args: readonly ArgumentNode[]): Bytes[] {
  return args.flatMap(({ value }) => [...value.matchAll(/\$\{([\w.+-]+)\}/g)].map(([, name = ""]) => name));
}

const ASSIGNS =
  /^(set|unset|list|string|file|option|find_\w+|get_\w+|separate_arguments|cmake_path|math|execute_process)$/;

function assignedElsewhere(project: Project): Map<Bytes, CommandNode[]> {
  const assignments = new Map<Bytes, CommandNode[]>();
  for (const node of project.memo(unevaluatedCommands).filter((node) => ASSIGNS.test(nameOf(node)))) {
    for (const { value } of argumentsOf(node)) getOrCreate(assignments, value, () => []).push(node);
  }
  return assignments;
}

function readElsewhere(project: Project): Set<Bytes> {
  const args = project.memo(unevaluatedCommands).flatMap(argumentsOf);
  return new Set([...variablesIn(args), ...args.map(({ value }) => value)]);
}

function calledElsewhere(project: Project): Set<string> {
  return new Set(project.memo(unevaluatedCommands).map(nameOf));
}

/** A variable of these arguments that code which did not run may set, in a place that `matters`. */
export function variableSetElsewhere(
  project: Project,
  args: readonly ArgumentNode[],
  matters: (node: CommandNode) => boolean = () => true,
): Bytes | undefined {
  return variablesIn(args).find((name) => project.memo(assignedElsewhere).get(name)?.some(matters));
}

export function isUsedElsewhere(project: Project, variable: Bytes): boolean {
  return project.memo(readElsewhere).has(variable);
}

/** Whether a command was reached through a function that code which did not run calls as well. */
export function isAlsoCalledElsewhere(project: Project, origin: Origin): boolean {
  const callers = project
    .stackOf(origin)
    .slice(1)
    .map(({ node }) => nameOf(node));
  return callers.some((name) => !project.evaluation.builtins.has(name) && project.memo(calledElsewhere).has(name));
}

/** Whether `holds` is true of a command, or of one in the function or file that it runs. What cannot be seen counts. */
export function mayLeadTo(project: Project, start: CommandNode, holds: (node: CommandNode) => boolean): boolean {
  const reached = new Set([start]);
  for (const node of reached) {
    const next = holds(node) ? undefined : commandsRunBy(project, node);
    if (!next) return true;
    for (const command of next) reached.add(command);
  }
  return false;
}

function commandsRunBy(project: Project, node: CommandNode): readonly CommandNode[] | undefined {
  const { builtins, listfiles, otherListfiles } = project.evaluation;
  const name = nameOf(node);
  if (name !== "include") {
    const isHarmless = builtins.has(name) || NEVER_TRACED.test(name) || /^(check|cpack|pkg)_/.test(name);
    return project.memo(callableBodies).get(name) ?? (isHarmless ? [] : undefined);
  }
  const included = basename(argumentsOf(node)[0]?.value ?? "");
  const files = [...listfiles, ...otherListfiles()].filter(({ source }) =>
    [included, `${included}.cmake`].includes(basename(source.path)),
  );
  return files.length > 0 || /^\w+$/.test(included) ? files.flatMap(commandsOf) : undefined;
}
