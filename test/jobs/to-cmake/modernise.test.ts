import { describe, expect, test } from "vitest";
import { convert } from "../../../src/jobs/convert.js";
import { temporaryFolder } from "../../harness/folders.js";
import { expand, header, rewrite } from "./projects.js";

const TOP = header("C");
const APP = "add_executable(app a.c)\n";
const project = (body: string, top = TOP) => ({
  "CMakeLists.txt": top + body,
  "a.c": "",
  "sub/CMakeLists.txt": "add_library(sub ../a.c)\n",
  "windows/CMakeLists.txt": "target_link_libraries(shell winmm)\n",
});

describe("modernises", () => {
  test.each([
    [
      "directory-wide commands, with their comments",
      `# Why.\ninclude_directories(SYSTEM inc)\n\n${APP}add_definitions(-DA=1 -Wall) # How.\n`,
      `\n${APP}# Why.\ntarget_include_directories(app SYSTEM PRIVATE inc)\ntarget_compile_definitions(app PRIVATE A=1)\ntarget_compile_options(app PRIVATE -Wall) # How.\n`,
    ],
    [
      "every link call of a target, evaluated or not",
      "add_library(l a.c)\ntarget_link_libraries(l m)\nif(WIN32)\n  target_link_libraries(l ws2_32)\nendif()\n",
      "add_library(l a.c)\ntarget_link_libraries(l PUBLIC m)\nif(WIN32)\n  target_link_libraries(l PUBLIC ws2_32)\nendif()\n",
    ],
    [
      "the link calls of a target that a loop reaches only elsewhere",
      "foreach(t a ${MORE})\nadd_executable(${t} a.c)\ntarget_link_libraries(${t} m)\nendforeach()\nif(WIN32)\ntarget_link_libraries(w gdi)\nendif()\n",
      "foreach(t a ${MORE})\nadd_executable(${t} a.c)\ntarget_link_libraries(${t} PRIVATE m)\nendforeach()\nif(WIN32)\ntarget_link_libraries(w PUBLIC gdi)\nendif()\n",
    ],
  ])("%s", async (_, before, after) => {
    expect((await rewrite({ "CMakeLists.txt": TOP + before, "a.c": "" })).read()).toBe(expand(TOP + after));
  });

  test("a subdirectory's targets, with paths that hold there", async () => {
    const { read } = await rewrite(project("include_directories(inc $B)\nadd_subdirectory(sub)\n"));
    expect(read("sub/CMakeLists.txt")).toContain(
      "target_include_directories(sub PRIVATE ${PROJECT_SOURCE_DIR}/inc ${PROJECT_BINARY_DIR})",
    );
  });
});

describe("leaves alone", () => {
  test.each([
    [
      "what another platform's target needs",
      `add_definitions(-DA)\n${APP}if(WIN32)\nadd_executable(w a.c)\nendif()`,
      "may depend on it",
    ],
    [
      "what such a target in a function needs",
      `function(f)\nadd_library(w a.c)\nendfunction()\nadd_definitions(-DA)\n${APP}if(WIN32)\nf()\nendif()`,
      "may depend on it",
    ],
    [
      "an order that matters elsewhere",
      `include_directories(a)\nif(WIN32)\ninclude_directories(b)\nendif()\n${APP}`,
      "may depend on it",
    ],
    [
      "a value that may change on the way",
      `set(V 1)\nadd_definitions(-DA=\${V})\nif(WIN32)\nset(V 2)\nendif()\n${APP}`,
      "may set V",
    ],
    ["a value that does", `set(V 1)\nadd_definitions(-DA=\${V})\nset(V 2)\n${APP}`, "it would change the target app"],
    [
      "a command with a condition of its own",
      `if(UNIX)\nadd_definitions(-DA)\nendif()\n${APP}`,
      "does not always run together",
    ],
    [
      "a target that a file which did not run links plainly",
      "add_library(shell a.c)\ntarget_link_libraries(shell m)",
      "refuses a mix",
    ],
  ])("%s", async (_, body, reason) => {
    const { read, leftOut } = await rewrite(project(body));
    expect(read()).toBe(TOP + body);
    expect(leftOut).toEqual([expect.stringContaining(reason)]);
  });

  test("what the project's minimum version does not have", async () => {
    const files = project(`add_definitions(-DA)\n${APP}target_link_libraries(app m)`, header("C", "2.6"));
    expect((await rewrite(files)).read()).toBe(files["CMakeLists.txt"]);
  });
});

describe("the bytes of a file", () => {
  const old = Buffer.from(
    "\xef\xbb\xbfPROJECT(p NONE)\r\ncmake_minimum_required(VERSION 3.10)\r\nIF( A )  # caf\xe9\r\nENDIF(A)",
    "latin1",
  );

  test("stay, but for the edits", async () => {
    expect((await rewrite({ "CMakeLists.txt": old })).read()).toBe(
      "\xef\xbb\xbfcmake_minimum_required(VERSION 3.10)\r\nproject(p NONE)\r\nif( A )  # caf\xe9\r\nendif()",
    );
  });

  test("are edited only by the rules that were chosen", async () => {
    const { read } = await rewrite({ "CMakeLists.txt": old }, { only: ["bare-end", "verbatim"] });
    expect(read()).toBe(old.toString("latin1").replace("ENDIF(A)", "ENDIF()"));
    await expect(convert({ to: "cmake", skip: ["nonsense"] })).rejects.toThrow('there is no rule "nonsense"');
  });

  test("keep their encoding and line ends under --format, which follows the user's settings", async () => {
    const files = { "CMakeLists.txt": old, ".prettierrc": '{ "printWidth": 20 }' };
    expect((await rewrite(files, { format: true })).read()).toBe(
      "\xef\xbb\xbfcmake_minimum_required(\r\n  VERSION 3.10\r\n)\r\nproject(p NONE)\r\nif(A) # caf\xe9\r\nendif()\r\n",
    );
  });
});

test("a project whose check builds another can be rewritten", async () => {
  const source = temporaryFolder({
    "CMakeLists.txt": `${header("NONE", "3.25")}\ntry_compile(BUILDS PROJECT inner SOURCE_DIR \${CMAKE_SOURCE_DIR}/inner)\nif(BUILDS)\nendif(BUILDS)\n`,
    "inner/CMakeLists.txt": header("NONE", "3.25"),
  });
  expect((await convert({ source, to: "cmake" })).verdict).toBe("written");
});
