// Expands a command's arguments as far as the compiler can, and leaves the rest to the shell.
import type { Bytes } from "../../support/bytes.js";
import { ProjectError } from "../../support/diagnostics.js";
import { splitList } from "../../support/values.js";
import { parseReferences, type Piece } from "../../syntax/references.js";
import { type ArgumentNode, argumentsOf, type CommandNode } from "../../syntax/tree.js";
import { unsupported } from "../unsupported.js";
import type { Script } from "./script.js";
import { type Argument, isFixed, isLiteral, runTime, type Value } from "./values.js";

export function expandArguments(script: Script, command: CommandNode): Argument[] {
  return argumentsOf(command).flatMap((node): Argument[] => {
    const value = expand(script, node);
    if (node.style !== "unquoted") return [{ value, quoted: node.style !== "paren", spreads: false }];
    if (!isFixed(value)) return [{ value, quoted: false, spreads: true }];
    return splitList(value).map((item) => ({ value: item, quoted: false, spreads: false }));
  });
}

function expand(script: Script, node: ArgumentNode): Value {
  if (node.style === "bracket" || node.style === "paren") return script.surroundings.sources.lift(node.value);
  const { substitutions } = script.place;
  const text = substitutions
    ? node.value.replace(/\$\{([^${}]+)\}/g, (found, name: Bytes) => substitutions.get(name) ?? found)
    : node.value;
  try {
    return evaluate(script, parseReferences(text, "argument"));
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    return unsupported(`an argument with a syntax error (${error.problem.message})`);
  }
}

function evaluate(script: Script, pieces: readonly Piece[]): Value {
  const values = pieces.map((piece) => {
    if (typeof piece === "string") return script.surroundings.sources.lift(piece);
    const name = evaluate(script, piece.name);
    if (piece.from === "CACHE") return unsupported("$CACHE{}");
    return piece.from === "ENV" ? runTime(environmentName(name)) : script.read(name);
  });
  return values.join("");
}

/** The environment is the shell's own, so a script cannot have the variables that the library uses. */
export function environmentName(name: Value): string {
  const isOurs = /^(_|v_|make_|process_)|^(IFS|LC_ALL|REPLY|newline|separator|blanks)$|^[a-z]+_dir$/.test(name);
  if (isOurs || !isLiteral(name) || !/^[A-Za-z]\w*$/.test(name)) unsupported("this name of an environment variable");
  return name;
}

/** The text of an argument that the compiler must know, such as a keyword. */
export function literalOf(arg: Argument | undefined, what: string): Bytes {
  return arg && isLiteral(arg.value)
    ? arg.value
    : unsupported(`${what} that is missing, or not known before the build`);
}

export interface Keywords {
  /** The arguments before the first keyword. */
  readonly rest: Argument[];
  /** The arguments after each keyword, once for each time that it stands. */
  readonly groups: ReadonlyMap<string, Argument[][]>;
  has(keyword: string): boolean;
  /** The one value of a keyword. */
  value(keyword: string): Value | undefined;
}

/** `schema` gives how many arguments each keyword takes at most; the others go to `rest`. */
export function readKeywords(script: Script, args: readonly Argument[], schema: Record<string, number>): Keywords {
  const rest: Argument[] = [];
  const groups = new Map<string, Argument[][]>();
  let open = rest;
  let room = Infinity;
  for (const arg of args) {
    if (Object.hasOwn(schema, arg.value)) {
      groups.set(arg.value, [...(groups.get(arg.value) ?? []), (open = [])]);
      room = schema[arg.value] ?? 0;
      if (room === REFUSED) unsupported(`the keyword ${arg.value}`);
    } else (room-- > 0 ? open : rest).push(arg);
  }
  const value = (keyword: string): Value | undefined => {
    const arg = groups.get(keyword)?.at(-1)?.[0];
    return arg && script.single(arg);
  };
  return { rest, groups, has: (keyword) => groups.has(keyword), value };
}

/** In a schema: a keyword that has no translation. */
const REFUSED = -1;

export function refused(...keywords: string[]): Record<string, number> {
  return Object.fromEntries(keywords.map((keyword) => [keyword, REFUSED]));
}
