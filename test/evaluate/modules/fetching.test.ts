import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { convert } from "../../../src/jobs/convert.js";
import { verify } from "../../../src/jobs/verify/verify.js";
import { evaluate } from "../../harness/evaluate.js";
import { temporaryFolder } from "../../harness/folders.js";
import { REFERENCE_CMAKE } from "../../harness/reference-cmake.js";
import { projectAround, showsAsCMake } from "../../harness/same-as-cmake.js";

const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });

const LIBRARY = {
  "dep/CMakeLists.txt":
    "configure_file(dep.h.in dep.h)\nadd_library(dep dep.c)\ntarget_include_directories(dep PUBLIC ${CMAKE_CURRENT_BINARY_DIR})",
  "dep/dep.h.in": "int answer(void);\n",
  "dep/dep.c": "int answer(void) { return 41; }\n",
};

function consumer(declaration: string) {
  const code = `include(FetchContent)\nFetchContent_Declare(Dep ${declaration})\nFetchContent_MakeAvailable(Dep)\nadd_executable(app app.c)\ntarget_link_libraries(app dep)`;
  return projectAround(
    code,
    { "app.c": '#include <stdio.h>\n#include "dep.h"\nint main(void) { printf("%d", answer()); }\n' },
    "C",
  );
}

function archive() {
  const folder = temporaryFolder({ ...LIBRARY, secret: "" });
  symlinkSync("dep.c", `${folder}/dep/inside.c`);
  symlinkSync(`${folder}/secret`, `${folder}/dep/outside.c`);
  run(folder, "tar", "czf", "dep.tar.gz", "dep");
  return `${folder}/dep.tar.gz`;
}

describe("FetchContent", () => {
  test("a patched git tag is saved, builds offline after a move, and serves the next conversion", async () => {
    const repository = `${temporaryFolder(LIBRARY)}/dep`;
    const git = (...args: string[]) =>
      run(repository, "git", "-c", "user.name=t", "-c", "user.email=t@example.com", ...args);
    git("init", "-q");
    git("add", ".");
    git("commit", "-qm", "first");
    git("tag", "v1");
    const source = temporaryFolder(
      consumer(
        `GIT_REPOSITORY file://${repository} GIT_TAG v1 PATCH_COMMAND sed s/41/42/ dep.c > new COMMAND mv new dep.c`,
      ),
    );

    expect((await convert({ source })).diagnostics).toMatchObject([{ id: "needs-fetch" }]);
    expect((await convert({ source, fetch: true })).diagnostics).toEqual([]);
    rmSync(repository, { recursive: true });
    const moved = `${temporaryFolder()}/moved`;
    renameSync(source, moved);
    run(moved, "make");
    expect(run(moved, "build/app")).toBe("42");
    expect((await convert({ source: moved })).verdict).toBe("up-to-date");
  });

  test("an archive is checked against its hash, and no link leads out of it", async () => {
    const path = archive();
    const hash = createHash("sha256").update(readFileSync(path)).digest("hex");
    const wrong = await convert({
      source: temporaryFolder(consumer(`URL file://${path} URL_HASH SHA256=00`)),
      fetch: true,
    });
    expect(wrong.diagnostics).toMatchObject([{ id: "hash-mismatch" }]);

    const source = temporaryFolder(consumer(`URL ${path} URL_HASH SHA256=${hash}`));
    await convert({ source, fetch: true });
    expect(["inside.c", "outside.c"].map((name) => existsSync(`${source}/make-support/deps/dep/${name}`))).toEqual([
      true,
      false,
    ]);
  });

  test("local sources, installed packages and overrides need no download", () => {
    showsAsCMake(
      `include(FetchContent)
      set(FETCHCONTENT_SOURCE_DIR_LOCAL \${S}/local)
      FetchContent_Declare(Local URL \${S}/absent.tar SOURCE_SUBDIR inner)
      FetchContent_Declare(Local URL \${S}/ignored.tar)
      FetchContent_Declare(Installed URL \${S}/absent.tar FIND_PACKAGE_ARGS PATHS \${S}/installed)
      FetchContent_Declare(Taken SOURCE_DIR \${S}/local/inner OVERRIDE_FIND_PACKAGE)
      FetchContent_MakeAvailable(Local Installed)
      find_package(Taken 9 REQUIRED)
      show(local_POPULATED local_SOURCE_DIR local_BINARY_DIR Installed_FOUND installed_SOURCE_DIR Taken_FOUND taken_SOURCE_DIR)`,
      { "local/inner/CMakeLists.txt": "show(CMAKE_CURRENT_BINARY_DIR)", "installed/InstalledConfig.cmake": "" },
    );
  });
});

describe("a project that is built while configuring", () => {
  const downloading = (steps: string) =>
    temporaryFolder(
      projectAround(
        `configure_file(download.in download/CMakeLists.txt)
        execute_process(COMMAND \${CMAKE_COMMAND} -G \${CMAKE_GENERATOR} -D WHAT=${archive()} . WORKING_DIRECTORY \${CMAKE_BINARY_DIR}/download COMMAND_ERROR_IS_FATAL ANY)
        execute_process(COMMAND \${CMAKE_COMMAND} --build \${CMAKE_BINARY_DIR}/download COMMAND_ERROR_IS_FATAL ANY)
        add_subdirectory(\${CMAKE_BINARY_DIR}/dep-src \${CMAKE_BINARY_DIR}/dep-build)
        add_executable(app app.c)
        target_link_libraries(app dep)`,
        {
          "app.c": '#include "dep.h"\nint main(void) { return answer() - 41; }\n',
          "download.in": `cmake_minimum_required(VERSION 3.24)\nproject(download NONE)\ninclude(ExternalProject)
            ExternalProject_Add(dep URL $CACHE@none@{WHAT} SOURCE_DIR \${CMAKE_BINARY_DIR}/dep-src ${steps})`,
        },
        "C",
      ),
    );

  test("may download, and agrees with CMake", async () => {
    const source = downloading('CONFIGURE_COMMAND "" BUILD_COMMAND "" INSTALL_COMMAND ""');
    expect((await convert({ source })).diagnostics).toMatchObject([{ id: "needs-fetch" }]);
    expect((await convert({ source, fetch: true })).diagnostics).toEqual([]);
    expect(readFileSync(`${source}/Makefile`, "utf8")).not.toMatch(/dep-src|download/);
    const { verdict, trials } = await verify({ source, cmake: REFERENCE_CMAKE });
    expect(trials.flatMap(({ differences }) => differences)).toEqual([]);
    expect(verdict).toBe("agrees");
  });

  test("may do no more", async () => {
    const source = downloading('CONFIGURE_COMMAND "" INSTALL_COMMAND ""');
    expect((await convert({ source, fetch: true })).diagnostics).toMatchObject([{ id: "unsupported" }]);
  });
});

describe("ExternalProject", () => {
  test("its steps run once and in order", async () => {
    const code = `include(ExternalProject)
      ExternalProject_Add(outer SOURCE_DIR \${S}/outer
        CONFIGURE_COMMAND cp <SOURCE_DIR>/input log
        BUILD_COMMAND sh -c "echo built >>log"
        INSTALL_COMMAND cp log <INSTALL_DIR>)`;
    const source = temporaryFolder(projectAround(code, { "outer/input": "configured\n" }));
    await convert({ source });
    run(source, "make");
    run(source, "make");
    expect(readFileSync(`${source}/build/outer-prefix/log`, "utf8")).toBe("configured\nbuilt\n");
  });

  test("custom steps and step targets run as under CMake", async () => {
    const code = `include(ExternalProject)
      set(say sh \${S}/say.sh <INSTALL_DIR>/log)
      ExternalProject_Add(outer SOURCE_DIR \${S} STEP_TARGETS test
        CONFIGURE_COMMAND \${say} configure
        BUILD_COMMAND \${say} build BUILD_ENVIRONMENT_MODIFICATION MOOD=set:-gladly
        INSTALL_COMMAND ""
        TEST_COMMAND \${say} test TEST_EXCLUDE_FROM_MAIN ON)
      ExternalProject_Add_Step(outer bootstrap COMMAND \${say} bootstrap DEPENDEES download DEPENDERS patch INDEPENDENT ON)
      ExternalProject_Add_Step(outer polish COMMAND \${say} polish DEPENDEES install ALWAYS ON)
      ExternalProject_Add_Step(outer manual COMMAND \${say} manual DEPENDEES build EXCLUDE_FROM_MAIN ON)
      ExternalProject_Add_StepTargets(outer manual)`;
    const source = temporaryFolder(projectAround(code, { "say.sh": 'printf "%s " "$2$MOOD" >>"$1"' }));
    const real = temporaryFolder();
    await convert({ source });
    run(real, REFERENCE_CMAKE, source);
    for (const goal of ["all", "all", "outer-manual", "outer-test"])
      for (const cwd of [source, real]) run(cwd, "make", goal);
    const logOf = (build: string) => readFileSync(`${build}/outer-prefix/log`, "utf8");
    expect(logOf(`${source}/build`)).toBe("bootstrap configure build-gladly polish polish manual test ");
    expect(logOf(real)).toBe(logOf(`${source}/build`));
  });

  test("a download needs leave", () => {
    expect(() => evaluate(projectAround("include(ExternalProject)\nExternalProject_Add(x URL x.tar)"))).toThrow(
      "x has to be downloaded",
    );
  });
});
