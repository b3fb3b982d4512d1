import { renameSync } from "node:fs";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { C_PROJECT, converted, MAIN } from "../harness/converted.js";
import { temporaryFolder } from "../harness/folders.js";

const TO_SOURCE = "file(RELATIVE_PATH up ${CMAKE_CURRENT_BINARY_DIR} ${CMAKE_CURRENT_SOURCE_DIR})\n";
const inSubdirectory = (code: string) =>
  converted({ "CMakeLists.txt": `${C_PROJECT}add_subdirectory(sub)`, "sub/CMakeLists.txt": code, "sub/main.c": MAIN });
const messagesOf = ({ conversion }: Awaited<ReturnType<typeof converted>>) =>
  conversion.diagnostics.map(({ severity, id, location }) => `${severity} ${id} ${location?.line}`);

test("a relative path between the trees leads to its file wherever the two are", async () => {
  const project = await inSubdirectory(`${TO_SOURCE}
    set(down \${CMAKE_CURRENT_BINARY_DIR})
    cmake_path(RELATIVE_PATH down)
    add_custom_target(copies ALL
      COMMAND cp \${up}/main.c one
      COMMAND cp ./\${up}/main.c two
      COMMAND cp \${CMAKE_CURRENT_BINARY_DIR}/\${up}/main.c \${CMAKE_CURRENT_SOURCE_DIR}/\${down}/three
      COMMAND cp $<PATH:RELATIVE_PATH,\${CMAKE_CURRENT_SOURCE_DIR}/main.c,\${CMAKE_CURRENT_BINARY_DIR}> four
      COMMAND cc -I\${up} -include main.c -E -xc /dev/null -o five)`);
  expect(messagesOf(project)).toEqual(["note absolute-path 1"]);
  const moved = join(temporaryFolder(), "moved");
  renameSync(project.folder, moved);
  execFileSync("make", ["BUILD_DIR=far/below"], { cwd: moved });
  const copies = execFileSync("cat", ["one", "two", "three", "four", "five"], { cwd: `${moved}/far/below/sub` });
  expect(copies.toString().split(MAIN)).toHaveLength(6);
});

test("one behind a folder that only the program knows is warned of", async () => {
  const project = await inSubdirectory(`${TO_SOURCE}add_executable(app main.c)
    target_compile_definitions(app PRIVATE "DATA=HERE/\${up}")`);
  expect(messagesOf(project)).toEqual(["warning machine-path 3"]);
});

test("a path that the project writes out is left alone, even if it looks like one", async () => {
  const project = await inSubdirectory(`get_filename_component(name \${CMAKE_SOURCE_DIR} NAME)
    add_executable(app main.c)
    target_compile_definitions(app PRIVATE "DATA=../../../\${name}/data")`);
  expect(messagesOf(project)).toEqual([]);
  expect(project.read("Makefile")).toContain("-DDATA=../../../");
});

test("names made from paths are the same wherever and whenever the project is converted", async () => {
  const code = `string(REPLACE / _ flat \${CMAKE_CURRENT_BINARY_DIR}/a.c)
    string(REGEX REPLACE "[/.]" - dashed \${CMAKE_CURRENT_SOURCE_DIR}/a.c)
    string(MAKE_C_IDENTIFIER \${CMAKE_CURRENT_BINARY_DIR} identifier)
    string(MD5 hash \${CMAKE_CURRENT_SOURCE_DIR})
    string(REPLACE / ";" parts \${CMAKE_CURRENT_SOURCE_DIR})
    list(JOIN parts / joined)
    foreach(name \${flat} \${dashed} \${identifier} \${hash})
      add_custom_target(t\${name} COMMAND cat \${joined}/main.c)
    endforeach()`;
  const [one, other] = [await inSubdirectory(code), await inSubdirectory(code)];
  expect(one.read("Makefile")).toBe(other.read("Makefile"));
  expect(one.make("t_build_sub_a.c", "t-source-sub-a-c", "t_build_sub").split(MAIN)).toHaveLength(4);
});
