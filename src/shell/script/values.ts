// A value in a script is Text with two more kinds of hole: the working directory, and what a shell variable holds.
import { BUILD, partsOf, PREFIX, setting, SOURCE, SUPPORT, type Text } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import { unsupported } from "../unsupported.js";

export type Value = Text;

const RUN_TIME_START = "\uE020";
const RUN_TIME_END = "\uE021";
export const WORKING_DIRECTORY: Value = "\uE022";

/** What the shell gives for ${parameter}. */
export function runTime(parameter: string): Value {
  return RUN_TIME_START + parameter + RUN_TIME_END;
}

/** Where the library's functions leave their results. */
export const REPLY = runTime("REPLY");

/** Whether it is the same throughout the script's run. It may still hold the path of a root. */
export function isFixed(value: Value): boolean {
  return !value.includes(RUN_TIME_START);
}

export function isLiteral(value: Value): boolean {
  return !/[^\0-\xff]/.test(value);
}

export interface Argument {
  readonly value: Value;
  readonly quoted: boolean;
  /** It is an unquoted list that only the running script can split, into any number of arguments. */
  readonly spreads: boolean;
}

/** The prefix keeps a script's variables apart from the environment. shell_name in core.sh does the same. */
export function shellName(variable: Bytes): string {
  return `v_${variable.replace(/\W/g, (char) => `_${char.charCodeAt(0).toString(16).padStart(2, "0")}_`)}`;
}

type Part = Bytes | { readonly parameter: string };

const ROOTS = { source: SOURCE, build: BUILD, prefix: PREFIX, support: SUPPORT };

/** Spells values as sh, and remembers the holes that the script's command line has to fill. */
export class Speller {
  /** By the shell variable that holds each. */
  readonly holes = new Map<string, Text>();

  /** One word. */
  readonly word = (value: Value): string => {
    if (/^[\w@%+=:,./-]+$/.test(value)) return value;
    if (isLiteral(value) && !value.includes("'") && !/^\n|\n$/.test(value)) return `'${value}'`;
    const pieces = value.replaceAll(WORKING_DIRECTORY, runTime("PWD")).split(/[\uE020\uE021]/);
    const parts = pieces.flatMap((piece, index) => (index % 2 === 0 ? this.partsOf(piece) : [{ parameter: piece }]));
    const spelled = parts.map((part, index) => {
      if (typeof part === "string") return part.replace(/[\\"$`]/g, "\\$&");
      const next = parts[index + 1];
      const needsBraces =
        !/^(\w+|#)$/.test(part.parameter) ||
        /^\d./.test(part.parameter) ||
        (typeof next === "string" && /^\w/.test(next));
      return needsBraces ? `\${${part.parameter}}` : `$${part.parameter}`;
    });
    return `"${spelled.join("")}"`;
  };

  /** The right side of an assignment, where a lone variable needs no quotes. */
  assigned(value: Value): string {
    return this.word(value).replace(/^"(\$\w+)"$/, "$1");
  }

  readonly argument = ({ value, spreads }: Argument): string =>
    spreads ? `$(items ${this.word(value)})` : this.word(value);

  private partsOf(text: Text): Part[] {
    return partsOf(text).flatMap((part): Part[] => {
      if (part.kind === "literal") return withNamedNewlines(part.bytes);
      if (part.kind === "object") return unsupported("an object file's path inside a script");
      if (part.kind === "root" && part.root === "support") return [{ parameter: "support_dir" }];
      const parameter = part.kind === "root" ? `${part.root}_dir` : `make${shellName(part.name).slice(1)}`;
      this.holes.set(parameter, part.kind === "root" ? ROOTS[part.root] : setting(part.name));
      return [{ parameter }];
    });
  }
}

/** A newline at either end is easier to see by name than as a quote at the margin. */
function withNamedNewlines(bytes: Bytes): Part[] {
  const pieces = bytes.split(/(^\n|\n$)/).filter((piece) => piece !== "");
  return pieces.map((piece) => (piece === "\n" ? { parameter: "newline" } : piece));
}
