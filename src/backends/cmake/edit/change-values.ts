// Finds edits that give arguments the values they should have, whatever variables, loops and calls those come through.
import type { Text } from "../../../ir/text.js";
import { declaredFiles, recipesOf } from "../../../repair/recipes.js";
import type { Bytes } from "../../../support/bytes.js";
import { groupBy, unique, uniqueBy } from "../../../support/collections.js";
import { escapeRegExp } from "../../../support/regex/escape.js";
import { type ArgumentNode, argumentsOf, type CommandNode } from "../../../syntax/tree.js";
import { escapeText } from "../spelling.js";
import { anchored } from "./anchors.js";
import { nameOf, type Project, valuesOf } from "./project.js";
import { type Slot, valueAt, type Want } from "./references.js";
import { type Case, Respelling } from "./respell.js";
import {
  type Edit,
  innerText,
  insertLinesBefore,
  removeArgument,
  replaceArgument,
  spreadOverLines,
} from "./text-edits.js";
import { isUsedElsewhere, variablesIn } from "./unevaluated.js";

/**
 * A list in a variable is changed where it is defined; or else it is copied with a folder before each item; or, as
 * a last resort that works for any argument, it is copied with each item replaced by name.
 */
const POLICIES = ["at-definition", "prefixed-copy", "replaced-copy"] as const;

/** Every distinct way to meet all the wants, the most natural first. */
export function waysToChange(project: Project, wants: readonly Want[]): Edit[][] {
  const ways = POLICIES.flatMap((policy) => {
    const edits = new Changer(project, policy).change(wants, 0);
    return edits ? [spreadOverLines(edits)] : [];
  });
  return uniqueBy(ways, (edits) => edits.map(({ range, text }) => `${range.start} ${text}`).join());
}

const CARRIES_VALUES = /^(set|list|foreach)$/;
const DEEPEST = 12;

class Changer {
  constructor(
    private readonly project: Project,
    private readonly policy: (typeof POLICIES)[number],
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
    const { project, policy } = this;
    const cases = casesOf(project, command, argument, wants);
    const respelling = new Respelling(
      project,
      argument,
      cases.map((one) => withAnchor(project, one)),
    );
    const variable = /^\$\{([\w.+-]+)\}$/.exec(argument.value)?.[1];
    const isSingle = project.executionsOf(command).every((execution) => valuesOf(execution, argument).length === 1);
    const isList =
      !isSingle || cases.some(({ old }) => old.includes(";")) || project.memo(listVariables).has(variable ?? "");
    const text = isList ? undefined : respelling.whole();
    if (text !== undefined) return [replaceArgument(argument, text)];
    const mayCopy = variable !== undefined && (policy !== "at-definition" || isUsedElsewhere(project, variable));
    const folder = isList && mayCopy ? respelling.prefix() : undefined;
    if (folder !== undefined) return this.copy(command, argument, [["[^;]+", `${folder}/\\\\0`]]);
    return policy === "replaced-copy" ? this.replaceItems(command, argument, cases) : undefined;
  }

  private replaceItems(command: CommandNode, argument: ArgumentNode, cases: readonly Case[]): Edit[] | undefined {
    const changed = cases.filter(({ old, wanted }) => old !== wanted);
    const replacements = [...groupBy(changed, ({ old }) => old)].map(([old, own]): Replacement | undefined => {
      const path = anchored(own.map(({ wanted, execution }) => ({ path: wanted, folders: execution.folders })));
      // An anchored path holds a folder of this machine, which a pattern cannot name.
      const pattern = escapeText(escapeRegExp(old)).replace(/^[\uE000\uE001]/, "[^;]*");
      return path === undefined ? undefined : [`(^|;)${pattern}(;|$)`, `\\\\1${path}\\\\2`];
    });
    return replacements.every((one) => one !== undefined) ? this.copy(command, argument, replacements) : undefined;
  }

  /** Unlike list(TRANSFORM), this works in every release of CMake, and on a macro's parameter. */
  private copy(command: CommandNode, argument: ArgumentNode, replacements: readonly Replacement[]): Edit[] {
    const copy = derivedName(this.project, variablesIn([argument]).at(-1) ?? "files", "paths");
    const lines = replacements.map(
      ([pattern, text], at) =>
        `string(REGEX REPLACE "${pattern}" "${text}" ${copy} "${at === 0 ? innerText(argument) : `\${${copy}}`}")`,
    );
    return [insertLinesBefore(command, lines), replaceArgument(argument, `\${${copy}}`)];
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
      // set(LIST ${LIST} more) only hands on what was there.
      if (!isCall && execution.nodes[at]?.value === `\${${assigned}}`) continue;
      if (isCall || names.includes(assigned)) return { execution, at, value: want.value };
      if (name !== "foreach") fallback ??= { execution, at };
    }
    return fallback && { ...fallback, value: want.value };
  }
}

type Replacement = readonly [pattern: Bytes, text: Bytes];

function casesOf(project: Project, command: CommandNode, argument: ArgumentNode, wants: readonly Want[]): Case[] {
  const byExecution = groupBy(wants, ({ execution }) => execution);
  return project.executionsOf(command).flatMap((execution) =>
    execution.args.flatMap((old, at): Case[] => {
      if (execution.nodes[at] !== argument) return [];
      return [{ execution, old, wanted: byExecution.get(execution)?.find((want) => want.at === at)?.value ?? old }];
    }),
  );
}

/** Where the same words also name a generated file that is right, it may be anchored along with the others. */
function withAnchor(project: Project, one: Case): Case {
  const path = `${one.execution.folders.binary}/${one.old}`;
  return one.old === one.wanted && project.memo(generatedFiles).has(path) ? { ...one, wanted: path } : one;
}

function generatedFiles(project: Project): Set<Text> {
  return new Set(recipesOf(project.evaluation.graph).flatMap(declaredFiles));
}

/** The variables that are built as lists, even if they hold one item in this configuration. */
function listVariables(project: Project): Set<Bytes> {
  return new Set(
    project.commands.flatMap((node) => {
      const [first = "", second = "", third] = argumentsOf(node).map(({ value }) => value);
      if (nameOf(node) === "list") return [second];
      return nameOf(node) === "set" && third !== undefined && !/^(CACHE|PARENT_SCOPE)$/.test(third) ? [first] : [];
    }),
  );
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
