// Turns written arguments into values: escapes, ${references}, and splitting at semicolons.
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate } from "../../support/collections.js";
import { fail } from "../../support/diagnostics.js";
import { lineOf, type Origin } from "../../support/source.js";
import { splitList } from "../../support/values.js";
import { type ArgumentNode, argumentsOf, type CommandNode } from "../../syntax/tree.js";
import type { Call } from "./command.js";
import type { Interpreter } from "./interpreter.js";

type Piece = Bytes | Reference;

interface Reference {
  readonly from: "" | "ENV" | "CACHE";
  readonly name: Piece[];
}

/** A macro's parameters, as pairs of "${name}" and value. They are replaced as text, before expansion. */
export type Substitutions = (text: Bytes) => Bytes;

const argumentLists = new WeakMap<CommandNode, ArgumentNode[]>();
const templates = new WeakMap<ArgumentNode, Piece[]>();

export function expandCall(cmake: Interpreter, command: CommandNode, origin: Origin, substitute?: Substitutions): Call {
  const args: Bytes[] = [];
  const nodes: ArgumentNode[] = [];
  for (const node of getOrCreate(argumentLists, command, () => argumentsOf(command))) {
    const value = expandArgument(cmake, node, substitute);
    for (const item of node.style === "unquoted" ? splitList(value) : [value]) {
      args.push(item);
      nodes.push(node);
    }
  }
  return { args, nodes, origin };
}

function expandArgument(cmake: Interpreter, node: ArgumentNode, substitute: Substitutions | undefined): Bytes {
  if (node.style === "bracket" || node.style === "paren") return node.value;
  const written = substitute ? substitute(node.value) : node.value;
  const pieces =
    written === node.value
      ? getOrCreate(templates, node, () => parseTemplate(written, node))
      : parseTemplate(written, node);
  return evaluate(cmake, pieces, node);
}

function evaluate(cmake: Interpreter, pieces: readonly Piece[], node: ArgumentNode): Bytes {
  let value = "";
  for (const piece of pieces) {
    value +=
      typeof piece === "string" ? piece : (lookUp(cmake, piece.from, evaluate(cmake, piece.name, node), node) ?? "");
  }
  return value;
}

function lookUp(cmake: Interpreter, from: Reference["from"], name: Bytes, node: ArgumentNode): Bytes | undefined {
  if (from === "ENV") return cmake.environment.get(name);
  if (from === "CACHE") return cmake.model.cache.get(name)?.value;
  return name === "CMAKE_CURRENT_LIST_LINE" ? String(lineOf(node.range)) : cmake.variables.get(name);
}

const ESCAPES: Readonly<Record<string, Bytes>> = { t: "\t", n: "\n", r: "\r" };
const REFERENCE_START = /\$(ENV|CACHE)?\{/y;

function parseTemplate(text: Bytes, { range }: ArgumentNode): Piece[] {
  if (!/[$\\]/.test(text)) return [text];
  const outer: Piece[][] = [];
  let pieces: Piece[] = [];
  const literal = (bytes: Bytes): void => {
    if (typeof pieces.at(-1) === "string") pieces.push((pieces.pop() as Bytes) + bytes);
    else pieces.push(bytes);
  };
  for (let at = 0; at < text.length; at++) {
    const char = text.charAt(at);
    REFERENCE_START.lastIndex = at;
    const start = char === "$" ? REFERENCE_START.exec(text) : null;
    if (start) {
      const reference: Reference = { from: (start[1] ?? "") as Reference["from"], name: [] };
      pieces.push(reference);
      outer.push(pieces);
      pieces = reference.name;
      at += start[0].length - 1;
    } else if (char === "$") {
      const unknown = /^\$([\w/.+-]+)\{/.exec(text.slice(at))?.[1];
      if (unknown) fail("syntax", `$${unknown}{} is not a reference; only \${}, $ENV{} and $CACHE{} are`, { range });
      literal(char);
    } else if (char === "}" && outer.length > 0) pieces = outer.pop() ?? pieces;
    else if (char === "\\") {
      const next = text.charAt(++at);
      // Outside a reference, \; stays as it is until the value is split as a list.
      if (next === ";" && outer.length === 0) literal("\\;");
      else if (ESCAPES[next] || /[^A-Za-z0-9]/.test(next)) literal(ESCAPES[next] ?? next);
      else fail("syntax", `\\${next} is not an escape sequence`, { range, help: "write \\\\ for a backslash" });
    } else if (outer.length > 0 && !/[\w/.+\n@-]/.test(char)) {
      fail("syntax", `a variable name cannot hold the character '${char}'`, { range });
    } else literal(char);
  }
  if (outer.length > 0) fail("syntax", "a variable reference is never closed", { range, help: 'add the missing "}"' });
  return pieces;
}
