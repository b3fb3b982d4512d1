// Nests the flat list of commands by if/endif and their like.
import { fail } from "../support/diagnostics.js";
import { LIMITS } from "../support/limits.js";
import { type CommandNode, commandsOf, type Listfile } from "./tree.js";

export type Statement = CommandNode | Block;

export interface Block {
  readonly kind: "block";
  /** In lower case: if, foreach, while, function, macro or block. */
  readonly name: string;
  /** One clause, except that an if has one more for each elseif and else. */
  readonly clauses: readonly [Clause, ...Clause[]];
  readonly end: CommandNode;
}

export interface Clause {
  readonly head: CommandNode;
  readonly body: Statement[];
}

const OPENERS = new Set(["if", "foreach", "while", "function", "macro", "block"]);

/** The commands that open, divide and close blocks. */
export const BLOCK_COMMANDS: readonly string[] = [
  "else",
  "elseif",
  ...[...OPENERS].flatMap((name) => [name, `end${name}`]),
];

export function isFlowControl(name: string): boolean {
  return BLOCK_COMMANDS.includes(name.toLowerCase());
}

/** Throws a ProjectError unless the blocks nest, as CMake does before it runs any of the file. */
export function nestBlocks(listfile: Listfile): Statement[] {
  const top: Statement[] = [];
  const open: { name: string; clauses: [Clause, ...Clause[]] }[] = [];
  const body = (): Statement[] => open.at(-1)?.clauses.at(-1)?.body ?? top;
  for (const command of commandsOf(listfile)) {
    const name = command.name.toLowerCase();
    const block = open.at(-1);
    if (open.length > LIMITS.nesting) {
      fail("limit", `blocks are nested more than ${LIMITS.nesting} deep`, { range: command.range });
    }
    if (OPENERS.has(name)) open.push({ name, clauses: [{ head: command, body: [] }] });
    else if (name === "elseif" || name === "else") {
      if (block?.name !== "if") misplaced(command, "if", block?.name);
      if (block.clauses.at(-1)?.head.name.toLowerCase() === "else") {
        fail("syntax", `${name}() comes after the else() of its if()`, { range: command.range });
      }
      block.clauses.push({ head: command, body: [] });
    } else if (name.startsWith("end") && OPENERS.has(name.slice(3))) {
      if (block?.name !== name.slice(3)) misplaced(command, name.slice(3), block?.name);
      open.pop();
      body().push({ kind: "block", ...block, end: command });
    } else body().push(command);
  }
  const unclosed = open.at(-1);
  if (unclosed) {
    const { name, clauses } = unclosed;
    fail("syntax", `this ${name}() is never closed`, { range: clauses[0].head.range, help: `add end${name}()` });
  }
  return top;
}

function misplaced(command: CommandNode, wanted: string, innermost: string | undefined): never {
  const reason = innermost ? `the innermost open block is ${innermost}()` : "no block is open";
  return fail("syntax", `${command.name}() belongs to no ${wanted}(): ${reason}`, { range: command.range });
}
