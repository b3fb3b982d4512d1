// CMake refuses a target that has both plain and keyword calls, so all of a target's calls change together.
import { couldBe, UNKNOWN } from "../../../repair/paths.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, groupBy, unique } from "../../../support/collections.js";
import { argumentsOf, type CommandNode } from "../../../syntax/tree.js";
import { isCallable, isLoop, nameOf, type Project } from "../edit/project.js";
import { leftOut, originOf, type Rewrite } from "../edit/rewrite.js";
import { insertAt } from "../edit/text-edits.js";
import { isAlsoCalledElsewhere, unevaluatedCommands, variableSetElsewhere } from "../edit/unevaluated.js";

const KEYWORD = /^(PUBLIC|PRIVATE|INTERFACE|LINK_PUBLIC|LINK_PRIVATE)$/;

interface PlainCall {
  readonly node: CommandNode;
  readonly targets: readonly Bytes[];
  /** Whether it is known to name only these targets, and may be edited. */
  readonly isSafe: boolean;
}

/** By target: the calls without a keyword that name it, or that may do so on another platform. */
export function plainLinkCalls(project: Project): Map<Bytes, PlainCall[]> {
  const ran = unique(project.executionsNamed("target_link_libraries").map(({ node }) => node));
  const idle = project.memo(unevaluatedCommands).filter((node) => nameOf(node) === "target_link_libraries");
  const known = new Set(project.evaluation.graph.targets.map(({ name }) => name));
  const idleCalls = idle.flatMap((node) => idleCall(project, node, known));
  const foreign = unique(idleCalls.flatMap(({ targets }) => targets)).filter((name) => !known.has(name));
  const byTarget = new Map<Bytes, PlainCall[]>();
  for (const call of [...ran.flatMap((node) => evaluatedCall(project, node, foreign)), ...idleCalls]) {
    for (const target of call.targets) getOrCreate(byTarget, target, () => []).push(call);
  }
  return byTarget;
}

function subjectOf(node: CommandNode): Bytes {
  return argumentsOf(node)[0]?.value ?? "";
}

function namesLike(subject: Bytes, names: Iterable<Bytes>): Bytes[] {
  const pattern = subject.replace(/\$\{.*\}/, UNKNOWN);
  return [...names].filter((name) => couldBe(pattern, name));
}

/** `foreign` are the targets of other platforms, which a loop or function may come to there. */
function evaluatedCall(project: Project, node: CommandNode, foreign: readonly Bytes[]): PlainCall[] {
  const executions = project.executionsOf(node);
  const plain = executions.filter(({ args }) => !KEYWORD.test(args[1] ?? ""));
  if (plain.length === 0 || argumentsOf(node).length < 2) return [];
  const isSafe =
    project.listfileOf(node) !== undefined &&
    plain.length === executions.length &&
    plain.every(({ args, nodes }) => nodes[1] !== nodes[0] && args[1] !== "LINK_INTERFACE_LIBRARIES");
  const varies =
    project.enclosuresOf(node).some((enclosure) => isLoop(enclosure) || isCallable(enclosure)) ||
    variableSetElsewhere(project, argumentsOf(node).slice(0, 1)) !== undefined;
  const others = varies ? namesLike(subjectOf(node), foreign) : [];
  // A call that did not run may hand the function any target at all.
  const isOpen =
    plain.some(({ origin }) => isAlsoCalledElsewhere(project, origin)) && declarersOf(project, node).length === 0;
  return [{ node, targets: unique([...plain.map(({ args }) => args[0] ?? ""), ...others]), isSafe: isSafe && !isOpen }];
}

function idleCall(project: Project, node: CommandNode, known: ReadonlySet<Bytes>): PlainCall[] {
  const subject = subjectOf(node);
  const second = argumentsOf(node)[1]?.value;
  if (second === undefined || KEYWORD.test(second)) return [];
  const isSafe = project.listfileOf(node) !== undefined && second !== "LINK_INTERFACE_LIBRARIES";
  if (!subject.includes("${")) return [{ node, targets: [subject], isSafe }];
  const declarers = declarersOf(project, node);
  if (declarers.length === 0) return [{ node, targets: [subject, ...namesLike(subject, known)], isSafe: false }];
  const declared = declarers.flatMap((other) => project.executionsOf(other)).map(({ args }) => args[0] ?? "");
  return [{ node, targets: declared.length > 0 ? unique(declared) : [subject], isSafe }];
}

function declarationsBySubject(project: Project): Map<Bytes, CommandNode[]> {
  const commands = unique([...project.commands, ...project.memo(unevaluatedCommands)]);
  return groupBy(
    commands.filter((node) => /^add_(executable|library)$/.test(nameOf(node))),
    subjectOf,
  );
}

/** The commands that declare a target in the same words: anywhere for a name, in the same file for a variable. */
function declarersOf(project: Project, node: CommandNode): CommandNode[] {
  const all = project.memo(declarationsBySubject).get(subjectOf(node)) ?? [];
  return subjectOf(node).includes("${") ? all.filter(({ range }) => range.file === node.range.file) : all;
}

/** For the target that a command names first. A plain call is transitive, which cannot show on a program. */
export function visibilityFor(project: Project, node: CommandNode): "PUBLIC" | "PRIVATE" {
  const declarers = declarersOf(project, node);
  const isProgram = declarers.length > 0 && declarers.every((other) => nameOf(other) === "add_executable");
  return isProgram && !project.memo(exportsFromPrograms) ? "PRIVATE" : "PUBLIC";
}

function exportsFromPrograms(project: Project): boolean {
  return project.evaluation.listfiles.some(({ source }) => source.text.includes("ENABLE_EXPORTS"));
}

export function addLinkVisibility(project: Project): Rewrite[] {
  const byTarget = project.memo(plainLinkCalls);
  const targets = new Set(project.evaluation.graph.targets.map(({ name }) => name));
  const done = new Set<PlainCall>();
  return [...byTarget].flatMap(([name, [first]]): Rewrite[] => {
    if (!first || done.has(first) || !targets.has(name)) return [];
    const calls = new Set([first]);
    for (const call of calls) {
      done.add(call);
      for (const other of call.targets.flatMap((target) => byTarget.get(target) ?? [])) calls.add(other);
    }
    const ran = [...calls].find(({ node }) => project.listfileOf(node) && project.executionsOf(node).length > 0);
    if (!ran) return [];
    const origin = originOf(ran.node);
    if (!project.requires("2.8.12")) return [leftOut(origin, "the keywords need cmake_minimum_required 2.8.12")];
    if (![...calls].every(({ isSafe }) => isSafe)) {
      return [leftOut(origin, `code that did not run may link ${name} without a keyword, and CMake refuses a mix`)];
    }
    const edits = [...calls].map(({ node }) => {
      const { range } = argumentsOf(node)[0] ?? node;
      return insertAt(range, range.end, ` ${visibilityFor(project, node)}`);
    });
    return [{ origin, ways: [edits] }];
  });
}
