// Finds the escapes and variable references in an argument or a template.
import type { Bytes } from "../support/bytes.js";
import { fail } from "../support/diagnostics.js";
import { LIMITS } from "../support/limits.js";
import type { SourceRange } from "../support/source.js";

export type Piece = Bytes | Reference;

export interface Reference {
  readonly from: "" | "ENV" | "CACHE";
  readonly name: Piece[];
  /** What stands in its place when the variable is not set; nothing, if left out. */
  readonly ifUnset?: Bytes;
}

/**
 * An `argument` has escapes and ${}. Before CMP0053 an `old-argument` had @NAME@ too, and $ENV{} took any name. A
 * `template` has ${} and @NAME@ but no escapes; an `at-only` template has only @NAME@.
 */
export type Dialect = "argument" | "old-argument" | "template" | "at-only";

const SPECIAL: Readonly<Record<Dialect, RegExp>> = {
  argument: /\$[\w/.+-]*\{|\}|\\[^]?/g,
  "old-argument": /\$[\w/.+-]*\{|\}|\\[^]?|@[\w/.+-]+@/g,
  template: /\$[\w/.+-]*\{|\}|@[\w/.+-]+@/g,
  "at-only": /@[\w/.+-]+@/g,
};

const ESCAPES: Readonly<Record<string, Bytes>> = { t: "\t", n: "\n", r: "\r" };

/** `range` is what an error underlines. */
export function parseReferences(text: Bytes, dialect: Dialect, range?: SourceRange): Piece[] {
  const refuse = (message: Bytes, help?: Bytes): never => fail("syntax", message, { range, help });
  const outer: Piece[][] = [];
  let pieces: Piece[] = [];
  const add = (bytes: Bytes): void => {
    if (bytes !== "") pieces.push(typeof pieces.at(-1) === "string" ? (pieces.pop() as Bytes) + bytes : bytes);
  };
  const addPlain = (bytes: Bytes): void => {
    const invalid =
      outer.length > 0 && !(dialect === "old-argument" && /\$ENV\{/.test(text)) && /[^\w/.+\n@$\\-]/.exec(bytes);
    if (invalid) refuse(`a variable name cannot hold the character '${invalid[0]}'`);
    add(bytes);
  };
  let done = 0;
  for (const { 0: token, index } of text.matchAll(SPECIAL[dialect])) {
    addPlain(text.slice(done, index));
    done = index + token.length;
    if (token[0] === "@") {
      pieces.push({ from: "", name: [token.slice(1, -1)], ifUnset: dialect === "old-argument" ? token : undefined });
    } else if (token[0] === "\\") {
      add(
        unescape(token, outer.length > 0) ?? refuse(`${token} is not an escape sequence`, "write \\\\ for a backslash"),
      );
    } else if (token[0] === "$") {
      const from = token.slice(1, -1);
      if (from !== "" && from !== "ENV" && from !== "CACHE") {
        return refuse(`$${from}{} is not a reference; only \${}, $ENV{} and $CACHE{} are`);
      }
      if (outer.push(pieces) > LIMITS.nesting) {
        fail("limit", `references are nested more than ${LIMITS.nesting} deep`, { range });
      }
      const name: Piece[] = [];
      pieces.push({ from, name });
      pieces = name;
    } else if (outer.length === 0) add(token);
    else pieces = outer.pop() ?? pieces;
  }
  if (outer.length > 0) refuse("a variable reference is never closed", 'add the missing "}"');
  add(text.slice(done));
  return pieces;
}

function unescape(escape: Bytes, insideReference: boolean): Bytes | undefined {
  const char = escape.charAt(1);
  // Outside a reference, \; stays as it is until the value is split as a list.
  if (char === ";" && !insideReference) return escape;
  return ESCAPES[char] ?? (/[^A-Za-z0-9]/.test(char) ? char : undefined);
}
