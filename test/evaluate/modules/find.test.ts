import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { evaluate } from "../../harness/evaluate.js";
import { projectAround, showsAsCMake } from "../../harness/same-as-cmake.js";

const has = (program: string) => spawnSync(program, ["--version"]).status === 0;

/** Made-up installations, so that the result does not depend on what the machine has. */
const PREFIX = {
  "p/include/zlib.h": '#define ZLIB_VERSION "9.8.7.6"\n',
  "p/include/png.h": '#define PNG_LIBPNG_VER_STRING "1.6.99"\n',
  "p/include/openssl/ssl.h": "",
  "p/include/openssl/opensslv.h": "# define OPENSSL_VERSION_NUMBER  0x1010117fL\n",
  "p/include/libxml2/libxml/xpath.h": "",
  "p/include/libxml2/libxml/xmlversion.h": '#define LIBXML_DOTTED_VERSION "2.99.1"\n',
  ...Object.fromEntries(
    ["z.so", "z.a", "png.so", "ssl.so", "crypto.so", "xml2.so", "gadget.so"].map((name) => [`p/lib/lib${name}`, ""]),
  ),
  "p/lib/pkgconfig/gadget.pc":
    "prefix=${pcfiledir}/../..\nName: g\nDescription: g\nVersion: 2.1\nCflags: -I/made/up -DG -isystem /other\nLibs: -L${pcfiledir}/.. -lgadget -lnowhere -pthread\nLibs.private: -lm\n",
};

test("libraries are found as CMake's modules find them", () => {
  showsAsCMake(
    `set(CMAKE_PREFIX_PATH \${S}/p)
    set(ZLIB_USE_STATIC_LIBS ON)
    find_package(PNG 1.6)
    find_package(OpenSSL 1.1...<3 COMPONENTS SSL)
    find_package(LibXml2 3)
    get_target_property(links OpenSSL::SSL INTERFACE_LINK_LIBRARIES)
    show(PNG_FOUND PNG_LIBRARIES PNG_INCLUDE_DIRS PNG_VERSION ZLIB_VERSION ZLIB_VERSION_TWEAK ZLIB_LIBRARIES)
    show(OPENSSL_FOUND OPENSSL_VERSION OPENSSL_LIBRARIES links LIBXML2_FOUND LIBXML2_INCLUDE_DIR)`,
    PREFIX,
    { languages: "C" },
  );
});

test("a static PNG library needs the maths library", () => {
  showsAsCMake(
    `set(CMAKE_PREFIX_PATH \${S}/p)
    set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
    find_package(PNG)
    get_target_property(links PNG::PNG INTERFACE_LINK_LIBRARIES)
    show(PNG_LIBRARIES links)`,
    { ...PREFIX, "p/lib/libpng.a": "" },
    { languages: "C" },
  );
});

test.runIf(has("pkg-config"))("a find module leaves pkg-config's answers behind", () => {
  showsAsCMake(
    `set(CMAKE_PREFIX_PATH \${S}/p)
    find_package(LibXml2)
    show(PC_LIBXML_VERSION PC_LIBXML_STATIC_LIBRARIES LIBXML2_DEFINITIONS)`,
    {
      ...PREFIX,
      "p/lib/pkgconfig/libxml-2.0.pc":
        "Name: x\nDescription: x\nVersion: 2.1\nCflags: -DX\nLibs: -L/ -lxml2\nLibs.private: -lm\n",
    },
    { languages: "C" },
  );
});

test.runIf(has("pkg-config"))("pkg-config's answers are sorted as CMake sorts them", () => {
  showsAsCMake(
    `set(CMAKE_PREFIX_PATH \${S}/p)
    find_package(PkgConfig REQUIRED)
    pkg_check_modules(G IMPORTED_TARGET gadget>=2)
    pkg_check_modules(TOO_NEW gadget>2.1)
    pkg_search_module(ANY absent gadget)
    get_target_property(options PkgConfig::G INTERFACE_LINK_OPTIONS)
    show(G_FOUND G_VERSION G_INCLUDE_DIRS G_CFLAGS_OTHER G_LIBRARIES G_LINK_LIBRARIES G_STATIC_LIBRARIES options)
    show(TOO_NEW_FOUND ANY_MODULE_NAME)`,
    PREFIX,
  );
});

test("a program gives its version", () => {
  showsAsCMake("find_package(Git 1.0)\nshow(Git_FOUND GIT_EXECUTABLE GIT_VERSION_STRING)");
});

test.runIf(has("python3"))("Python is the one that CMake picks", () => {
  showsAsCMake("find_package(Python3 3.2)\nshow(Python3_FOUND Python3_EXECUTABLE Python3_VERSION Python3_SITELIB)");
});

test("without leave to execute, a program that the project chose is not asked", () => {
  const project = projectAround("set(GIT_EXECUTABLE ${S}/git)\nfind_package(Git)", { git: "#!/bin/sh\necho 7.7\n" });
  expect(evaluate(project).variable("Git_VERSION")).toBe("7.7");
  const { variable, diagnostics } = evaluate(project, { mayExecute: false });
  expect(variable("Git_VERSION")).toBeUndefined();
  expect(diagnostics).toMatchObject([{ id: "not-executed" }]);
});

test("bison_target and flex_target declare rules with all their outputs", () => {
  const code = `set(CMAKE_PREFIX_PATH \${S})
    find_package(BISON REQUIRED)
    find_package(FLEX REQUIRED)
    bison_target(P p.y \${CMAKE_BINARY_DIR}/p.cpp COMPILE_FLAGS "-t -l")
    flex_target(L l.l \${CMAKE_BINARY_DIR}/l.c DEFINES_FILE \${CMAKE_BINARY_DIR}/l.h)
    show(FLEX_VERSION BISON_P_OUTPUTS BISON_P_OUTPUT_HEADER BISON_P_OPTIONS FLEX_L_OUTPUTS FLEX_L_OPTIONS)`;
  showsAsCMake(code, {
    "bin/bison": "#!/bin/sh\necho 'bison (GNU Bison) 3.8.2'\n",
    "bin/flex": "#!/bin/sh\necho flex 2.6.4\n",
    "p.y": "",
    "l.l": "",
  });
});

test.each(["GLVND", "LEGACY"])("OpenGL with the preference %s", (preference) => {
  const names = [
    "lib/libGL.so",
    "lib/libOpenGL.so",
    "lib/libGLX.so",
    "lib/libGLU.so",
    "include/GL/gl.h",
    "include/GL/glx.h",
    "include/GL/glu.h",
  ];
  showsAsCMake(
    `set(CMAKE_PREFIX_PATH \${S})
    set(CMAKE_FIND_USE_CMAKE_SYSTEM_PATH OFF)
    set(OpenGL_GL_PREFERENCE ${preference})
    find_package(OpenGL)
    get_target_property(links OpenGL::GL INTERFACE_LINK_LIBRARIES)
    show(OPENGL_FOUND OPENGL_LIBRARIES OPENGL_gl_LIBRARY OPENGL_INCLUDE_DIR OpenGL_EGL_FOUND links)`,
    Object.fromEntries(names.map((name) => [name, ""])),
  );
});

test("OpenMP has the compiler's version and libraries", () => {
  showsAsCMake(
    "find_package(OpenMP)\nshow(OpenMP_FOUND OpenMP_C_FLAGS OpenMP_C_VERSION OpenMP_C_LIBRARIES)",
    {},
    { languages: "C" },
  );
});
