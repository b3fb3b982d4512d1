import { type Assignment, MADE_ELSEWHERE, type Rule, type Statement } from "./syntax.js";

const WIDTH = 120;

export function printStatements(statements: readonly Statement[]): string {
  const lines: string[] = [];
  printInto(lines, statements, "");
  return lines.length > 0 ? `${lines.join("\n")}\n` : "";
}

function printInto(lines: string[], statements: readonly Statement[], indent: string): void {
  let headWidth = 0;
  statements.forEach((statement, index) => {
    if (statement.gap && index > 0) lines.push("");
    if (statement.kind === "assignment") {
      if (statement.gap || statements[index - 1]?.kind !== "assignment") headWidth = widestHead(statements, index);
      lines.push(printAssignment(statement, indent, headWidth));
    } else if (statement.kind === "rule") printRule(lines, statement);
    else if (statement.kind === "line") lines.push(statement.text);
    else if (statement.kind === "conditional") {
      // Indenting is for a few assignments; rules and whole sections stay at the margin.
      const isSmall = [...statement.then, ...statement.otherwise].every((inner) => inner.kind === "assignment");
      const inner = isSmall ? `${indent}  ` : indent;
      lines.push(indent + statement.test);
      printInto(lines, statement.then, inner);
      if (statement.otherwise.length > 0) lines.push(`${indent}else`);
      printInto(lines, statement.otherwise, inner);
      lines.push(`${indent}endif`);
    }
  });
}

function isColumn(assignment: Assignment): boolean {
  return assignment.column === true && assignment.words.length > 1;
}

/** The equals signs of neighbouring assignments line up. */
function widestHead(statements: readonly Statement[], start: number): number {
  let widest = 0;
  for (let at = start; ; at++) {
    const statement = statements[at];
    if (statement?.kind !== "assignment" || (statement.gap && at > start)) return widest;
    if (!isColumn(statement)) widest = Math.max(widest, statement.name.length + statement.operator.length);
  }
}

function printAssignment(assignment: Assignment, indent: string, headWidth: number): string {
  const { name, operator, words } = assignment;
  if (isColumn(assignment)) return [`${indent}${name} ${operator}`, ...words].join(` \\\n${indent}  `);
  return fill(`${indent}${name.padEnd(headWidth - operator.length)} ${operator}`, words, `${indent}  `);
}

function printRule(lines: string[], rule: Rule): void {
  const { targets, pattern, prerequisites, orderOnly, recipe } = rule;
  const [first = "", ...others] = targets.map((target, index) =>
    index === targets.length - 1 ? `${target}:${rule.doubleColon ? ":" : ""}` : target,
  );
  const rest = [...others, ...(pattern ? [`${pattern}:`] : []), ...prerequisites];
  if (orderOnly.length > 0) rest.push(`| ${orderOnly[0]}`, ...orderOnly.slice(1));
  const isEmpty = recipe.length === 1 && recipe[0] === MADE_ELSEWHERE;
  lines.push(fill(first, rest, "  ") + (isEmpty ? ` ; ${MADE_ELSEWHERE}` : ""));
  if (!isEmpty) lines.push(...recipe.map(printRecipeStep));
}

export function printRecipeStep(step: Rule["recipe"][number]): string {
  if (typeof step === "string") return recipeLine(step);
  const otherwise = step.otherwise?.length ? ["else", ...step.otherwise.map(printRecipeStep)] : [];
  return [step.test, ...step.lines.map(printRecipeStep), ...otherwise, "endif"].join("\n");
}

/** In a recipe # starts no comment, so it can stand for itself. */
function recipeLine(text: string): string {
  const plain = text.replace(/\$\$|\$\(hash\)/g, (found) => (found === "$$" ? found : "#"));
  return `\t${plain.replace(/\\\n\t?/g, "\\\n\t")}`;
}

/** Words after a head, on as many continued lines as they need. */
export function fill(head: string, words: readonly string[], indent: string): string {
  let text = head;
  let column = head.length;
  for (const word of words) {
    const breaks = column + word.length + 3 > WIDTH && column > indent.length + 16;
    text += breaks ? ` \\\n${indent}${word}` : ` ${word}`;
    column = (breaks ? indent.length : column + 1) + word.length;
  }
  return text;
}
