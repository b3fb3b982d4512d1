import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { convert } from "../../../src/jobs/convert.js";
import { temporaryFolder } from "../../harness/folders.js";
import { configure } from "../../harness/reference-cmake.js";
import { expand, header, rewrite } from "./projects.js";

const TOP = header("NONE");

describe("the edit that repairs", () => {
  test.each([
    [
      "a name and what depends on it",
      "add_custom_command(OUTPUT a.h COMMAND touch gen/a.h)\nadd_custom_target(t DEPENDS a.h)",
      "add_custom_command(OUTPUT $B/gen/a.h COMMAND touch gen/a.h)\nadd_custom_target(t DEPENDS $B/gen/a.h)",
    ],
    [
      "a list, where it is set",
      "set(H a.h b.h)\nadd_custom_command(OUTPUT ${H} COMMAND touch $S/a.h $S/b.h)\nadd_custom_target(t DEPENDS ${H})",
      "set(H $S/a.h $S/b.h)\nadd_custom_command(OUTPUT ${H} COMMAND touch $S/a.h $S/b.h)\nadd_custom_target(t DEPENDS ${H})",
    ],
    [
      "a list that the command needs as it is",
      "set(H a.h b.h)\nadd_custom_command(OUTPUT ${H} COMMAND touch ${H} WORKING_DIRECTORY $S)\nadd_custom_target(t DEPENDS ${H})",
      'set(H a.h b.h)\nstring(REGEX REPLACE "[^;]+" "$S/\\\\0" H_PATHS "${H}")\nadd_custom_command(OUTPUT ${H_PATHS} COMMAND touch ${H} WORKING_DIRECTORY $S)\nadd_custom_target(t DEPENDS ${H})',
    ],
    [
      "a function whose calls write to different folders",
      "function(f n dir)\nadd_custom_command(OUTPUT ${n} COMMAND touch ${n} WORKING_DIRECTORY ${dir})\nset(L ${L} ${n} PARENT_SCOPE)\nendfunction()\nf(a $B/x)\nf(b $B)\nadd_custom_target(t DEPENDS ${L})",
      "function(f n dir)\nadd_custom_command(OUTPUT ${dir}/${n} COMMAND touch ${n} WORKING_DIRECTORY ${dir})\nset(L ${L} ${dir}/${n} PARENT_SCOPE)\nendfunction()\nf(a $B/x)\nf(b $B)\nadd_custom_target(t DEPENDS ${L})",
    ],
    [
      "a folder of somebody's machine",
      "set(R /nowhere/demo)\nadd_custom_command(OUTPUT ${R}/build/a COMMAND cp ${R}/CMakeLists.txt ${R}/build/a)",
      "set(R $S)\nadd_custom_command(OUTPUT $B/a COMMAND cp ${R}/CMakeLists.txt $B/a)",
    ],
    [
      "such a folder when it stops the evaluation",
      "file(MAKE_DIRECTORY /nowhere/demo/build/gen)",
      "file(MAKE_DIRECTORY $B/gen)",
    ],
    [
      "a folder that only the author's build tree had",
      "add_custom_command(OUTPUT /nowhere/build/gen/a COMMAND touch /nowhere/build/gen/a)",
      "file(MAKE_DIRECTORY $B/gen)\nadd_custom_command(OUTPUT $B/gen/a COMMAND touch $B/gen/a)",
    ],
    [
      "a file declared twice",
      "add_custom_command(OUTPUT a\n  BYPRODUCTS a\n  COMMAND touch a)",
      "add_custom_command(OUTPUT $B/a\n  COMMAND touch a)",
    ],
    [
      "a race, when the command has a condition",
      "if(UNIX)\nadd_custom_command(OUTPUT $B/a COMMAND touch a)\nendif()\nforeach(t x y)\nadd_custom_target(${t} ALL COMMAND true DEPENDS a)\nendforeach()",
      "if(UNIX)\nadd_custom_command(OUTPUT $B/a COMMAND touch a)\nadd_custom_target(generate_a DEPENDS $B/a)\nendif()\nforeach(t x y)\nadd_custom_target(${t} ALL COMMAND true DEPENDS a)\nendforeach()\nif(TARGET generate_a)\n  add_dependencies(x generate_a)\nendif()\nif(TARGET generate_a)\n  add_dependencies(y generate_a)\nendif()",
    ],
  ])("%s", async (_, before, after) => {
    const { read } = await rewrite({ "CMakeLists.txt": TOP + before }, { skip: ["verbatim"] });
    expect(read()).toBe(expand(TOP + after));
  });

  test("is left out when another build type would change", async () => {
    const text = `${TOP}add_custom_target(t COMMAND ls x$<$<CONFIG:Debug>:*>)`;
    const { read, leftOut } = await rewrite({ "CMakeLists.txt": text });
    expect(read()).toBe(text);
    expect(leftOut).toEqual(["verbatim is left out here: in a Debug build, it would change the target t"]);
  });

  test("needs --observe where a program computes the name", async () => {
    const files = {
      "CMakeLists.txt": `${TOP}add_custom_command(OUTPUT a.txt.h COMMAND awk -f $S/make.awk VERBATIM)\nadd_custom_target(t DEPENDS a.txt.h)`,
      "make.awk": 'BEGIN { print 1 > "a" ".h" }',
    };
    expect((await rewrite(files)).read()).toBe(expand(files["CMakeLists.txt"]));
    const { read, source } = await rewrite(files, { observe: true });
    expect(read()).toBe(expand(files["CMakeLists.txt"].replaceAll("a.txt.h", "$B/a.h")));
    expect(existsSync(join(source, "a.h"))).toBe(false);
  });
});

test("a Makefile can be made although such a folder stops the evaluation", async () => {
  const source = temporaryFolder({
    "CMakeLists.txt": `${TOP}file(WRITE /nowhere/demo/build/a.txt "")\nadd_custom_target(t)`,
  });
  const { ok, diagnostics } = await convert({ source });
  expect({ ok, ids: diagnostics.map(({ id }) => id) }).toEqual({ ok: true, ids: ["hard-coded-path"] });
  expect(readFileSync(join(source, "Makefile"), "utf8")).toMatch(/^\$\(?B\)?\/a\.txt:/m);
});

test("under real CMake, each repaired command runs once, and clean spares what is checked in", async () => {
  const { source } = await rewrite({
    "CMakeLists.txt": `${header("C")}
set(HEADERS kept.h fresh.h)
add_custom_command(OUTPUT \${HEADERS} COMMAND sh headers.sh WORKING_DIRECTORY $S DEPENDS headers.sh)
add_subdirectory(tables)
foreach(name one two)
  add_executable(\${name} main.c \${HEADERS} $B/tables/table.c)
endforeach()`,
    "tables/CMakeLists.txt": "add_custom_command(OUTPUT table.c COMMAND sh $S/table.sh)",
    "tables/table.sh": "echo 'int table;' > table.c; echo ran >> log",
    "headers.sh": "echo 'extern int table;' > kept.h; : > fresh.h; echo ran >> log",
    "kept.h": "#error stale",
    "main.c": '#include "kept.h"\n#include "fresh.h"\nint main(void) { return table; }',
  });
  const { build, make } = configure(source);
  make();
  expect(make()).not.toMatch(/Generating|Building/);
  expect([source, join(build, "tables")].map((folder) => readFileSync(join(folder, "log"), "utf8"))).toEqual([
    "ran\n",
    "ran\n",
  ]);
  make("clean");
  expect(["kept.h", "fresh.h"].map((name) => existsSync(join(source, name)))).toEqual([true, false]);
}, 120_000);
