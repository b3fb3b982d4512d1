// CMake refuses a target that has both plain and keyword calls, so all of a target's calls change together.
import type { Target } from "../../../ir/targets.js";
import { couldBe, UNKNOWN } from "../../../repair/paths.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, unique } from "../../../support/collections.js";
import { argumentsOf, type CommandNode } from "../../../syntax/tree.js";
import { nameOf, type Project } from "../edit/project.js";
import { leftOut, originOf, type Rewrite } from "../edit/rewrite.js";
import { insertAt } from "../edit/text-edits.js";
import { isAlsoCalledElsewhere, unevaluatedCommands } from "../edit/unevaluated.js";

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
  const byTarget = new Map<Bytes, PlainCall[]>();
  for (const call of [...ran.flatMap((node) => evaluatedCall(project, node)), ...idle.flatMap((node) => idleCall(project, node))]) {
    for (const target of call.targets) getOrCreate(byTarget, target, () => []).push(call);
  }
  return byTarget;
}

function evaluatedCall(project: Project, node: CommandNode): PlainCall[] {
  const executions = project.executionsOf(node);
  const plain = executions.filter(({ args }) => !KEYWORD.test(args[1] ?? ""));
  if (plain.length === 0 || argumentsOf(node).length < 2) return [];
  const isSafe =
    project.listfileOf(node) !== undefined &&
    plain.length === executions.length &&
    plain.every(({ args, nodes }) => nodes[1] !== nodes[0] && args[1] !== "LINK_INTERFACE_LIBRARIES") &&
    !plain.some(({ origin }) => isAlsoCalledElsewhere(project, origin));
  return [{ node, targets: unique(plain.map(({ args }) => args[0] ?? "")), isSafe }];
}

function idleCall(project: Project, node: CommandNode): PlainCall[] {
  const [subject, second] = argumentsOf(node);
  if (!subject || !second || KEYWORD.test(second.value)) return [];
  const isSafe = project.listfileOf(node) !== undefined && second.value !== "LINK_INTERFACE_LIBRARIES";
  if (!subject.value.includes("${")) return [{ node, targets: [subject.value], isSafe }];
  // The same words in the same file name the same target.
  const declaresIt = (other: CommandNode): boolean =>
    /^add_(executable|library)$/.test(nameOf(other)) &&
    other.range.file === node.range.file &&
    argumentsOf(other)[0]?.value === subject.value;
  const declared = project.commands.filter(declaresIt).flatMap((other) => project.executionsOf(other));
  const declaresIdle = project.memo(unevaluatedCommands).some(declaresIt);
  if (declared.length > 0 || declaresIdle) {
    return [{ node, targets: unique(declared.map(({ args }) => args[0] ?? "")), isSafe: isSafe && !declaresIdle }];
  }
  const pattern = subject.value.replace(/\$\{.*\}/, UNKNOWN);
  const targets = project.evaluation.graph.targets.map(({ name }) => name).filter((name) => couldBe(pattern, name));
  return [{ node, targets, isSafe: false }];
}

/** A plain call is transitive, which shows only where something can link the target. */
export function visibilityFor(project: Project, targets: readonly (Target | undefined)[]): "PUBLIC" | "PRIVATE" {
  return targets.every((target) => target?.kind === "executable") && !project.memo(exportsFromPrograms) ? "PRIVATE" : "PUBLIC";
}

function exportsFromPrograms(project: Project): boolean {
  return project.evaluation.listfiles.some(({ source }) => source.text.includes("ENABLE_EXPORTS"));
}

export function addLinkVisibility(project: Project): Rewrite[] {
  const byTarget = project.memo(plainLinkCalls);
  const targets = new Map(project.evaluation.graph.targets.map((target) => [target.name, target]));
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
    const edits = [...calls].map(({ node, targets: names }) => {
      const { range } = argumentsOf(node)[0] ?? node;
      return insertAt(range, range.end, ` ${visibilityFor(project, names.map((linking) => targets.get(linking)))}`);
    });
    return [{ origin, ways: [edits] }];
  });
}
