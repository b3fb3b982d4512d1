import { execFileSync, spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { showText } from "../../../src/ir/text.js";
import { convert } from "../../../src/jobs/convert.js";
import { SystemHost } from "../../../src/support/system/system-host.js";
import { evaluate } from "../../harness/evaluate.js";
import { temporaryFolder, writeFiles } from "../../harness/folders.js";
import { projectAround } from "../../harness/same-as-cmake.js";

const FILES = [
  "lib/libz.so",
  "lib/libz.a",
  "lib/libssl.so",
  "lib/libcrypto.so",
  "include/zlib.h",
  "include/openssl/ssl.h",
];

function installation() {
  const prefix = temporaryFolder({ ...Object.fromEntries(FILES.map((name) => [name, ""])), "bin/tool": "#!/bin/sh\n" });
  writeFiles(prefix, {
    "lib/pkgconfig/gadget.pc": `Name: g\nDescription: g\nVersion: 1\nCflags: -I${prefix}/include\nLibs: -L${prefix}/lib -lssl -lz\n`,
  });
  return prefix;
}

/** With `isImplicit`, the compiler is believed to search the installation by itself. */
function resolve(code: string, { isImplicit = true } = {}) {
  const prefix = installation();
  const implicit = `set(CMAKE_C_IMPLICIT_LINK_DIRECTORIES ${prefix}/lib)\nset(CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES ${prefix}/include)`;
  const head = `set(P ${prefix})\nset(CMAKE_SYSTEM_PREFIX_PATH ${prefix})\n${isImplicit ? implicit : ""}\nadd_executable(app a.c)`;
  const environment = new Map(new SystemHost().environment);
  environment.set("PKG_CONFIG_LIBDIR", code.includes("PkgConfig") ? `${prefix}/lib/pkgconfig` : "nowhere");
  environment.set("PATH", `${prefix}/bin:${environment.get("PATH")}`);
  const result = evaluate(projectAround(`${head}\n${code}`, { "a.c": "" }, "C"), { host: new SystemHost(environment) });
  const graph = result.graph();
  const show = (words: readonly string[]) => words.map(showText).join(" ").replaceAll(prefix, "<p>");
  const app = graph.targets.find(({ name }) => name === "app")!;
  return {
    graph,
    show,
    settings: Object.fromEntries(graph.settings.map(({ name, query, value }) => [name, show(query ?? value)])),
    libraries: show(app.link!.libraries.map(({ text }) => text)),
    includes: show(app.compiles[0]!.includes.map(({ text }) => text)),
    messages: (id: string) => result.diagnostics.filter((each) => each.id === id).map(({ message }) => show([message])),
  };
}

describe("libraries", () => {
  test("a package is one setting of -l names, and gets a place for include folders", () => {
    const { settings, libraries, includes, messages } = resolve(
      "find_package(OpenSSL)\ntarget_link_libraries(app OpenSSL::SSL)",
    );
    expect(settings).toMatchObject({ OPENSSL_LIBS: "-lssl -lcrypto", OPENSSL_CFLAGS: "" });
    expect([libraries, includes]).toEqual(["$(OPENSSL_LIBS)", "$(OPENSSL_CFLAGS)"]);
    expect(messages("machine-path")).toEqual([]);
  });

  test("libraries that do not stand together keep their places", () => {
    const { settings, libraries } = resolve(
      "find_package(OpenSSL)\nfind_package(ZLIB)\ntarget_link_libraries(app ${OPENSSL_SSL_LIBRARY} ZLIB::ZLIB ${OPENSSL_CRYPTO_LIBRARY})",
    );
    expect(libraries).toBe("$(OPENSSL_SSL_LIBS) $(ZLIB_LIBS) $(OPENSSL_CRYPTO_LIBS)");
    expect(settings).toMatchObject({ OPENSSL_SSL_LIBS: "-lssl", ZLIB_LIBS: "-lz", OPENSSL_CRYPTO_LIBS: "-lcrypto" });
  });

  test("a name is used only where the linker would take the same file", () => {
    expect(resolve("find_library(Z_LIBRARY libz.a)\ntarget_link_libraries(app ${Z_LIBRARY})").settings.Z_LIBS).toBe(
      "-l:libz.a",
    );
    const shadowed =
      "add_library(z SHARED a.c)\nfind_package(ZLIB)\ntarget_link_directories(app PRIVATE ${CMAKE_BINARY_DIR})";
    expect(resolve(`${shadowed}\ntarget_link_libraries(app ZLIB::ZLIB)`).settings.ZLIB_LIBS).toBe("<p>/lib/libz.so");
  });

  test("a path that remains is warned of, unless the user pointed at it", () => {
    const code = "find_package(ZLIB)\ntarget_link_libraries(app ZLIB::ZLIB)";
    const { settings, messages } = resolve(code, { isImplicit: false });
    expect(settings).toMatchObject({ ZLIB_LIBS: "<p>/lib/libz.so", ZLIB_CFLAGS: "-isystem <p>/include" });
    expect(messages("machine-path")).toContain("the Makefile holds <p>/lib/libz.so, a path of this machine");
    expect(resolve(`set(CMAKE_PREFIX_PATH \${P})\n${code}`, { isImplicit: false }).messages("machine-path")).toEqual(
      [],
    );
  });

  test.runIf(spawnSync("pkg-config", ["--version"]).status === 0)(
    "what came from pkg-config is asked of it again",
    () => {
      const code =
        "find_package(PkgConfig)\npkg_check_modules(PC_GADGET IMPORTED_TARGET gadget)\ntarget_link_libraries(app PkgConfig::PC_GADGET)";
      const { settings, libraries, includes } = resolve(code, { isImplicit: false });
      expect([includes, libraries]).toEqual(["$(GADGET_CFLAGS)", "$(GADGET_LIBS)"]);
      expect(settings.GADGET_LIBS).toBe("$(PKG_CONFIG) --libs-only-L --libs-only-l gadget");
    },
  );

  test("make's user can put another library in its place", async () => {
    const prefixes = ["1", "2"].map((answer) => {
      const prefix = temporaryFolder({
        "include/zlib.h": `#define HEADER ${answer}\nint library(void);\n`,
        "lib/z.c": `int library(void) { return ${answer}; }`,
      });
      execFileSync("sh", ["-c", "gcc -c z.c && ar qc libz.a z.o"], { cwd: `${prefix}/lib` });
      return prefix;
    });
    const main = '#include <stdio.h>\n#include <zlib.h>\nint main(void) { printf("%d%d", HEADER, library()); }\n';
    const source = temporaryFolder(
      projectAround(
        "find_package(ZLIB REQUIRED)\nadd_executable(app a.c)\ntarget_link_libraries(app ZLIB::ZLIB)",
        { "a.c": main },
        "C",
      ),
    );
    await convert({ source, definitions: { ZLIB_ROOT: prefixes[0]! } });
    const build = (...settings: string[]) => {
      execFileSync("make", settings, { cwd: source });
      return execFileSync(`${source}/build/app`, { encoding: "utf8" });
    };
    expect([build(), build(`ZLIB_CFLAGS=-I${prefixes[1]}/include`, `ZLIB_LIBS=-L${prefixes[1]}/lib -lz`)]).toEqual([
      "11",
      "22",
    ]);
  });
});

describe("programs", () => {
  test("a program is a name where it is run, and a path that make looks up elsewhere", () => {
    const { graph, show, settings } = resolve(`find_program(TOOL_EXECUTABLE tool)
      enable_testing()
      add_test(NAME t COMMAND \${TOOL_EXECUTABLE} --self=\${TOOL_EXECUTABLE} \${TOOL_EXECUTABLE}.conf)`);
    expect(show(graph.tests[0]!.command)).toBe("$(TOOL) --self=$(TOOL_LOCATION) <p>/bin/tool.conf");
    expect(settings.TOOL).toBe("tool");
  });

  test("a setting avoids a name that means something else in the environment", () => {
    const { settings } = resolve("find_program(GZIP tool)\nadd_custom_target(pack COMMAND ${GZIP})");
    expect([settings.GZIP, settings.GZIP_PROGRAM]).toEqual([undefined, "tool"]);
  });
});

test("the optional packages that shaped the Makefile are named", () => {
  const { messages } = resolve("find_package(ZLIB)\nfind_package(OpenSSL REQUIRED)\nfind_package(Absent QUIET)");
  expect(messages("frozen-packages")).toEqual([
    "the Makefile keeps this machine's optional packages: with ZLIB; without Absent",
  ]);
});

test("an installation beside the project stays where it is, unless the project itself reaches for it", () => {
  const code =
    "list(APPEND CMAKE_PREFIX_PATH ${S}/../near)\nfind_library(Q q)\nadd_executable(app a.c)\ntarget_link_libraries(app ${Q})";
  const project = Object.entries(projectAround(code, { "a.c": "" }, "C")).map(([name, text]) => [
    `project/${name}`,
    text,
  ]);
  const top = temporaryFolder({ ...Object.fromEntries(project), "near/lib/libq.a": "", "given/lib/libq.a": "" });
  const graphWith = (value: string) =>
    evaluate("", { sourceRoot: `${top}/project`, definitions: [{ name: "CMAKE_PREFIX_PATH", value }] }).graph();
  expect(showText(graphWith("").targets[0]!.link!.libraries[0]!.text)).toBe("<source>/../near/lib/libq.a");
  expect(graphWith(`${top}/given`).settings.find(({ name }) => name === "Q_LIBS")?.value).toEqual([
    `${top}/given/lib/libq.a`,
  ]);
});
