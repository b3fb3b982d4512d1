// One page with no script and nothing to fetch.
import type { Location, Message } from "../../jobs/messages.js";
import { count } from "../../support/wording.js";
import { place } from "../diagnostics.js";
import type { Block, Cell, Document } from "../document.js";
import { drawGraph } from "../graph/svg.js";
import STYLE from "./page.css?raw";
import { classifyPatch } from "../patch-lines.js";
import { Markup, markup } from "./markup.js";

const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

export function toHtml({ title, subtitle, verdict, tone, figures, sections }: Document): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}: cmake2make report</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
<p class="subtitle">cmake2make &middot; ${subtitle}</p>
<h1>${title}</h1>
<p class="verdict ${tone}">${verdict}</p>
<dl>${figures.map(([amount, label]) => markup`<div><dt>${label}</dt><dd>${amount}</dd></div>`)}</dl>
</header>
<nav>${sections.map((section, at) => markup`<a href="#s${at}">${section.title}</a>`)}</nav>
<main>
${sections.map((section, at) => markup`<section id="s${at}">\n<h2>${section.title}</h2>\n${section.blocks.map(block)}</section>\n`)}</main>
</body>
</html>
`.source;
}

function block(content: Block): Markup {
  switch (content.kind) {
    case "text":
      return markup`<p>${content.text}</p>\n`;
    case "table": {
      const rows = content.rows.map((row) => markup`<tr>${row.map((each) => markup`<td>${cell(each)}</td>`)}</tr>\n`);
      const head = content.head.map((name) => markup`<th>${name}</th>`);
      return markup`<div class="scroll panel"><table>\n<thead><tr>${head}</tr></thead>\n<tbody>\n${rows}</tbody></table></div>\n`;
    }
    case "messages":
      return markup`${content.messages.map(card)}`;
    case "graph":
      return drawGraph(content.targets);
    case "patch":
      return markup`${filePatches(content.patch)}`;
  }
}

function cell(content: Cell): Markup {
  if (typeof content === "string") return markup`${content}`;
  return "code" in content
    ? markup`<code>${content.code}</code>`
    : markup`<span class="badge ${content.tone}">${content.badge}</span>`;
}

function card({ severity, id, message, location, moreLines = [], callStack, notes, help }: Message): Markup {
  const remark = (label: string, text: string): Markup => markup`<p class="remark"><b>${label}</b> ${text}</p>`;
  return markup`<article class="panel ${severity}"><p class="remark"><code class="id">${id}</code>${message}</p>${[
    location ? excerpt(location, moreLines) : [],
    callStack.map((caller) => remark("from", `${caller.command}() at ${place(caller)}`)),
    notes.map((note) => remark("note", note)),
    help === undefined ? [] : remark("help", help),
  ]}</article>\n`;
}

function excerpt(location: Location, moreLines: readonly string[]): Markup {
  const { text, column, length } = location;
  const [start, end] = [column - 1, column - 1 + length];
  return markup`<pre><span class="place">${place(location)}</span>${text.slice(0, start)}<mark>${text.slice(start, end)}</mark>${text.slice(end)}${moreLines.map((line) => `\n${line}`)}</pre>`;
}

/** One fold for each file. Helpers start folded, because the Makefile is what a reviewer came for. */
function filePatches(patch: string): Markup[] {
  const files: { name: string; lines: Markup[] }[] = [];
  let inHeader = false;
  for (const { kind, text } of classifyPatch(patch)) {
    if (kind === "header" && (!inHeader || text.startsWith("diff "))) files.push({ name: "", lines: [] });
    inHeader = kind === "header";
    const file = files.at(-1);
    if (file && inHeader) file.name = /^.* "?[ab]\/(.*?)"?$/.exec(text)?.[1] ?? file.name;
    else file?.lines.push(markup`<span class="${kind}">${text.replace(/\r$/, "")}</span>`);
  }
  return files.map(({ name, lines }) => {
    const state = name.includes("make-support/") ? "" : " open";
    return markup`<details class="panel"${state}><summary><code>${name}</code> ${count(lines.length, "line")} of diff</summary><pre class="patch">${lines}</pre></details>\n`;
  });
}
