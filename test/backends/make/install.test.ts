import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../harness/folders.js";
import { REFERENCE_CMAKE } from "../../harness/reference-cmake.js";
import { convertProject, run } from "../../shell/project.js";
import { busyboxPath, hasBusybox, treeOf } from "../../shell/support.js";

const names = "a.h b.h c.h d.h x,(y.h tree/a.txt tree/.b.txt tree/c.old tree/skip/d.txt tree/sub/e.bin".split(" ");
const FILES = {
  ...Object.fromEntries([...names, "it's $1.h"].map((name) => [name, name])),
  "tree/sub/run.sh": "#!/bin/sh\n",
  "late.cmake": 'file(WRITE "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/${name}" "${CMAKE_INSTALL_PREFIX}:${size}")',
  "CMakeLists.txt": `cmake_minimum_required(VERSION 3.22)
project(p NONE)
set(B \${CMAKE_BINARY_DIR})
add_custom_target(made ALL COMMAND ln -sfn nowhere link COMMAND mkdir -p out COMMAND ln -sfn .. out/up COMMAND touch plain)
install(FILES a.h b.h c.h d.h "x,(y.h" "it's $1.h" DESTINATION "in, (clude" COMPONENT dev)
install(PROGRAMS a.h DESTINATION bin RENAME "to ol")
install(FILES a.h DESTINATION bin RENAME "to ol" PERMISSIONS OWNER_READ SETUID)
install(FILES absent c.h DESTINATION /absolute OPTIONAL)
install(FILES \${B}/link \${B}/plain DESTINATION .)
install(FILES d.h DESTINATION extra COMPONENT extra EXCLUDE_FROM_ALL)
install(DIRECTORY tree DESTINATION all USE_SOURCE_PERMISSIONS PATTERN "*.old" EXCLUDE REGEX "/sk[i]p$" EXCLUDE)
install(DIRECTORY tree/ DESTINATION some DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE COMPONENT dev
  FILES_MATCHING PATTERN "*.txt" PERMISSIONS OWNER_READ PATTERN "?.*" PERMISSIONS GROUP_READ OWNER_READ)
install(DIRECTORY \${B}/out absent DESTINATION built OPTIONAL)
install(DIRECTORY DESTINATION empty)
foreach(twice 1 2)
  install(CODE "foreach(word a b)\\nmessage(STATUS \\\${word})\\nendforeach()")
  install(FILES a.h DESTINATION round\${twice})
endforeach()
install(CODE "set(name note)")
install(FILES a.h DESTINATION early)
install(CODE [[file(SIZE "$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/early/a.h" size)]])
install(SCRIPT late.cmake)`,
};

const PREFIX = "/o p't";

test("the tree is CMake's, whole and by component, and uninstall takes its files away", async () => {
  const { make, buildWithCMake, conversion } = await convertProject(FILES);
  expect(conversion.diagnostics).toEqual([]);
  const build = buildWithCMake();
  for (const component of ["", "dev", "extra"]) {
    const [reference, ours] = [temporaryFolder(), temporaryFolder()];
    const stage = `/a "b" $c`;
    const options = ["--prefix", PREFIX, ...(component ? ["--component", component] : [])];
    expect(run(build, [REFERENCE_CMAKE, "--install", ".", ...options], { DESTDIR: reference + stage }).passes).toBe(
      true,
    );
    const settings = [`PREFIX=${PREFIX}`, `COMPONENT=${component}`];
    const busybox = hasBusybox && component === "" ? [{ PATH: `${busyboxPath()}:${process.env.PATH}` }] : [];
    for (const env of [...busybox, {}]) {
      const { passes, output } = make(["install", ...settings], { DESTDIR: ours + stage, ...env });
      expect(passes, output).toBe(true);
      expect(treeOf(ours)).toEqual(treeOf(reference));
    }
    expect(make(["uninstall", ...settings, `DESTDIR=${ours}${stage.replace("$", "$$$$")}`]).passes).toBe(true);
    const left = Object.entries(treeOf(ours)).filter(([, entry]) => !entry.endsWith(" folder"));
    expect(left.map(([name]) => name.split("/").at(-1))).toEqual(component ? [] : ["note"]);
  }
  expect(make(["install", "COMPONENT=typo"])).toEqual({
    passes: false,
    output: expect.stringContaining("dev Unspecified extra"),
  });
});

test("install-strip strips programs, and only install-strip does", async () => {
  const { make, source } = await convertProject({
    "main.c": "int main(void) { return 0; }",
    "CMakeLists.txt": `cmake_minimum_required(VERSION 3.22)
project(p C)
add_executable(tool main.c)
add_library(kept STATIC main.c)
install(TARGETS tool kept)
install(CODE [[
if(CMAKE_INSTALL_DO_STRIP)
  message("code sees the stripping")
endif()]])`,
  });
  const [plain, stripped] = [temporaryFolder(), temporaryFolder()];
  const notice = "code sees the stripping";
  expect(make(["install", `PREFIX=${plain}`])).toEqual({ passes: true, output: expect.not.stringContaining(notice) });
  expect(make(["install-strip", `PREFIX=${stripped}`])).toEqual({
    passes: true,
    output: expect.stringContaining(notice),
  });
  const size = (folder: string, name: string) => statSync(join(folder, name)).size;
  expect(size(plain, "bin/tool")).toBe(size(source, "build/tool"));
  expect(size(stripped, "bin/tool")).toBeLessThan(size(plain, "bin/tool"));
  expect(readFileSync(join(stripped, "lib/libkept.a"))).toEqual(readFileSync(join(source, "build/libkept.a")));
});
