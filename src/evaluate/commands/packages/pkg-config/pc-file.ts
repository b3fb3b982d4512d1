// Reads the text of a .pc file as CMake does, which is not quite as pkg-config does.
import { type Bytes, trim, trimEnd } from "../../../../support/bytes.js";

export const STRICTNESSES = ["STRICT", "PERMISSIVE", "BEST_EFFORT"] as const;
export type Strictness = (typeof STRICTNESSES)[number];

export interface PcFile {
  /** By keyword, with variables filled in. */
  readonly fields: ReadonlyMap<Bytes, Bytes>;
  /** Why the file is invalid at the strictness that was asked for. */
  readonly flaw: Bytes | undefined;
}

interface Entry {
  readonly name: Bytes;
  readonly isVariable: boolean;
  readonly pieces: (Bytes | { readonly variable: Bytes })[];
}

const BLANKS = /(?:[ \t\r\n]|#[^\r\n]*)*/y;
const HEAD = /([\w.]+)[ \t]*([:=])[ \t]*/y;
/** Plain text, an escaped # or $, a continued line, a variable, or a backslash that escapes nothing. */
const PIECE = /([^\\$#\r\n]+)|\\(#)|\$(\$|$)|\\(?:\r\n?|\n)[ \t]*|\$\{([\w.]*)\}|(\\)/y;

/** The entries up to the first mistake, and where that is. */
function parse(text: Bytes): { entries: Entry[]; stoppedAt?: number } {
  const entries: Entry[] = [];
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  for (take(BLANKS); at < text.length; take(BLANKS)) {
    const [, name, sign] = take(HEAD) ?? [];
    if (name === undefined) return { entries, stoppedAt: at };
    const pieces: Entry["pieces"] = [];
    entries.push({ name, isVariable: sign === "=", pieces });
    for (let piece = take(PIECE); piece; piece = take(PIECE)) {
      const [, plain, hash, dollar, variable, backslash] = piece;
      pieces.push(variable === undefined ? (plain ?? hash ?? dollar ?? backslash ?? "") : { variable });
    }
    if (text[at] === "$") return { entries, stoppedAt: at };
  }
  return { entries };
}

/** `predefined` are the variables that the file starts with. */
export function readPcFile(text: Bytes, strictness: Strictness, predefined: ReadonlyMap<Bytes, Bytes>): PcFile {
  const { entries, stoppedAt } = parse(text);
  const variables = new Map(predefined);
  const fields = new Map<Bytes, Bytes>();
  const laxities: Bytes[] = [];
  for (const { name, isVariable, pieces } of entries) {
    const table = isVariable ? variables : fields;
    if (table.has(name)) laxities.push(`${name} is defined twice`);
    // A variable has lost its old value by the time that its new one could refer to it.
    if (isVariable) variables.delete(name);
    const values = pieces.map((piece) => {
      if (typeof piece === "string") return piece;
      if (isVariable && !variables.has(piece.variable)) laxities.push(`${piece.variable} is not defined`);
      return variables.get(piece.variable) ?? "";
    });
    table.set(name, trimEnd((table.get(name) ?? "") + values.join("")));
  }
  for (const suffix of ["", ".private"]) {
    const spellings = [`Cflags${suffix}`, `CFlags${suffix}`].flatMap((name) => fields.get(name) ?? []);
    if (spellings.length > 1) laxities.push(`it has both Cflags${suffix} and CFlags${suffix}`);
    fields.set(`Cflags${suffix}`, trim(spellings.join(" ")));
  }
  const flaws = [
    ...(stoppedAt === undefined ? [] : [`line ${text.slice(0, stoppedAt).split("\n").length} cannot be parsed`]),
    ...["Name", "Description", "Version"].filter((name) => !fields.has(name)).map((name) => `it has no ${name}`),
    ...(strictness === "STRICT" ? laxities : []),
  ];
  return { fields, flaw: strictness === "BEST_EFFORT" ? undefined : flaws[0] };
}
