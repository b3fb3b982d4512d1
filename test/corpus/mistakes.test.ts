// The mistakes that people make in hand-written Makefiles, each shown to be absent by a project of the corpus.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { converted } from "../harness/converted.js";
import { filesOf } from "../harness/corpus.js";
import { writeFiles } from "../harness/folders.js";

const from = (project: string) => converted(filesOf(project));
const objectsIn = (times: Record<string, number>) => Object.keys(times).filter((name) => name.endsWith(".o"));

test("objects mirror the sources, so equal base names do not clash; and each main gets its program", async () => {
  const project = await from("basics/same-basename");
  project.make("-j4");
  expect(objectsIn(project.times()).filter((name) => name.includes("util")).sort()).toEqual([
    "build/.obj/core/common/util.c.o",
    "build/.obj/core/core/common/util.c.o",
  ]);
  expect(project.run("build/sum").status).toBe(0);
  expect(project.run("build/product").status).toBe(0);
});

test("a source compiled as C++98 and as C++11 gets two objects", async () => {
  const project = await from("basics/same-source-twice");
  const compiles = project.make("V=1").split("\n").filter((line) => line.includes("dialect.cpp.o") && line.includes(" -c "));
  expect(compiles.map((line) => /-std=\w+\+\+(\d+)/.exec(line)?.[1]).sort()).toEqual(["11", "98"]);
  expect(objectsIn(project.times()).filter((name) => name.includes("dialect.cpp"))).toHaveLength(2);
  expect(project.run("build/dialects").status).toBe(0);
});

test("dependency files are included, name the right object and survive a deleted header", async () => {
  const project = await from("basics/header-dependencies");
  project.make("-j4");
  project.append("metric/unit.h");
  expect(project.steps()).toEqual(["CC width/value.c", "LINK build/metric"]);
  rmSync(join(project.folder, "height/override.h"));
  expect(project.steps()).toEqual(["CC height/value.c", "CC height/value.c", "LINK build/imperial", "LINK build/metric"]);
  expect(project.steps()).toEqual([]);
});

test.for([
  ["generated-code/header-across-directories", "build/.obj/client/client/main.c.o", "build/schema/include/messages.h"],
  ["generated-code/undeclared-outputs", "build/.obj/stamped/main.c.o", "build/revision.h"],
])("%s has its generated header in place before the first compile", async ([name, object, header]) => {
  const project = await from(name);
  // Asking for the one object leaves no room for a lucky order.
  project.make(object);
  expect(existsSync(join(project.folder, header))).toBe(true);
});

test("a header that a generator rewrites unannounced reaches the program in the same parallel build", async () => {
  const project = await from("generated-code/undeclared-outputs");
  project.make("-j4");
  expect(project.steps("-j4")).toEqual([]);
  writeFiles(project.folder, { REVISION: "18\n" });
  expect(project.steps("-j4")).toEqual(["CC main.c", "LINK build/stamped"]);
});

test("a command with ten outputs runs once under -j", async () => {
  const project = await from("generated-code/many-outputs");
  const runs = () => project.make("-j10", "V=1").match(/split\.sh/g)?.length;
  expect(runs()).toBe(1);
  project.append("split.sh");
  expect(runs()).toBe(1);
});

test("unit tests link the project's library, after their objects, and follow its changes", async () => {
  const project = await from("basics/unit-tests");
  expect(project.make("V=1", "LDLIBS=-lm", "test")).toMatch(/test_order\.c\.o .*libstack\.a -lm/);
  project.append("src/stack.c");
  expect(project.steps("LDLIBS=-lm")).toEqual([
    "AR build/libstack.a",
    "CC src/stack.c",
    "LINK build/tests/test_empty",
    "LINK build/tests/test_order",
  ]);
});

test("nothing is rebuilt needlessly", async () => {
  const project = await from("basics/greeter");
  project.make("-j4");
  const built = project.times();
  project.make();
  expect(project.times()).toEqual(built);
  project.append("src/main.c");
  expect(project.steps()).toEqual(["CC src/main.c", "LINK build/greeter"]);
});
