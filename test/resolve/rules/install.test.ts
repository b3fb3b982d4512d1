import { describe, expect, test } from "vitest";
import type { InstallStep } from "../../../src/ir/install.js";
import { showText } from "../../../src/ir/text.js";
import { resolve, resolvePlain } from "./support.js";

function show(step: InstallStep) {
  if (step.kind === "file")
    return showText(`${step.from} > ${step.destination} ${step.mode.toString(8)} ${step.component}`);
  if (step.kind === "link") return showText(`${step.destination} -> ${step.pointsTo} ${step.component}`);
  if (step.kind === "tree") return showText(`${step.from ?? "nothing"} >> ${step.destination}`);
  return step.kind === "code" ? showText(step.code) : step.kind;
}

test("each kind of artifact takes its own options, then the general ones, then the defaults", () => {
  const { installs } = resolve(
    `set(CMAKE_INSTALL_SO_NO_EXE OFF)
    set(CMAKE_INSTALL_LIBDIR lib64)
    add_executable(app main.c)
    add_library(so SHARED main.c)
    set_target_properties(so PROPERTIES VERSION 1.2 SOVERSION 1 PUBLIC_HEADER inc/x/a.h)
    target_sources(so PUBLIC FILE_SET HEADERS BASE_DIRS inc FILES inc/x/a.h)
    install(TARGETS app so COMPONENT run RUNTIME DESTINATION /opt/bin PERMISSIONS OWNER_EXECUTE
      LIBRARY NAMELINK_COMPONENT dev FILE_SET HEADERS COMPONENT dev)`,
    { "inc/x/a.h": "" },
  );
  expect(installs.map(show)).toEqual([
    "<build>/app > /opt/bin/app 100 run",
    "<build>/libso.so.1.2 > <prefix>/lib64/libso.so.1.2 755 run",
    "<prefix>/lib64/libso.so.1 -> libso.so.1.2 run",
    "<prefix>/lib64/libso.so -> libso.so.1 dev",
    "<source>/inc/x/a.h > <prefix>/include/a.h 644 run",
    "<source>/inc/x/a.h > <prefix>/include/x/a.h 644 dev",
  ]);
});

test("files, programs, folders and code", () => {
  const { installs } = resolvePlain(`install(FILES a TYPE MAN RENAME b)
    install(PROGRAMS "$<1:/x/a;/x/b>" DESTINATION ./bin/)
    install(FILES a DESTINATION \\\${CMAKE_INSTALL_PREFIX}/../up)
    install(FILES a DESTINATION d CONFIGURATIONS Debug)
    install(DIRECTORY d e/ DESTINATION .)
    install(DIRECTORY DESTINATION var)
    install(CODE "a($<INSTALL_PREFIX>)" SCRIPT b.cmake)
    install_programs(/old FILES main.c)`);
  expect(installs.map(show)).toEqual([
    "<source>/a > <prefix>/share/man/b 644 Unspecified",
    "/x/a > <prefix>/bin/a 755 Unspecified",
    "/x/b > <prefix>/bin/b 755 Unspecified",
    "<source>/a > <prefix>/../up/a 644 Unspecified",
    "<source>/d >> <prefix>/d",
    "<source>/e >> <prefix>",
    "nothing >> <prefix>/var",
    "a(${CMAKE_INSTALL_PREFIX})",
    'include("<source>/b.cmake")',
    "<source>/main.c > <prefix>/old/main.c 755 Unspecified",
  ]);
});

test("each pattern keeps its own options", () => {
  const [step] = resolvePlain(`install(DIRECTORY d DESTINATION x USE_SOURCE_PERMISSIONS FILES_MATCHING
    PATTERN *.sh PERMISSIONS OWNER_READ REGEX "/old$" EXCLUDE)`).installs;
  expect(step).toMatchObject({
    fileMode: undefined,
    onlyMatching: true,
    patterns: [
      { syntax: "glob", pattern: "*.sh", exclude: false, mode: 0o400 },
      { syntax: "regex", pattern: "/old$", exclude: true },
    ],
  });
});

test.for([
  ["3.13", ["first", "last", "sub"]],
  ["3.14", ["first", "sub", "last"]],
] as const)("subdirectories take their turn as in CMake %s, and excluded ones have none", ([version, order]) => {
  const code = `install(CODE first)\nadd_subdirectory(sub)\nadd_subdirectory(sub b EXCLUDE_FROM_ALL)\ninstall(CODE last)`;
  expect(resolvePlain(code, { "sub/CMakeLists.txt": "install(CODE sub)" }, version).installs.map(show)).toEqual(order);
});

describe("refuses", () => {
  test.for([
    ["install(FILES a)", "needs a DESTINATION or a TYPE"],
    ["install(FILES a b DESTINATION d RENAME c)", "RENAME needs exactly one file"],
    ["install(TARGETS none)", 'there is no built target "none"'],
    ["install(DIRECTORY d DESTINATION x PATTERN a OPTIONAL)", '"OPTIONAL" cannot follow a PATTERN'],
    ["install(EXPORT none DESTINATION d)", 'no install(TARGETS) has named an export "none"'],
    ["install(FILES a DESTINATION \\${LATER})", "reads ${LATER} while installing"],
  ])("%s", ([code, message]) => {
    expect(() => resolvePlain(code!)).toThrow(message);
  });
});
