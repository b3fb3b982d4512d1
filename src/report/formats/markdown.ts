// A report for a pull request.
import { format } from "prettier";
import { count } from "../../support/wording.js";
import { formatDiagnostic } from "../diagnostics.js";
import type { Block, Cell, Document } from "../document.js";
import { nodesToDraw } from "../graph/layout.js";
import { toMermaid } from "../graph/text.js";
import { printable } from "../paint.js";

/** A pull request's description may have 65,536 characters. */
const LONGEST_PATCH = 40_000;

export function toMarkdown({ title, subtitle, verdict, figures, sections }: Document): Promise<string> {
  const parts = [
    `# ${text(title)}`,
    `${subtitle}, by cmake2make.`,
    `**${text(verdict)}**`,
    table(
      figures.map(([, label]) => label),
      [figures.map(([amount]) => String(amount))],
    ),
    ...sections.flatMap((section) => [`## ${section.title}`, ...section.blocks.map(block)]),
  ];
  return format(parts.join("\n\n"), { parser: "markdown", embeddedLanguageFormatting: "off" });
}

function block(content: Block): string {
  switch (content.kind) {
    case "text":
      return text(content.text);
    case "table":
      return table(content.head, content.rows);
    case "messages":
      return content.messages
        .map((message) => fenced("text", formatDiagnostic(message, { wholeCommand: true })))
        .join("\n\n");
    case "graph":
      return fenced("mermaid", toMermaid(nodesToDraw(content.targets)));
    case "patch":
      return foldedPatch(printable(content.patch.replaceAll("\r\n", "\n")));
  }
}

function foldedPatch(patch: string): string {
  const end = patch.length > LONGEST_PATCH ? patch.lastIndexOf("\n", LONGEST_PATCH) + 1 : patch.length;
  const rest = patch.slice(end).split("\n").length - 1;
  const remark = rest > 0 ? `\n\n${count(rest, "more line")} left out; the HTML and JSON reports have them all.` : "";
  return `<details>\n<summary>The diff</summary>\n\n${fenced("diff", patch.slice(0, end))}${remark}\n\n</details>`;
}

function table(head: readonly string[], rows: readonly (readonly Cell[])[]): string {
  return [head, head.map(() => "---"), ...rows.map((row) => row.map(cell))]
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
}

function cell(content: Cell): string {
  if (typeof content === "string") return text(content);
  if ("badge" in content) return text(content.badge);
  // Readers of Markdown disagree on these in a code span in a table.
  return /^$|[`|\\\n]/.test(content.code) ? text(content.code) : `\`${printable(content.code)}\``;
}

/** Character references mean the same to every reader, and Prettier leaves them as they are. */
function text(words: string): string {
  const line = printable(words).replace(/\s+/g, " ").trim();
  return line.replace(/[\\`*[\]<>&|~#$@]|\b_|_\b|:(?=\/\/)|(?<=www)\./g, (char) => `&#${char.charCodeAt(0)};`);
}

function fenced(language: string, code: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code}${fence}`;
}
