// The layout of what stands between a command's parentheses.
import { type Doc, doc } from "prettier";
import type { CommandSignature } from "../../../support/keywords.js";
import type { Comment, Item } from "./nodes.js";
import { outline, type Section, wordOf } from "./sections.js";

const { breakParent, fill, group, hardline, indent, join, line, lineSuffix, literalline, softline } = doc.builders;

const CONDITIONS = /^(if|elseif|else|endif|while|endwhile)$/;
const TAKES_VALUE = /^(-[A-Za-z]|[<>]+)$/;
const HEADERS = /^(function|macro|foreach)$/;

/** Text whose line ends are part of it, so that nothing may be indented or trimmed. */
export function verbatim(text: string): Doc {
  return text.includes("\n") ? join(literalline, text.split("\n")) : text;
}

/** A comment at the end of a line does not count towards the line's width. */
export function printTrailing(comments: readonly Comment[]): Doc {
  return comments.map(({ text, endsLine }) =>
    endsLine ? [lineSuffix([" ", text]), breakParent] : [" ", verbatim(text)],
  );
}

/** `signature` is left out for a command of the project's own. Undefined when no layout beats the author's. */
export function printArguments(
  name: string,
  signature: CommandSignature | undefined,
  items: readonly Item[],
): Doc | undefined {
  if (items.length === 0) return "()";
  if (CONDITIONS.test(name)) return printCondition(items);
  const words = items.map(asWord);
  return words.every((word) => word !== undefined) ? printCall(name, signature, words) : undefined;
}

/** Outside a condition, what stands in parentheses stays together; with a comment inside, it cannot. */
function asWord(item: Item): Item | undefined {
  if (item.kind !== "parentheses") return item;
  const inner = item.items.map(asWord);
  if (!inner.every((word) => word?.kind === "word" && word.trailing.length === 0)) return undefined;
  return { ...item, kind: "word", text: `(${inner.map(wordOf).join(" ")})` };
}

/** An unquoted generator expression with blanks in it is several arguments, but reads as one. */
function isOpenExpression(text: string): boolean {
  return !/^["[]/.test(text) && text.split("$<").length > text.split(">").length;
}

/** Makes one word of a word that `isOpen` and the next on its line. */
function joinWhile(items: readonly Item[], isOpen: (text: string) => boolean): Item[] {
  const joined: Item[] = [];
  for (const item of items) {
    const last = joined.at(-1);
    const continues = last?.kind === "word" && last.trailing.length === 0 && isOpen(last.text);
    if (!continues || item.kind !== "word" || item.breaksBefore > 0) joined.push(item);
    else joined.splice(-1, 1, { ...last, text: `${last.text} ${item.text}`, trailing: item.trailing });
  }
  return joined;
}

function printCall(name: string, signature: CommandSignature | undefined, items: readonly Item[]): Doc {
  if (hugsLongText(items)) return ["(", join(" ", items.map(printItem)), ")"];
  if (!signature || HEADERS.test(name)) return printAsAuthored(items);
  // An expression that goes on over several lines is left to the author, like anything else that has no schema.
  const words = joinWhile(items, isOpenExpression);
  if (words.some((item) => isOpenExpression(wordOf(item)))) return printAsAuthored(items);
  const { head, sections } = outline(signature, words);
  const start = join(" ", head.map(printItem));
  const first = words[head.length];
  if (!first) return group(["(", start, head.some(endsLine) ? hardline : "", ")"]);
  const body = [separator(first, head.length > 0 ? line : softline, false), printSections(sections)];
  // As Prettier does with an object: a list that the author began on a new line stays one to a line.
  const shouldBreak = first.breaksBefore > 0 && (sections.length > 1 || (sections[0]?.values.length ?? 0) > 1);
  return group(["(", start, indent(body), softline, ")"], { shouldBreak });
}

function endsLine(item: Item): boolean {
  return (item.kind === "comment" && item.endsLine) || item.trailing.some((comment) => comment.endsLine);
}

/** Code or prose of several lines, among a few short words, reads best where the author opened it. */
function hugsLongText(items: readonly Item[]): boolean {
  const isPlain = (item: Item): boolean => item.kind === "word" && item.breaksBefore === 0 && !endsLine(item);
  return items.every(isPlain) && items.some((item) => wordOf(item).includes("\n"));
}

function printItem(item: Item): Doc {
  const text = item.kind === "parentheses" ? printCondition(item.items) : verbatim(item.text);
  return [text, item.kind === "comment" && item.endsLine ? breakParent : "", printTrailing(item.trailing)];
}

/** What goes before an item: a comment keeps its own line, and one blank line is kept. */
function separator(item: Item | undefined, usual: Doc, keepsBlank = true): Doc {
  if (keepsBlank && item && item.breaksBefore > 1) return [hardline, hardline];
  return item?.kind === "comment" && (item.breaksBefore > 0 || item.endsLine) ? hardline : usual;
}

function printRows<Row>(rows: readonly Row[], firstOf: (row: Row) => Item | undefined, print: (row: Row) => Doc): Doc {
  return rows.map((row, at) => [at > 0 ? separator(firstOf(row), line) : "", print(row)]);
}

function printSections(sections: readonly Section[]): Doc {
  return printRows(sections, (section) => section.keyword ?? section.values[0], printSection);
}

function printSection({ keyword, style, values, sections }: Section): Doc {
  const list = printRows(values, (value) => value, printItem);
  if (!keyword) return list;
  const all = [keyword, ...values];
  if (style === "words") return printWords(all);
  if (style === "nested") {
    const options = sections.length > 0 ? indent([line, printSections(sections)]) : "";
    return group([printWords(all), options]);
  }
  const [first] = values;
  if (!first) return printItem(keyword);
  // Moving a lone value to the next line gains little room.
  if (values.length === 1 && first.kind === "word" && !endsLine(keyword)) return join(" ", all.map(printItem));
  const rows = style === "pairs" ? printRows(pairsOf(values), (pair) => pair[0], printWords) : list;
  const isLong = style === "pairs" ? values.length > 2 : values.length > 1;
  const shouldBreak = first.breaksBefore > 0 && isLong;
  return group([printItem(keyword), indent([separator(first, line, false), rows])], { shouldBreak });
}

function pairsOf(values: readonly Item[]): Item[][] {
  let words = 0;
  return splitBefore(values, (item) => (item.kind === "comment" ? words % 2 === 0 : words++ % 2 === 0));
}

function splitBefore(items: readonly Item[], startsRow: (item: Item, previous: Item | undefined) => boolean): Item[][] {
  const rows: Item[][] = [];
  items.forEach((item, at) => {
    if (startsRow(item, items[at - 1]) || at === 0) rows.push([]);
    rows.at(-1)?.push(item);
  });
  return rows;
}

/** As many words to a line as fit. The author's line breaks stay, because they often pair an option with its value. */
function fillWords(items: readonly Item[]): Doc {
  const parts = items.flatMap((item, at): Doc[] => {
    const previous = items[at - 1];
    if (!previous) return [printItem(item)];
    const mustBreak = endsLine(previous) || item.breaksBefore > 0;
    return [separator(item, mustBreak ? hardline : line), printItem(item)];
  });
  return fill(parts);
}

function printWords(items: readonly Item[]): Doc {
  const [first, second] = items;
  if (!first || second?.kind !== "word" || endsLine(first)) return indent(fillWords(items));
  // A keyword alone on its line would be a line wasted.
  return [printItem(first), " ", indent(fillWords(joinWhile(items.slice(1), (text) => TAKES_VALUE.test(text))))];
}

/** One operand of AND or OR to a line. */
function printCondition(items: readonly Item[]): Doc {
  const [first] = items;
  if (!first) return "()";
  const rows = splitBefore(
    items,
    (item, previous) => /^(AND|OR)$/.test(wordOf(item)) || item.kind === "comment" || previous?.kind === "comment",
  );
  if (rows.length === 1 && !items.some(endsLine)) return ["(", join(" ", items.map(printItem)), ")"];
  const printOperand = (row: Item[]): Doc =>
    row.map((item, at) => [at === 0 ? "" : endsLine(row[at - 1] ?? item) ? hardline : " ", printItem(item)]);
  const body = printRows(rows, (row) => row[0], printOperand);
  return group(["(", indent([separator(first, softline, false), body]), softline, ")"]);
}

/** Nothing says what these arguments mean, so the author's rows are kept, at one of two depths. */
function printAsAuthored(items: readonly Item[]): Doc {
  const rows = splitBefore(items, (item) => item.breaksBefore > 0);
  const startsBeside = items[0]?.breaksBefore === 0 && items[0].kind !== "comment";
  const [head, ...body] = startsBeside ? rows : [[], ...rows];
  if (body.length === 0) return group(["(", indent(fillWords(head ?? [])), softline, ")"]);
  const columns = body.flatMap(([first]) => (first && first.breaksBefore > 0 ? [first.column] : []));
  const margin = columns.reduce((least, column) => Math.min(least, column), Infinity);
  const printed = body.map((row, at) => {
    const start = separator(row[0], hardline, at > 0 || startsBeside);
    const isNested = at > 0 && (row[0]?.column ?? 0) > margin;
    return isNested ? indent([start, fillWords(row)]) : [start, indent(fillWords(row))];
  });
  return ["(", indent([fillWords(head ?? []), printed]), hardline, ")"];
}
