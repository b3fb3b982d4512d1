// Turns written arguments into values: escapes, ${references}, and splitting at semicolons.
import type { Bytes } from "../../support/bytes.js";
import { checkListSize, checkValueSize } from "../../support/limits.js";
import { lineOf, type Origin } from "../../support/source.js";
import { splitList } from "../../support/values.js";
import { parseReferences, type Piece, type Reference } from "../../syntax/references.js";
import { type ArgumentNode, argumentsOf, type CommandNode } from "../../syntax/tree.js";
import type { Call } from "./command.js";
import type { Interpreter } from "./interpreter.js";

/** Puts a macro's arguments in place of its parameters. They are replaced as text, before expansion. */
export type Substitutions = (text: Bytes) => Bytes;

/** What is worked out once for each written argument. */
interface Plan {
  readonly node: ArgumentNode;
  /** True when the value is always the text as written. */
  readonly isLiteral: boolean;
  /** The latest reading. Only a macro or a policy can change the next. */
  parsed: { readonly text: Bytes; readonly dialect: string; readonly pieces: Piece[] } | undefined;
}

export interface CommandPlan {
  /** In lower case. */
  readonly name: Bytes;
  readonly args: readonly Plan[];
}

const plans = new WeakMap<CommandNode, CommandPlan>();

export function planOf(command: CommandNode): CommandPlan {
  let plan = plans.get(command);
  if (!plan)
    plans.set(command, (plan = { name: command.name.toLowerCase(), args: argumentsOf(command).map(planArgument) }));
  return plan;
}

const MAY_EXPAND = /[$\\@]/;

function planArgument(node: ArgumentNode): Plan {
  return { node, isLiteral: node.style === "bracket" || !MAY_EXPAND.test(node.value), parsed: undefined };
}

export function expandCall(cmake: Interpreter, plan: CommandPlan, origin: Origin, substitute?: Substitutions): Call {
  const nodes: ArgumentNode[] = [];
  return { args: expandPlans(cmake, plan.args, substitute, nodes), nodes, origin };
}

/** For a command that expands its own arguments: only a macro's parameters are replaced. */
export function unexpandedCall(command: CommandNode, origin: Origin, substitute?: Substitutions): Call {
  const nodes = argumentsOf(command).map((node) =>
    substitute && node.style !== "bracket" ? { ...node, value: substitute(node.value) } : node,
  );
  return { args: [], nodes, origin };
}

export function expandArguments(cmake: Interpreter, nodes: readonly ArgumentNode[]): Bytes[] {
  return expandPlans(cmake, nodes.map(planArgument), undefined, []);
}

/** `sources` receives, for each value, the written argument that it came from. */
function expandPlans(
  cmake: Interpreter,
  planned: readonly Plan[],
  substitute: Substitutions | undefined,
  sources: ArgumentNode[],
): Bytes[] {
  const args: Bytes[] = [];
  for (const plan of planned) {
    const { node } = plan;
    const value = plan.isLiteral ? node.value : evaluate(cmake, piecesOf(cmake, plan, substitute), node);
    if (node.style !== "unquoted" || (value !== "" && !value.includes(";"))) {
      args.push(value);
      sources.push(node);
      continue;
    }
    for (const item of splitList(value)) {
      args.push(item);
      sources.push(node);
    }
    checkListSize(args.length);
  }
  return args;
}

function piecesOf(cmake: Interpreter, plan: Plan, substitute: Substitutions | undefined): Piece[] {
  const { value, range } = plan.node;
  const text = substitute ? substitute(value) : value;
  if (text !== value && !MAY_EXPAND.test(text)) return [text];
  const dialect = !cmake.isNew(53) && /[@(]/.test(text) ? "old-argument" : "argument";
  if (plan.parsed?.text !== text || plan.parsed.dialect !== dialect)
    plan.parsed = { text, dialect, pieces: parseReferences(text, dialect, range) };
  return plan.parsed.pieces;
}

function evaluate(cmake: Interpreter, pieces: readonly Piece[], node: ArgumentNode): Bytes {
  let value = "";
  for (const piece of pieces) {
    if (typeof piece === "string") value += piece;
    else {
      const first = piece.name[0];
      const name = typeof first === "string" && piece.name.length === 1 ? first : evaluate(cmake, piece.name, node);
      value +=
        name === "CMAKE_CURRENT_LIST_LINE"
          ? lineOf(node.range)
          : (lookUp(cmake, piece.from, name) ?? piece.ifUnset ?? "");
      checkValueSize(value.length);
    }
  }
  return value;
}

export function lookUp(cmake: Interpreter, from: Reference["from"], name: Bytes): Bytes | undefined {
  if (from === "") {
    return name === "CMAKE_CURRENT_LIST_LINE" ? String(lineOf(cmake.origin.range)) : cmake.variables.get(name);
  }
  if (from === "CACHE") return cmake.variables.getCached(name);
  const value = cmake.environment.get(name);
  if (value === cmake.host.environment.get(name)) cmake.freeze("environment", name);
  return value;
}
