import fc from "fast-check";
import { test } from "vitest";
import { expectCommandsOfCMake } from "./commands.js";

// For a long run: RANDOM_ROUNDS=100 RANDOM_SEED=7 npx vitest run random-projects
const ROUNDS = Number(process.env.RANDOM_ROUNDS ?? 2);
const SEED = Number(process.env.RANDOM_SEED ?? 1);
const OLDEST_POLICIES = process.env.RANDOM_OLDEST_POLICIES ?? "3.5";
/** Real CMake takes long to start, so each round puts many projects side by side in one. */
const PROJECTS_IN_A_ROUND = 25;

const pick = fc.constantFrom;
const visibility = pick("PRIVATE", "PUBLIC", "INTERFACE");

// `@` stands for the project's prefix, `#` for the number of the target.
const condition = pick(
  ...["%", "%", "%", "%", "$<1:%>", "$<0:%>", "$<BUILD_INTERFACE:%>", "$<INSTALL_INTERFACE:%>"],
  ...["$<$<CONFIG:Debug>:%>", "$<$<NOT:$<CONFIG:Debug>>:%>", "$<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:%>"],
);

function conditional(values: fc.Arbitrary<string>, conditions: fc.Arbitrary<string> = condition) {
  return fc.tuple(conditions, values).map(([wrapper, value]) => `"${wrapper.replace("%", () => value)}"`);
}

function requirement(command: string, values: string[], conditions?: fc.Arbitrary<string>) {
  const items = fc.array(conditional(pick(...values), conditions), { minLength: 1, maxLength: 3 });
  return fc.tuple(visibility, items).map(([keyword, list]) => ({ command, keyword, items: list.join(" ") }));
}

const perLanguage = fc.oneof(condition, pick("$<$<COMPILE_LANGUAGE:CXX>:%>", "$<$<COMPILE_LANGUAGE:C>:%>"));
const folders = ["/opt/a", "/opt/b/", "/opt/c#", "/usr/include", "${CMAKE_CURRENT_BINARY_DIR}"];

const requirements = fc.oneof(
  requirement("target_compile_definitions(@#", ["A", "B=1", "Z#", 'S=\\"x y\\"', "a"], perLanguage),
  requirement("target_compile_options(@#", ["-Wall", "-O#", "SHELL:-include x.h", "-pthread"], perLanguage),
  requirement("target_compile_options(@# BEFORE", ["-Wextra", "-Wall"]),
  requirement("target_include_directories(@#", folders, perLanguage),
  requirement("target_include_directories(@# SYSTEM", folders),
  requirement("target_include_directories(@# BEFORE", folders),
  requirement("target_compile_features(@#", ["cxx_std_11", "cxx_std_17", "cxx_std_20", "c_std_99", "cxx_constexpr"]),
  requirement("target_link_options(@#", ["-s", "LINKER:-z,defs", "LINKER:SHELL:-z now", "-Wl,-O#"]),
  requirement("target_link_directories(@#", ["/opt/lib", "/opt/lib#", "/usr/lib"]),
);

const property = pick(
  ...["POSITION_INDEPENDENT_CODE ON", "CXX_STANDARD 14", "CXX_STANDARD 17", "CXX_STANDARD 20", "C_STANDARD 11"],
  ...["CXX_EXTENSIONS OFF", "C_EXTENSIONS OFF", "CXX_STANDARD_REQUIRED ON", "C_VISIBILITY_PRESET hidden"],
  ...["VISIBILITY_INLINES_HIDDEN ON", "VERSION 1.2.#", "SOVERSION 3", "OUTPUT_NAME @out#", "DEBUG_POSTFIX _d"],
  ...["LIBRARY_OUTPUT_DIRECTORY lib#", "ARCHIVE_OUTPUT_DIRECTORY ar", "DEFINE_SYMBOL MINE", "ENABLE_EXPORTS ON"],
  ...["LINK_INTERFACE_MULTIPLICITY 3", "BUILD_RPATH /opt/run", "BUILD_RPATH_USE_ORIGIN ON", "SKIP_BUILD_RPATH ON"],
  ...["INSTALL_RPATH /opt/installed", "BUILD_WITH_INSTALL_RPATH ON", "INSTALL_RPATH_USE_LINK_PATH ON", "SYSTEM ON"],
  ...["COMPILE_FLAGS -g#", "LINK_FLAGS -Wl,-x", "NO_SYSTEM_FROM_IMPORTED ON", "LINK_SEARCH_END_STATIC ON"],
  "LINK_LIBRARIES_STRATEGY REORDER_FREELY",
);

const perLinker = fc.oneof(condition, condition, pick("$<$<LINK_LANGUAGE:CXX>:%>", "$<$<BOOL:1>:%;m>"));
const outside = pick("m", "dl", "-lrt", "-pthread", "-Wl,--as-needed", "libz.a", "/opt/lib/libq.a", "/opt/so/libr.so");

const directoryCommand = pick(
  ...["add_definitions(-DD# -fno-common)", "remove_definitions(-DD0 -fno-common)", "add_compile_options(-Wall)"],
  ...["include_directories(d#)", "include_directories(SYSTEM /opt/a)", "include_directories(BEFORE /opt/b e#)"],
  ...["link_libraries(dl)", "link_directories(/opt/d#)", "add_link_options(-s)", "set(CMAKE_CXX_STANDARD 11)"],
  ...["set(CMAKE_POSITION_INDEPENDENT_CODE ON)", "set(CMAKE_INCLUDE_CURRENT_DIR ON)", "set(CMAKE_SKIP_RPATH ON)"],
  ...["set(LIBRARY_OUTPUT_PATH out)", "set(CMAKE_DEBUG_POSTFIX d)", "set(CMAKE_SHARED_LINKER_FLAGS -Wl,-S)"],
  ...[
    "set_property(SOURCE a.c APPEND PROPERTY COMPILE_DEFINITIONS S#)",
    "set_property(SOURCE a.c PROPERTY LANGUAGE CXX)",
  ],
  "set_property(DIRECTORY APPEND PROPERTY COMPILE_DEFINITIONS_DEBUG OLD#)",
);

const target = fc.record({
  before: fc.array(directoryCommand, { maxLength: 1 }),
  usesKeywords: pick(true, true, false),
  kind: pick(
    "STATIC",
    "STATIC",
    "STATIC",
    "SHARED",
    "SHARED",
    "INTERFACE",
    "OBJECT",
    "IMPORTED",
    "EXECUTABLE",
    "MODULE",
  ),
  sources: pick("a.c", "a.c", "b.cpp", "a.c b.cpp"),
  requirements: fc.array(requirements, { maxLength: 4 }),
  properties: fc.array(property, { maxLength: 3 }),
  links: fc.array(fc.tuple(visibility, perLinker, fc.oneof(outside, fc.nat(7), fc.nat(7), fc.nat(7))), {
    maxLength: 5,
  }),
});

const project = fc.record({
  version: pick(OLDEST_POLICIES, "3.10", "3.13", "3.20", "3.25", "3.25...4.3"),
  /** Only static libraries may link each other in a circle. */
  isCyclic: pick(false, false, true),
  targets: fc.array(target, { minLength: 2, maxLength: 8, size: "max" }),
});

type Project = typeof project extends fc.Arbitrary<infer Value> ? Value : never;

function declaration(kind: string, sources: string) {
  if (kind === "EXECUTABLE") return `add_executable(@# ${sources})`;
  if (kind !== "IMPORTED") return `add_library(@# ${kind} ${kind === "INTERFACE" ? "" : sources})`;
  return "add_library(@# SHARED IMPORTED)\nset_property(TARGET @# PROPERTY IMPORTED_LOCATION /opt/i#/libi#.so)";
}

function listfile({ version, isCyclic, targets }: Project, prefix: string) {
  const kinds = targets.map(({ kind }) =>
    isCyclic && kind !== "EXECUTABLE" && kind !== "INTERFACE" ? "STATIC" : kind,
  );
  const sections = targets.map(({ before, usesKeywords, sources, requirements, properties, links }, index) => {
    const kind = kinds[index]!;
    const keywordFor = (keyword: string) => (kind === "INTERFACE" || kind === "IMPORTED" ? "INTERFACE" : keyword);
    const mayLink = (other: number) =>
      other !== index &&
      other < (isCyclic ? targets.length : index) &&
      !/EXECUTABLE|MODULE/.test(kinds[other]!) &&
      (kind !== "IMPORTED" || kinds[other] === kind);
    return [
      ...before,
      declaration(kind, sources),
      // CMake checks that an imported target's include folders exist.
      ...requirements
        .filter(({ command }) => kind !== "IMPORTED" || !command.includes("include"))
        .map(({ command, keyword, items }) => `${command} ${keywordFor(keyword)} ${items})`),
      ...(kind === "IMPORTED" ? ["target_include_directories(@# INTERFACE ${CMAKE_CURRENT_BINARY_DIR})"] : []),
      ...properties.map((pair) => `set_property(TARGET @# PROPERTY ${pair})`),
      ...links
        .filter(([, , item]) => typeof item === "string" || mayLink(item))
        .map(([keyword, wrapper, item]) => [
          keyword,
          wrapper.replace("%", typeof item === "string" ? item : `@${item}`),
        ])
        .map(([keyword, item]) => `target_link_libraries(@# ${keywordFor(usesKeywords ? keyword! : "")} "${item}")`),
    ]
      .join("\n")
      .replaceAll("#", String(index))
      .replaceAll("@", prefix);
  });
  return [`cmake_policy(VERSION ${version})`, ...sections, ""].join("\n");
}

test.for(Array.from({ length: ROUNDS }, (_, round) => SEED + round))(
  "random projects get CMake's commands, seed %i",
  (seed) => {
    const projects = fc.sample(project, { seed, numRuns: PROJECTS_IN_A_ROUND, unbiased: true });
    const files = projects.flatMap((each, index) => [
      [`p${index}/CMakeLists.txt`, listfile(each, `p${index}t`)],
      [`p${index}/a.c`, ""],
      [`p${index}/b.cpp`, ""],
    ]);
    const top = [
      "cmake_minimum_required(VERSION 3.13)",
      "project(random C CXX)",
      ...projects.map((_, index) => `add_subdirectory(p${index})`),
    ];
    try {
      const definitions = { CMAKE_BUILD_TYPE: seed % 2 ? "Debug" : "Release" };
      expectCommandsOfCMake({ "CMakeLists.txt": top.join("\n"), ...Object.fromEntries(files) }, definitions);
    } catch (error) {
      const culprit = /p(\d+)t/.exec(JSON.stringify(error))?.[1] ?? 0;
      console.error(listfile(projects[Number(culprit)]!, `p${culprit}t`));
      throw error;
    }
  },
);
