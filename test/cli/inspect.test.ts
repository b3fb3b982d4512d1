import { expect, test } from "vitest";
import { inspect } from "../../src/index.js";
import { formatInspection } from "../../src/report/inspection.js";
import { cli } from "../harness/cli.js";
import { temporaryFolder } from "../harness/folders.js";

const project = () =>
  temporaryFolder({
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.20)
project(größe C)
add_library(base STATIC a.c)
target_compile_definitions(base PUBLIC LEVEL=2)
target_include_directories(base PUBLIC include)
target_link_libraries(base PRIVATE m)
add_library(middle SHARED a.c)
target_link_libraries(middle PUBLIC base)
add_executable(app a.c)
target_link_libraries(app middle)
`,
    "a.c": "",
  });

test("shows the graph as a table, Graphviz, Mermaid and JSON", async () => {
  const inspection = await inspect({ source: project() });
  expect(formatInspection(inspection, "table")).toBe(
    "TARGET  KIND        SOURCES  IN ALL  PRODUCT       DEPENDS ON\n" +
      "base    static      1        yes     libbase.a     -\n" +
      "middle  shared      1        yes     libmiddle.so  base\n" +
      "app     executable  1        yes     app           middle\n",
  );
  expect(formatInspection(inspection, "dot")).toMatch(/^digraph "größe" \{\n[^]*"app" -> "middle";\n\}\n$/);
  expect(formatInspection(inspection, "mermaid")).toContain('t2(["app"])\n  t1 --> t0\n  t2 --> t1\n');
  expect(JSON.parse(formatInspection(inspection, "json")).steps.compiles.at(-1)).toEqual({
    target: "app",
    language: "C",
    arguments: ["-DLEVEL=2", "-I<source>/include"],
    sources: ["<source>/a.c"],
  });
});

test("--why traces a flag through the targets to its line", () => {
  expect(cli(project(), ["inspect", "--why", "app", "-DLEVEL"]).stdout).toBe(
    "-DLEVEL=2 is on the compile line of app\n" +
      "  through app -> middle -> base\n" +
      "  because of CMakeLists.txt:4: target_compile_definitions(base PUBLIC LEVEL=2)\n",
  );
});

test.each([
  ["include", 5],
  ["m", 6],
  ["base", 8],
])("--why finds %s by its short name", async (flag, line) => {
  const { reasons } = await inspect({ source: project(), why: { target: "app", flag } });
  expect(reasons!.map((reason) => reason.origin[0]?.line)).toEqual([line]);
});

test.each([
  [{ target: "ap", flag: "m" }, 'did you mean "app"?'],
  [{ target: "app", flag: "LEVLE" }, 'did you mean "LEVEL"?'],
])("--why %j suggests what is there", async (why, help) => {
  expect(await inspect({ source: project(), why })).toMatchObject({ ok: false, diagnostics: [{ help }] });
});
