import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import * as prettier from "prettier";
import { expect, test } from "vitest";
import { convert, renderReport } from "../../src/index.js";
import { cli, isInstalled } from "../harness/cli.js";
import { temporaryFolder } from "../harness/folders.js";

const HOSTILE =
  "</pre></details><script>alert(1)</script> <img src=x> [link](http://x) ``` `a` | \\\\| *b* _c_ &amp; é";
const BROWSER = ["chromium", "chromium-browser", "google-chrome"].find(isInstalled);

function project() {
  return temporaryFolder({
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
project([=[<b>p]=] NONE)
option(LOUD [=[${HOSTILE}]=] OFF)
set(MODE [=[${HOSTILE}]=] CACHE STRING "")
set_property(CACHE MODE PROPERTY STRINGS a b)
message(WARNING [=[${HOSTILE}]=])
add_custom_target(first COMMAND echo [=[${HOSTILE}]=] VERBATIM)
add_custom_target(second ALL)
add_dependencies(second first)
`,
  });
}

const conversion = () => convert({ source: project(), mode: "dry-run" });

interface MarkdownNode {
  type: string;
  value?: string;
  children?: MarkdownNode[];
}

const nodesOf = (node: MarkdownNode): MarkdownNode[] => [node, ...(node.children ?? []).flatMap(nodesOf)];

test("JSON has a version, the project's text as it is, and the patch", async () => {
  const report = JSON.parse(await renderReport(await conversion(), "json"));
  expect(report).toMatchObject({
    schemaVersion: 1,
    job: "convert",
    verdict: "would-change",
    project: { targets: [{ name: "first" }, { name: "second", dependsOn: ["first"] }] },
    diagnostics: [{ id: "project-warning", message: HOSTILE, location: { file: "CMakeLists.txt", line: 6 } }],
    patch: { text: expect.stringContaining("+++ b/Makefile\n") },
  });
  expect(report.project.options[0]).toEqual({ name: "LOUD", value: "OFF", description: HOSTILE, kept: false });
});

test("the docs name every field of the JSON", async () => {
  const keysOf = (value: unknown): string[] =>
    typeof value !== "object" || value === null
      ? []
      : [...(Array.isArray(value) ? [] : Object.keys(value)), ...Object.values(value).flatMap(keysOf)];
  const docs = readFileSync("docs/reports.md", "utf8");
  const keys = keysOf(JSON.parse(await renderReport(await conversion(), "json")));
  expect(keys.filter((key) => !docs.includes(`\`${key}\``))).toEqual([]);
});

test("Markdown is formatted, and the project's text is no markup in it", async () => {
  const markdown = await renderReport(await conversion(), "markdown");
  expect(await prettier.format(markdown, { parser: "markdown" })).toBe(markdown);
  const { parsers } = await import("prettier/plugins/markdown");
  const nodes = nodesOf(await parsers.markdown.parse(markdown, {} as never));
  const markup = nodes.filter(({ type }) => /^(html|link|image|emphasis)/.test(type)).map(({ value }) => value);
  expect(markup).toEqual(["<details>\n<summary>The diff</summary>", "</details>"]);
  const cells = nodes
    .filter(({ type }) => type === "tableCell")
    .map((cell) =>
      nodesOf(cell)
        .map(({ value }) => value)
        .join(""),
    );
  expect(cells.filter((cell) => cell === HOSTILE)).toHaveLength(2);
});

test("HTML needs nothing from outside, and the project's text is no markup in it", async () => {
  const html = await renderReport(await conversion(), "html");
  expect(html).not.toMatch(/<(script|img|link|b>p)|@import|url\((?!#)/);
  expect(html).toContain("&#60;script&#62;alert(1)");
});

test.skipIf(!BROWSER)("a browser draws the graph, and shows the project's text", () => {
  const folder = project();
  expect(cli(folder, ["--report", "report.html"]).status).toBe(0);
  const viewer = temporaryFolder({
    "viewer.html": `<script>function look(page) {
        const all = (selector) => [...page.querySelectorAll(selector)];
        const boxes = all(".node").map((node) => [node, node.querySelector("text")].map((part) => part.getBoundingClientRect()));
        document.title = "seen:" + encodeURIComponent(JSON.stringify({
          title: page.querySelector("h1").textContent,
          subtitle: page.querySelector(".subtitle").textContent,
          labels: all(".node text").map((text) => text.textContent),
          labelsFit: boxes.every(([box, text]) => text.width > 0 && text.width < box.width),
          boxesApart: boxes[0][0].right < boxes[1][0].left,
          edges: all(".edge").length,
          cells: all("td").map((cell) => cell.textContent),
          intruders: all("script, img").length,
        }));
      }</script>
      <iframe src="file://${folder}/report.html" width="1200" onload="look(this.contentDocument)"></iframe>`,
  });
  const flags = [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--allow-file-access-from-files",
    `--user-data-dir=${viewer}/profile`,
  ];
  const quiet = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"];
  const dom = execFileSync(BROWSER!, [...flags, ...quiet, "--dump-dom", `file://${viewer}/viewer.html`], {
    encoding: "utf8",
    stdio: "pipe",
  });
  expect(JSON.parse(decodeURIComponent(/<title>seen:([^<]*)/.exec(dom)![1]!))).toEqual({
    title: "<b>p",
    subtitle: "cmake2make · Conversion from CMake to a Makefile",
    labels: ["second", "first"],
    labelsFit: true,
    boxesApart: true,
    edges: 1,
    cells: expect.arrayContaining([HOSTILE]),
    intruders: 0,
  });
});

test("a failed conversion has a report too", () => {
  const folder = temporaryFolder({ "CMakeLists.txt": "project(p NONE)\nfrobnicate()\n" });
  expect(cli(folder, ["--report", "report.md"]).status).toBe(1);
  expect(readFileSync(`${folder}/report.md`, "utf8")).toMatch(/## Errors\n\n```text\nCMakeLists.txt:2:1: error/);
});
