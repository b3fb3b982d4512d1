import { spawnSync } from "node:child_process";
import { describe, expect, test, vi } from "vitest";
import { C_PROJECT, converted, MAIN } from "../../../harness/converted.js";
import { evaluate } from "../../../harness/evaluate.js";
import { temporaryFolder } from "../../../harness/folders.js";
import { projectAround, showsAsCMake } from "../../../harness/same-as-cmake.js";

const pc = (body = "", version = "1.0"): string => `Name: some\nDescription: thing\nVersion: ${version}\n${body}\n`;

/** extract(<arguments>) shows all that EXTRACT sets, from a clean slate. */
const EXTRACT = `set(CMAKE_PKG_CONFIG_PC_LIB_DIRS \${S}/pc)
function(extract)
  cmake_pkg_config(EXTRACT \${ARGN} QUIET)
  set(names NAME VERSION REQUIRES CONFLICTS PROVIDES CFLAGS INCLUDES COMPILE_OPTIONS LIBS LIBDIRS LIBNAMES
    LINK_OPTIONS REQUIRES_PRIVATE CFLAGS_PRIVATE LIBNAMES_PRIVATE)
  list(TRANSFORM names PREPEND CMAKE_PKG_CONFIG_)
  show(ARGN \${names})
endfunction()\n`;

describe("cmake_pkg_config(EXTRACT)", () => {
  test("reads sound and flawed files at each strictness", () => {
    const texts = [
      pc('top = /opt # where\nCflags: -I${top}/a \\\n  -DQ="x y" -DH=\\#1 $$5\nLibs: -L${top} -lq -pthread'),
      pc("Requires: a >= 1, b<2 c\nRequires.private: d\nConflicts: e < 1\nProvides: f = 2\nLibs.private: -lm"),
      pc("Cflags: a\nCflags: b\nCFlags: c\nCflags.private: d").replaceAll("\n", "\r\n"),
      pc("v=1\nv=2${v}\nCflags: ${v} ${pcfiledir} ${pc_sysrootdir}"),
      pc("v=${unknown}"),
      pc("Cflags: a$b\nLibs: -lq"),
      pc("odd-name=1\nLibs: -lq"),
      "Name: alone\n",
    ];
    showsAsCMake(
      `${EXTRACT}foreach(n RANGE ${texts.length - 1})
        foreach(mode STRICT PERMISSIVE BEST_EFFORT)
          extract(p\${n} STRICTNESS \${mode})
        endforeach()
      endforeach()`,
      Object.fromEntries(texts.map((text, index) => [`pc/p${index}.pc`, text])),
    );
  });

  test("compares versions", () => {
    const versions = ["1.0", "1.00", "1.0.", "1.0~rc1", "1.0a", "1.b", "1.10", "1.9"];
    showsAsCMake(
      `${EXTRACT}foreach(found ${versions.join(" ")})
        foreach(wanted 1.0 <1.0a <=1.0~rc2 "> 1.9" >=1.0. !=1_0 ">1.0;EXACT" EXACT)
          extract(\${found} \${wanted})
        endforeach()
      endforeach()`,
      Object.fromEntries(versions.map((version) => [`pc/${version}.pc`, pc("", version)])),
    );
  });

  test("takes settings from keywords, variables and the environment", () => {
    showsAsCMake(
      `${EXTRACT}set(ENV{PKG_CONFIG_PATH} /nowhere:\${S}/early)
      set(ENV{PKG_CONFIG_SYSTEM_LIBRARY_PATH} /l1)
      set(ENV{CPATH} /i2)
      set(CMAKE_PKG_CONFIG_SYS_INCLUDE_DIRS /i1)
      extract(q)
      extract(q ENV_MODE FDO TOP_BUILD_DIR /top)
      extract(q ENV_MODE IGNORE)
      extract(q ENV_MODE IGNORE PC_PATH \${S}/early)
      extract(q ALLOW_SYSTEM_INCLUDES ON SYSTEM_LIBRARY_DIRS /l2)
      extract(q PC_SYSROOT_DIR /root SYSTEM_INCLUDE_DIRS /root/i3)
      extract(r)
      extract(r DISABLE_UNINSTALLED ON)
      extract(\${S}/pc/q.pc)
      show(CMAKE_PKG_CONFIG_PC_PATH CMAKE_PKG_CONFIG_SYS_LIB_DIRS)`,
      {
        "early/q.pc": pc("Cflags: -I/i1 -I/i2 -I/i3 ${pc_top_builddir}\nLibs: -L/l1 -L/l2 -lq"),
        "early/r.pc": pc("", "2"),
        "pc/q.pc": pc("", "3"),
        "pc/r-uninstalled.pc": pc("", "4"),
      },
    );
  });
});

describe("cmake_pkg_config(POPULATE) and (IMPORT)", () => {
  test("declare a package with all that it requires, or nothing", () => {
    showsAsCMake(
      `set(CMAKE_PKG_CONFIG_PC_LIB_DIRS \${S}/pc)
      add_library(own INTERFACE)
      foreach(args "IMPORT;app" "IMPORT;app;BIND_PC_REQUIRES;absent=own" "IMPORT;greedy" "POPULATE;base;9"
          "POPULATE;base;9;PREFIX;other" "IMPORT;base;PREFIX;other;NAME;second" "IMPORT;loop")
        cmake_pkg_config(\${args} QUIET)
        list(GET args 1 name)
        get_directory_property(targets IMPORTED_TARGETS)
        show(PKGCONFIG_\${name}_FOUND targets)
      endforeach()
      get_target_property(linked PkgConfig::second INTERFACE_LINK_LIBRARIES)
      show(linked)`,
      {
        "pc/app.pc": pc("Requires: base >= 1, absent\nRequires.private: unread"),
        "pc/base.pc": pc(),
        "pc/greedy.pc": pc("Requires: base > 1.0"),
        "pc/loop.pc": pc("Requires: loop"),
      },
    );
  });

  test("stop for a required package, a bad binding, or an older CMake", () => {
    const run = (code: string, cmakeVersion?: string) => () =>
      evaluate(projectAround(`cmake_pkg_config(${code} PC_LIBDIR \${S})`, { "q.pc": pc() }), { cmakeVersion });
    expect(run("IMPORT absent REQUIRED")).toThrow('found no .pc file for "absent"');
    expect(run("EXTRACT q >2 REQUIRED QUIET")).toThrow('q has version "1.0", but the project asks for > "2"');
    expect(run("POPULATE q BIND_PC_REQUIRES q")).toThrow("takes <name>=<target>");
    expect(run("IMPORT q", "4.0.0")).toThrow("needs CMake 4.1");
    expect(run("EXTRACT q", "3.30.0")).toThrow("cmake_pkg_config");
  });

  const hasPkgConfig = spawnSync("pkg-config", ["--version"]).status === 0;

  test.runIf(hasPkgConfig)("call pkg-config where it agrees, and warn of other paths", async () => {
    const known = temporaryFolder({ "known.pc": pc("Cflags: -DKNOWN\nLibs: -lknown") });
    vi.stubEnv("PKG_CONFIG_PATH", known);
    const { read, conversion } = await converted({
      "CMakeLists.txt": `${C_PROJECT}cmake_pkg_config(IMPORT known REQUIRED)
        cmake_pkg_config(IMPORT hidden REQUIRED PC_PATH \${CMAKE_SOURCE_DIR})
        add_executable(app main.c)
        target_link_libraries(app PkgConfig::hidden)`,
      "main.c": MAIN,
      "hidden.pc": pc("Requires: known\nCflags: -isystem /far/include\nLibs: -L/far/lib -lhidden"),
    }).finally(() => vi.unstubAllEnvs());
    expect(read("Makefile")).toMatch(/^KNOWN_LIBS +\?= \$\(shell \$\(PKG_CONFIG\) .* known\)$/m);
    expect(read("Makefile")).toContain("-lhidden $(KNOWN_LIBS)");
    expect(read("Makefile")).toContain("-DKNOWN");
    const warnings = conversion.diagnostics.filter(({ id }) => id === "machine-path");
    expect(warnings.map(({ message }) => /\/far\/\w+/.exec(message)?.[0]).sort()).toEqual(["/far/include", "/far/lib"]);
  });
});
