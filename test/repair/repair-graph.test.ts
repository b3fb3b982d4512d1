import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { showText } from "../../src/ir/text.js";
import { repairedGraph } from "../../src/jobs/project/repaired-graph.js";
import { evaluate } from "../harness/evaluate.js";
import type { Files } from "../harness/folders.js";

function repair(body: string, files: Files = {}, prepare?: (folder: string) => void) {
  const text = `cmake_minimum_required(VERSION 3.16)\nproject(demo NONE)\nset(S \${CMAKE_SOURCE_DIR})\nset(B \${CMAKE_BINARY_DIR})\n${body}`;
  const { resolution, workspace, folder } = evaluate({ "CMakeLists.txt": text, ...files });
  prepare?.(folder);
  const result = repairedGraph(workspace, resolution);
  return {
    ...result,
    outputs: result.graph.commands.flatMap(({ outputs }) => outputs.map(showText)),
    found: [...result.repairs, ...result.doubts].map(({ severity, id }) => `${severity} ${id}`),
  };
}

const rule = (rest: string) => `add_custom_command(OUTPUT a.h ${rest})\nadd_custom_target(use ALL DEPENDS a.h)`;

describe("where a declared file is", () => {
  test.each([
    ["COMMAND tool -o a.h", "<build>/a.h", []],
    ["COMMAND tool -o a", "<build>/a.h", []],
    ["COMMAND tool --cpp_out=${B}", "<build>/a.h", []],
    ["COMMAND tool a.h", "<build>/a.h", []],
    ["COMMAND touch a.h ${S}/a.h", "<build>/a.h", []],
    ["COMMAND tool -o a.h WORKING_DIRECTORY ${S}", "<source>/a.h", ["warning output-mismatch"]],
    ["COMMAND tool --output=gen/a.h", "<build>/gen/a.h", ["warning output-mismatch"]],
    ["COMMAND tool --out-dir ${B}/gen", "<build>/gen/a.h", ["warning output-mismatch"]],
    ["COMMAND tool gen/a.h", "<build>/gen/a.h", ["warning output-mismatch"]],
    ["COMMAND tool ${S}/in/a.h", "<build>/a.h", ["warning output-doubtful"]],
    ["COMMAND tool ${S}/in/a.h DEPENDS in/a.h", "<build>/a.h", ["note output-doubtful"]],
    ["COMMAND tool WORKING_DIRECTORY ${S}", "<build>/a.h", ["warning output-doubtful"]],
    ["COMMAND touch x/a.h y/a.h", "<build>/a.h", ["warning output-doubtful"]],
    ["COMMAND touch x/a.h COMMAND tool x/a.h", "<build>/a.h", ["warning output-doubtful"]],
    ['COMMAND tool -c "print >gen/a.h" VERBATIM', "<build>/a.h", ["note output-doubtful"]],
    ["COMMAND touch b.h", "<build>/a.h", ["warning output-doubtful"]],
    ["COMMAND echo again", "<build>/a.h", ["note always-runs"]],
    ["COMMAND touch a.h BYPRODUCTS a.h", "<build>/a.h", ["warning duplicate-byproduct"]],
  ])("%s", (rest, output, found) => {
    expect(repair(rule(rest), { "in/a.h": "" })).toMatchObject({ outputs: [output], found });
  });

  test("a shell that the project has looked for is read like any other", () => {
    const code = `find_program(POSIX_SHELL sh)\n${rule('COMMAND ${POSIX_SHELL} -c "echo >gen/a.h" VERBATIM')}`;
    expect(repair(code)).toMatchObject({ outputs: ["<build>/gen/a.h"], found: ["warning output-mismatch"] });
  });

  test.each([
    ["-P ${S}/s", 'if(OUT)\nset(to ${OUT}/)\nelse()\nset(to "")\nendif()\nset(n a)\nfile(WRITE ${to}${n}.h)'],
    ["-P ${S}/s", "string(APPEND to ${OUT} /)\nfile(WRITE ${to}a.h)"],
    ["-E env sh ${S}/s", 'if tool; then to=gen/; else to=; fi; touch "$to$(tool).h"'],
  ])("a start that may be a folder moves nothing: %s %j", (call, s) => {
    const command = `\${CMAKE_COMMAND} ${call.replace("-P", "-DOUT=gen -P")}`;
    const body = `add_custom_command(OUTPUT gen/a.h COMMAND ${command})\nadd_custom_target(use ALL DEPENDS gen/a.h)`;
    expect(repair(body, { s })).toMatchObject({ outputs: ["<build>/gen/a.h"], repairs: [] });
  });

  test("what uses the file follows it", () => {
    const { graph } = repair(
      `${rule("COMMAND touch gen/a.h")}\nadd_custom_target(show COMMAND cat a.h DEPENDS a.h)\ninstall(FILES \${B}/a.h DESTINATION include)`,
    );
    const show = graph.targets.find(({ name }) => name === "show")!.recipe!;
    expect(show.inputs.map(showText)).toEqual(["<build>/gen/a.h"]);
    expect(
      JSON.stringify([show.lines, graph.installs.map((step) => "from" in step && step.from)]).match(/gen\/a\.h/g),
    ).toHaveLength(2);
  });
});

describe("a file in the source tree", () => {
  const checkedIn = (prepare?: (folder: string) => void) =>
    repair(rule("COMMAND touch ${S}/a.h"), { "a.h": "" }, prepare).graph.commands[0]!.checkedIn.map(showText);
  const track =
    (...names: string[]) =>
    (cwd: string) => {
      execFileSync("git", ["init", "-q"], { cwd });
      execFileSync("git", ["add", ...names], { cwd });
    };

  test("is checked in if it is there", () => expect(checkedIn()).toEqual(["<source>/a.h"]));
  test("is checked in if git tracks it", () => expect(checkedIn(track("."))).toEqual(["<source>/a.h"]));
  test("is a leftover if git does not", () => expect(checkedIn(track("CMakeLists.txt"))).toEqual([]));
});

describe("a path of somebody's machine", () => {
  test.each([
    ["/nowhere/demo/build/gen/a.h", "<build>/gen/a.h"],
    ["/nowhere/x/cmake-build-debug/a.h", "<build>/a.h"],
    ["/nowhere/demo/in/b.h", "<source>/in/b.h"],
    ["/nowhere/else/a.h", "<build>/a.h"],
    ["C:/dev/demo/build/a.h", "<build>/a.h"],
    ["/usr/nowhere/a.h", "/usr/nowhere/a.h"],
  ])("%s is %s", (path, output) => {
    const body = `add_custom_command(OUTPUT ${path} COMMAND touch ${path})\nadd_custom_target(use DEPENDS ${path})`;
    expect(repair(body, { "in/a.h": "" })).toMatchObject({
      outputs: [output],
      found: path === output ? [] : ["warning hard-coded-path"],
    });
  });
});

test("a path that the user gave is left as it is", () => {
  const definitions = [{ name: "OUT", type: undefined, value: "/nowhere/build" }];
  const { resolution, workspace } = evaluate(
    "project(demo NONE)\nadd_custom_command(OUTPUT ${OUT}/a COMMAND touch ${OUT}/a)",
    { definitions },
  );
  expect(repairedGraph(workspace, resolution).graph.commands[0]!.outputs).toEqual(["/nowhere/build/a"]);
});

describe("the targets that use a command", () => {
  const command = "add_custom_command(OUTPUT a.h COMMAND touch a.h)\n";
  const user = (name: string) => `add_custom_target(${name} ALL COMMAND cat a.h DEPENDS \${B}/a.h)\n`;

  test.each([
    ["none", command, ["warning unused-output"]],
    ["two independent ones", command + user("x") + user("y"), ["warning shared-output"]],
    ["two in order", `${command + user("x") + user("y")}add_dependencies(y x)`, []],
    ["one in another directory", `${command}add_subdirectory(sub)`, ["warning cross-directory-output"]],
    ["one there that waits for one here", `${command + user("x")}add_subdirectory(sub)\nadd_dependencies(z x)`, []],
  ])("%s", (_, body, found) => {
    expect(repair(body, { "sub/CMakeLists.txt": user("z") }).found).toEqual(found);
  });
});
