// Finds edits that give arguments the values they should have, whatever variables, loops and calls those come through.
import type { Text } from "../../../ir/text.js";
import { folderOf, isInProject } from "../../../repair/paths.js";
import type { Bytes } from "../../../support/bytes.js";
import { groupBy, unique } from "../../../support/collections.js";
import { basename } from "../../../support/paths.js";
import { type ArgumentNode, argumentsOf, type CommandNode } from "../../../syntax/tree.js";
import { anchored, valueOfAnchored } from "./anchors.js";
import { type Execution, nameOf, type Project, valuesOf } from "./project.js";
import { type Slot, valueAt, type Want } from "./references.js";
import {
  type Edit,
  innerText,
  insertLinesBefore,
  removeArgument,
  replaceArgument,
  spreadOverLines,
} from "./text-edits.js";
import { isUsedElsewhere, variablesIn } from "./unevaluated.js";

/** A list in a variable is changed where it is defined, or else copied with a folder before each item. */
type ListPolicy = "at-definition" | "copy";

/** Every distinct way to meet all the wants, the most natural first. */
export function waysToChange(project: Project, wants: readonly Want[]): Edit[][] {
  const ways = (["at-definition", "copy"] as const).flatMap((policy) => {
    const edits = new Changer(project, policy).change(wants, 0);
    return edits ? [spreadOverLines(edits)] : [];
  });
  const [first, second] = ways.map((edits) => edits.map(({ range, text }) => `${range.start} ${text}`).join());
  return first === second ? ways.slice(0, 1) : ways;
}

/** What one written argument gives in one execution, and what it should give. */
interface Case {
  readonly execution: Execution;
  readonly old: Text;
  readonly wanted: Text;
}

const CARRIES_VALUES = /^(set|list|foreach)$/;
const DEEPEST = 12;

class Changer {
  constructor(
    private readonly project: Project,
    private readonly policy: ListPolicy,
  ) {}

  change(wants: readonly Want[], depth: number): Edit[] | undefined {
    const edits: Edit[] = [];
    const earlier: Want[] = [];
    for (const [argument, own] of groupBy(wants, ({ execution, at }) => execution.nodes[at])) {
      const command = own[0]?.execution.node;
      if (!argument || !command) return undefined;
      const isEditable = this.project.listfileOf(argument) !== undefined && argument.style !== "bracket";
      const direct = isEditable ? this.changeArgument(command, argument, own) : undefined;
      const sources = direct ? [] : own.map((want) => this.sourceOf(want));
      if (!sources.every((source) => source !== undefined)) return undefined;
      edits.push(...(direct ?? []));
      earlier.push(...sources);
    }
    if (earlier.length === 0) return edits;
    const more = depth < DEEPEST ? this.change(earlier, depth + 1) : undefined;
    return more && [...edits, ...more];
  }

  private changeArgument(command: CommandNode, argument: ArgumentNode, wants: readonly Want[]): Edit[] | undefined {
    const executions = this.project.executionsOf(command);
    const cases = executions.flatMap((execution) =>
      execution.args.flatMap((old, at): Case[] => {
        if (execution.nodes[at] !== argument) return [];
        return [
          {
            execution,
            old,
            wanted: wants.find((want) => want.execution === execution && want.at === at)?.value ?? old,
          },
        ];
      }),
    );
    if (
      executions.every(
        (execution) => valuesOf(execution, argument).length === 1 && !valuesOf(execution, argument)[0]?.includes(";"),
      )
    ) {
      const text = respell(argument, cases);
      return text === undefined ? undefined : [replaceArgument(argument, text)];
    }
    const [variable] = variablesIn([argument]);
    if (variable === undefined || argument.value !== `\${${variable}}`) return undefined;
    const isShared = isUsedElsewhere(this.project, variable);
    return this.policy === "copy" || isShared ? this.copyList(command, argument, variable, cases) : undefined;
  }

  private copyList(
    command: CommandNode,
    argument: ArgumentNode,
    variable: Bytes,
    cases: readonly Case[],
  ): Edit[] | undefined {
    const folder = prefixFor(argument, cases);
    if (folder === undefined) return undefined;
    const copy = derivedName(this.project, variable, "paths");
    // A macro's parameter is no variable, so list(TRANSFORM) would not find it; this works in every release, too.
    const line = `string(REGEX REPLACE "[^;]+" "${folder}/\\\\0" ${copy} "${argument.value}")`;
    return [insertLinesBefore(command, [line]), replaceArgument(argument, `\${${copy}}`)];
  }

  /** The latest earlier assignment, loop or call that passed this very value on. */
  private sourceOf(want: Want): Want | undefined {
    const { executions, builtins } = this.project.evaluation;
    const old = valueAt(want);
    const callers = new Set(this.project.stackOf(want.execution.origin));
    const names = variablesIn(want.execution.nodes.slice(want.at, want.at + 1));
    if (names.length === 0) return undefined;
    let fallback: Slot | undefined;
    for (let index = want.execution.index - 1; index >= 0; index--) {
      const execution = executions[index] ?? want.execution;
      const name = nameOf(execution.node);
      const isCall = !builtins.has(name) && callers.has(execution);
      const at = isCall || CARRIES_VALUES.test(name) ? execution.args.indexOf(old) : -1;
      if (at < 0) continue;
      const assigned = execution.args[name === "list" ? 1 : 0] ?? "";
      if (isCall || names.includes(assigned)) return { execution, at, value: want.value };
      if (name !== "foreach") fallback ??= { execution, at };
    }
    return fallback && { ...fallback, value: want.value };
  }
}

/** New text for an argument that has one value in each execution. */
function respell(argument: ArgumentNode, cases: readonly Case[]): Bytes | undefined {
  const text = innerText(argument);
  const prefix = prefixFor(argument, cases);
  if (prefix !== undefined) return `${prefix}/${text}`;
  const [, lead = "", head, tail] = /^((?:[^$/]*=)?)(.*)\/([^/]*)$/.exec(text) ?? [];
  if (head !== undefined && tail !== undefined) {
    const folders = cases.map(({ execution, old, wanted }) => {
      const base = valueOfAnchored(head, execution.folders);
      const rest = base === undefined ? `/${basename(old)}` : old.slice(lead.length + base.length);
      return wanted.endsWith(rest) ? wanted.slice(lead.length, -rest.length) : undefined;
    });
    const folder = spellPaths(argument, cases, folders);
    if (folder !== undefined) return `${lead}${folder}/${tail}`;
  }
  // A lone variable is better changed where it is set, unless the command names the new path already.
  const paths = cases.map(({ wanted }) => wanted);
  return /^\$\{[^}]*\}$/.test(text) ? spellLikeSibling(argument, cases, paths) : spellPaths(argument, cases, paths);
}

/** The folder to put before relative values. */
function prefixFor(argument: ArgumentNode, cases: readonly Case[]): Bytes | undefined {
  const folders = cases.map(({ old, wanted }) =>
    wanted.endsWith(`/${old}`) ? wanted.slice(0, -old.length - 1) : undefined,
  );
  return spellPaths(argument, cases, folders);
}

function spellPaths(
  argument: ArgumentNode,
  cases: readonly Case[],
  paths: readonly (Text | undefined)[],
): Bytes | undefined {
  if (!paths.every((path): path is Text => path !== undefined && isInProject(path))) return undefined;
  const wanted = cases.map(({ execution }, at) => ({ path: paths[at] ?? "", folders: execution.folders }));
  const spelt = anchored(wanted);
  return spelt?.startsWith("${CMAKE_CURRENT_") && spelt.endsWith("}")
    ? spelt
    : (spellLikeSibling(argument, cases, paths) ?? spelt);
}

/** The author's own words for a path, from another argument such as WORKING_DIRECTORY, follow other configurations too. */
function spellLikeSibling(argument: ArgumentNode, cases: readonly Case[], paths: readonly Text[]): Bytes | undefined {
  const siblings = cases.slice(0, 1).flatMap(({ execution }) => argumentsOf(execution.node));
  for (const sibling of siblings.filter((node) => node !== argument && node.value.startsWith("${"))) {
    const gives = (part: (value: Text) => Text): boolean =>
      cases.every(({ execution }, at) => valuesOf(execution, sibling).map(part).join(";") === paths[at]);
    const text = innerText(sibling);
    if (gives((value) => value)) return text;
    if (/\/[^/}]*$|\/\$\{\w+\}[^/]*$/.test(text) && gives(folderOf)) return folderOf(text);
  }
  return undefined;
}

function derivedName(project: Project, variable: Bytes, suffix: string): Bytes {
  const name = `${variable}_${/[a-z]/.test(variable) ? suffix : suffix.toUpperCase()}`;
  const isTaken = project.evaluation.listfiles.some(({ source }) => source.text.includes(name));
  return isTaken ? derivedName(project, name, suffix) : name;
}

/** Takes these values out of their command. `gone` are the arguments that nothing is left of. */
export function dropValues(project: Project, slots: readonly Slot[]): { edits: Edit[]; gone: ArgumentNode[] } {
  const edits: Edit[] = [];
  const gone: ArgumentNode[] = [];
  for (const [argument, own] of groupBy(slots, ({ execution, at }) => execution.nodes[at])) {
    const command = own[0]?.execution.node;
    if (!argument || !command) continue;
    const all = project.executionsOf(command).flatMap((execution) => valuesOf(execution, argument));
    if (all.length === own.length) {
      gone.push(argument);
      edits.push(removeArgument(command, argument));
      continue;
    }
    const copy = derivedName(project, variablesIn([argument]).at(-1) ?? "files", "declared");
    const values = unique(
      own.map((slot) => anchored([{ path: valueAt(slot), folders: slot.execution.folders }]) ?? valueAt(slot)),
    );
    const lines = [
      `set(${copy} ${innerText(argument)})`,
      `list(REMOVE_ITEM ${copy} ${values.map((value) => `"${value}"`).join(" ")})`,
    ];
    edits.push(insertLinesBefore(command, lines), { range: argument.range, text: `\${${copy}}` });
  }
  return { edits, gone };
}
