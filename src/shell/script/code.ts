// The sh that a script becomes, before the assignments that nothing reads are taken out.

export type Code = Line[];

export type Line =
  | string
  | { readonly indented: Code }
  /** An empty one is a blank line. */
  | { readonly comment: string }
  /** Has no effect but on this shell variable. */
  | { readonly stores: string; readonly text: string; readonly onlyIfNamed?: boolean }
  /** Opens a function's scope. */
  | { readonly locals: ReadonlySet<string> };

const READS_BY_NAME = /\b(look_up|names_true|value_or_word|configure_file|configure_text) /;

function* flatten(code: Code): Generator<Line> {
  for (const line of code) {
    if (typeof line !== "string" && "indented" in line) yield* flatten(line.indented);
    else yield line;
  }
}

/** The lines that do something or store a value that is read. */
function liveLines(code: Code): Map<Line, string> {
  const lines = [...flatten(code)];
  const stores = lines.filter((line) => typeof line !== "string" && "stores" in line);
  const live = new Map<Line, string>(lines.filter((line) => typeof line === "string").map((line) => [line, line]));
  const read = new Set<string>();
  let readsByName = false;
  // The map grows while this runs.
  for (const text of live.values()) {
    const before: readonly [number, boolean] = [read.size, readsByName];
    for (const [, name = ""] of text.matchAll(/\$\{?(v_\w+)/g)) read.add(name);
    readsByName ||= READS_BY_NAME.test(text);
    if (before[0] === read.size && before[1] === readsByName) continue;
    for (const store of stores) {
      if (read.has(store.stores) || (readsByName && !store.onlyIfNamed)) live.set(store, store.text);
    }
  }
  return live;
}

export function printCode(code: Code): string {
  const live = liveLines(code);
  const named = new Set([...live.values()].flatMap((text) => text.match(/\bv_\w+/g) ?? []));
  const print = (block: Code, indent: string): string[] => {
    const printed: string[] = [];
    let comments: string[] = [];
    for (const line of block) {
      if (typeof line === "string" || live.has(line)) {
        const gapless = comments.filter((text, at) => text !== "" || (comments[at - 1] ?? printed.at(-1)));
        printed.push(...gapless.map((text) => text && indent + text), indent + (live.get(line) ?? ""));
        comments = [];
      } else if ("comment" in line) comments.push(line.comment);
      // A comment goes with the assignment that it was about.
      else if ("stores" in line) comments = comments.slice(0, comments.lastIndexOf("") + 1);
      else if ("locals" in line) {
        printed.push(indent + ["enter_scope", ...[...line.locals].filter((name) => named.has(name))].join(" "));
      } else {
        const inner = print(line.indented, `${indent}  `);
        printed.push(...(inner.length > 0 ? inner : [`${indent}  :`]));
      }
    }
    return printed;
  };
  return print(code, "").join("\n");
}

const WIDTH = 100;

/** Words as one command, on continued lines if it is long. */
export function joinWords(words: readonly string[]): string {
  let column = 0;
  return words.reduce((text, word) => {
    const breaks = column > 20 && column + word.length > WIDTH;
    column = (breaks ? 4 : column) + word.length + 1;
    return text === "" ? word : `${text}${breaks ? " \\\n      " : " "}${word}`;
  }, "");
}
