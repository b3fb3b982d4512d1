// A Makefile as merging sees it: pieces that have an identity, and lists of smaller pieces inside.
import type { RecipeConditional, Section, Statement } from "../text/syntax.js";

/** Part of a word or of a stored text. */
export interface Fragment {
  readonly identity: string;
  readonly content: string | readonly Fragment[];
}

export type Piece = string | Fragment | RecipeConditional | Statement | Section;

/** A definition or template value, whose parts different options may supply. */
const NAMED_VALUE = /^(?:-D)?\w+=(?=[^\n]*$)/;

/** Pieces with the same identity are one thing in different configurations. */
export function identityOf(piece: Piece): string {
  if (typeof piece === "string") return NAMED_VALUE.exec(piece)?.[0] ?? piece;
  if ("identity" in piece) return piece.identity;
  if (!("kind" in piece)) return "test" in piece ? piece.test : piece.key;
  switch (piece.kind) {
    case "assignment":
      return `${piece.name} ${piece.operator}`;
    case "line":
      return piece.text;
    case "stored":
      return piece.name;
    case "conditional":
      return JSON.stringify([piece.test, piece.then, piece.otherwise]);
    case "rule":
      return [piece.key ?? piece.targets.join(" "), piece.pattern, piece.doubleColon, piece.recipe.length > 0].join(
        ":",
      );
  }
}

export function listsOf(piece: Piece): (readonly Piece[])[] {
  if (typeof piece === "string") {
    const name = NAMED_VALUE.exec(piece)?.[0];
    return name === undefined ? [] : [fragmentsOfWord(piece.slice(name.length))];
  }
  if ("identity" in piece) return typeof piece.content === "string" ? [] : [piece.content];
  if (!("kind" in piece)) return "test" in piece ? [piece.lines, piece.otherwise ?? []] : [piece.statements];
  if (piece.kind === "assignment") return [wholeCalls(piece.words)];
  if (piece.kind === "stored") return [fragmentsOfText(piece.text)];
  return piece.kind === "rule" ? [piece.targets, piece.prerequisites, piece.orderOnly, piece.recipe] : [];
}

/** A function call may be several words, so that a line can break inside it, but no condition may cut it. */
function wholeCalls(words: readonly string[]): readonly string[] {
  const whole: string[] = [];
  let depth = 0;
  for (const word of words) {
    whole.push(depth > 0 ? `${whole.pop()} ${word}` : word);
    for (const [token] of word.matchAll(/\$\$|\$?\(|\)/g)) depth = depthAfter(token, depth);
  }
  return whole;
}

/** How deep inside references the text is after this token. Outside them a parenthesis is just text. */
function depthAfter(token: string, depth: number): number {
  if (token === "$(" || (token === "(" && depth > 0)) return depth + 1;
  return token === ")" && depth > 0 ? depth - 1 : depth;
}

export function textOf({ content }: Fragment): string {
  return typeof content === "string" ? content : content.map(textOf).join("");
}

function leaf(text: string): Fragment {
  return { identity: text, content: text };
}

/** An item of a list is the same item whether it comes first or after a separator. */
function item(text: string): Fragment {
  const [, separator = "", rest = ""] = /^([ ;]?)([^]*)$/.exec(text) ?? [];
  return { identity: rest, content: [separator, rest].filter(Boolean).map(leaf) };
}

/** Cuts make source before each space and semicolon and around each quote, but never inside a reference. */
function fragmentsOfWord(source: string): Fragment[] {
  const texts: string[] = [];
  let depth = 0;
  for (const [token] of source.matchAll(/\$\$|\$\(|[^$() ;']+|[^]/g)) {
    const starts = depth === 0 && (/[ ;']/.test(token) || (texts.at(-1) ?? "'") === "'");
    texts.push((starts ? "" : texts.pop()) + token);
    depth = depthAfter(token, depth);
  }
  return texts.map((text, index) =>
    index === 0 && text === "'" ? { ...leaf(text), identity: "opening quote" } : item(text),
  );
}

/** Lines, known by their start and the paragraph they stand in. What follows a quote or colon may be a list. */
function fragmentsOfText(text: string): Fragment[] {
  let heading = "";
  return text.split(/(?<=\n)/).map((line) => {
    const [, head = "", rest = ""] = /^([^"]*"|[\w.]+:|[^]*)([^]*)$/.exec(line) ?? [];
    if (/^\w/.test(line)) heading = head;
    return {
      identity: `${heading}\0${head}`,
      content: [
        leaf(head),
        ...rest
          .split(/(?=[ ;"\n])/)
          .filter(Boolean)
          .map(item),
      ],
    };
  });
}
