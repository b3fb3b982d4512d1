import type { Slot } from "../../../model/model.js";
import { type Bytes, trim } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import { basename } from "../../../support/paths.js";
import { findBinutils } from "../../../toolchain/binutils.js";
import { compilerFacts, driverFacts } from "../../../toolchain/compilers.js";
import { type Facts, forLanguage } from "../../../toolchain/facts.js";
import type { CompilerIdentity } from "../../../toolchain/identify.js";
import { BUILD_TYPE_FLAGS, LANGUAGES, RULE_VARIABLE } from "../../../toolchain/languages.js";
import { type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { setAll } from "../../modules/authoring.js";
import { watchFacts } from "./fact-reads.js";
import { type CompilerProgram, driverOf, identify, requireCompiler } from "./find-compiler.js";
import { determineSystem, includeNamedBy, offer, platformOf } from "./system.js";

export interface Compiler extends CompilerProgram {
  /** Undefined for an assembler that is not a compiler driver. */
  readonly identity?: CompilerIdentity;
  readonly identifiedWith?: Bytes;
}

/** By language. */
export const COMPILERS: Slot<Map<Bytes, Compiler>> = { create: () => new Map() };

export const enableLanguage: Command = {
  name: "enable_language",
  keywords: { OPTIONAL: "flag" },
  needsProject: true,
  run(call, cmake) {
    enableLanguages(
      cmake,
      expectArguments(call, 1).filter((arg) => arg !== "OPTIONAL"),
    );
  },
};

export function enableLanguages(cmake: Interpreter, names: readonly Bytes[]): void {
  if (!cmake.variables.peek("CMAKE_SYSTEM_LOADED")) determineSystem(cmake);
  // Resource scripts are compiled only for Windows, and CMake accepts the language anywhere.
  const wanted = unique(names).filter((name) => name !== "NONE" && name !== "RC");
  for (const name of wanted) if (!LANGUAGES.has(name)) refuse(name);
  // The variables belong to a directory, so a language that only a sibling enabled is loaded again.
  const missing = wanted.filter((name) => !cmake.variables.getNormal(`CMAKE_${name}_COMPILER_LOADED`));
  // Assemblers follow the C compiler, so they come second.
  for (const isAssembly of [false, true]) {
    const languages = missing.filter((name) => name.startsWith("ASM") === isAssembly);
    determineCompilers(cmake, languages);
    for (const language of languages) loadLanguage(cmake, language);
  }
}

function refuse(language: Bytes): never {
  return fail("unsupported-language", `the language ${language} is not supported`, {
    help: `a Makefile can be written for ${[...LANGUAGES.keys()].join(", ")}; switch off the part that needs ${language} with -D`,
  });
}

function determineCompilers(cmake: Interpreter, languages: readonly Bytes[]): void {
  const compilers = cmake.model.state(COMPILERS);
  const found = languages
    .filter((language) => !compilers.has(language))
    .map((language) => {
      const program = requireCompiler(cmake, language);
      cmake.variables.setCache(`CMAKE_${language}_COMPILER`, program.path, "FILEPATH", `${language} compiler`);
      compilers.set(language, program);
      return { language, program };
    })
    .filter(({ language }) => !LANGUAGES.get(language)?.isBareAssembler);
  const drivers = found.map(({ language, program }) => driverOf(cmake, language, program));
  const identities = identify(cmake, drivers);
  found.forEach(({ language, program }, index) => {
    const identity = identities[index];
    const command = drivers[index]?.command;
    if (!identity?.canLink && mustLink(cmake, language)) {
      fail("compiler-failed", `the compiler cannot link a program: ${command}`, {
        help: "install the C library of its target, or set CMAKE_TRY_COMPILE_TARGET_TYPE to STATIC_LIBRARY",
      });
    }
    compilers.set(language, { ...program, identity, identifiedWith: command });
  });
}

function mustLink({ variables }: Interpreter, language: Bytes): boolean {
  const isVouchedFor = ["WORKS", "FORCED"].some((how) => variables.peek(`CMAKE_${language}_COMPILER_${how}`));
  return language !== "ASM" && !isVouchedFor && variables.peek("CMAKE_TRY_COMPILE_TARGET_TYPE") !== "STATIC_LIBRARY";
}

function loadLanguage(cmake: Interpreter, language: Bytes): void {
  const compiler = cmake.model.state(COMPILERS).get(language) ?? refuse(language);
  const { identity } = compiler;
  const platform = platformOf(cmake);
  const facts: Facts = {
    ...LANGUAGES.get(language)?.facts,
    ...factsOfCompiler(cmake, language, compiler),
    ...(identity && platform.languageFacts),
    "CMAKE_<LANG>_COMPILER": compiler.path,
    "CMAKE_<LANG>_COMPILER_ARG1": compiler.firstArguments,
    "CMAKE_<LANG>_COMPILER_ENV_VAR": LANGUAGES.get(language)?.compilerVariable,
  };
  for (const [name, value] of Object.entries(forLanguage(facts, language))) {
    const isProjectsOwn = RULE_VARIABLE.test(name) && cmake.variables.peek(name);
    if (value !== undefined && !isProjectsOwn) cmake.variables.set(name, value);
  }
  const { compilerVariable } = LANGUAGES.get(language) ?? {};
  if (compilerVariable && !cmake.isNew(132)) cmake.environment.set(compilerVariable, compiler.path);
  cmake.model.languages.add(language);
  defineBinutils(cmake, language, compiler.path, identity);
  if (identity) searchAppleSdk(cmake, identity);
  offerFlags(cmake, language, identity ? BUILD_TYPE_FLAGS : {});
  if (identity && language !== "ASM") watchFacts(cmake, language, identity);
}

/** On macOS the system's headers and libraries lie in an SDK, which only the compiler knows of. */
function searchAppleSdk({ variables }: Interpreter, { includeFolders }: CompilerIdentity): void {
  const sdk = includeFolders.find((folder) => folder.endsWith(".sdk/usr/include"))?.replace(/\/usr\/include$/, "");
  if (sdk === undefined) return;
  const places = { CMAKE_SYSTEM_PREFIX_PATH: "usr", CMAKE_SYSTEM_FRAMEWORK_PATH: "System/Library/Frameworks" };
  for (const [name, folder] of Object.entries(places)) {
    variables.set(name, unique([`${sdk}/${folder}`, ...variables.list(name)]).join(";"));
  }
}

function factsOfCompiler(cmake: Interpreter, language: Bytes, { path, identity }: Compiler): Facts {
  if (!identity) return language === "ASM_NASM" ? nasmFacts(cmake, path) : {};
  if (language === "C" || language === "CXX") return compilerFacts(language, identity, cmake.model.cmakeVersion);
  return { ...driverFacts(identity), CMAKE_ASM_COMPILER_VERSION: "" };
}

function nasmFacts(cmake: Interpreter, path: Bytes): Facts {
  const { variables } = cmake;
  const size = variables.peek("CMAKE_SIZEOF_VOID_P");
  const is64 = size
    ? size === "8"
    : cmake.hasVersion("4.0") && /64/.test(variables.peek("CMAKE_SYSTEM_PROCESSOR") ?? "");
  const bits = is64 ? "64" : "";
  const format =
    cmake.variables.peek("CMAKE_ASM_NASM_OBJECT_FORMAT") ?? (cmake.variables.peek("APPLE") ? "macho" : "elf") + bits;
  return {
    CMAKE_ASM_NASM_COMPILER_ID: basename(path).includes("yasm") ? "YASM" : "NASM",
    CMAKE_ASM_NASM_OBJECT_FORMAT: format,
    ...(cmake.hasVersion("4.0") && {
      "CMAKE_<LANG>_LINK_EXECUTABLE": "<CMAKE_LINKER> <LINK_FLAGS> <OBJECTS> -o <TARGET> <LINK_LIBRARIES>",
    }),
    CMAKE_ASM_NASM_COMPILE_OBJECT: `<CMAKE_ASM_NASM_COMPILER> <DEFINES> <INCLUDES> <FLAGS> -f ${format} -o <OBJECT> <SOURCE>`,
  };
}

function defineBinutils(cmake: Interpreter, language: Bytes, path: Bytes, identity?: CompilerIdentity): void {
  const isApple = cmake.variables.peek("CMAKE_SYSTEM_NAME") === "Darwin";
  for (const [name, tool] of findBinutils(cmake.host, cmake.environment, { language, path, identity }, isApple)) {
    if (!cmake.variables.peek(name)) offer(cmake, name, tool ?? `${name}-NOTFOUND`, "FILEPATH", "Path to a program.");
  }
  if (!identity || language === "ASM") return;
  offer(cmake, "CMAKE_EXECUTABLE_FORMAT", identity.macros.has("__APPLE__") ? "MACHO" : "ELF", "INTERNAL");
  const tool = (name: Bytes): Bytes => `"${cmake.variables.peek(`CMAKE_${language}_COMPILER_${name}`)}"`;
  const [create, append] = cmake.hasVersion("3.30") ? ["qc", "q"] : ["cr", "r"];
  setAll(cmake, {
    [`CMAKE_${language}_ARCHIVE_CREATE_IPO`]: `${tool("AR")} ${create} <TARGET> <LINK_FLAGS> <OBJECTS>`,
    [`CMAKE_${language}_ARCHIVE_APPEND_IPO`]: `${tool("AR")} ${append} <TARGET> <LINK_FLAGS> <OBJECTS>`,
    [`CMAKE_${language}_ARCHIVE_FINISH_IPO`]: `${tool("RANLIB")} <TARGET>`,
  });
}

/** CFLAGS and LDFLAGS in the environment stay out of these, because make adds them when it runs. */
function offerFlags(cmake: Interpreter, language: Bytes, ofBuildType: Readonly<Record<Bytes, Bytes>>): void {
  for (const [buildType, flags] of Object.entries(ofBuildType)) {
    const initial = `CMAKE_${language}_FLAGS_${buildType}_INIT`;
    cmake.variables.set(initial, `${cmake.variables.peek(initial) ?? ""} ${flags}`);
  }
  includeNamedBy(cmake, "CMAKE_USER_MAKE_RULES_OVERRIDE");
  includeNamedBy(cmake, `CMAKE_USER_MAKE_RULES_OVERRIDE_${language}`);
  const buildType = cmake.environment.get("CMAKE_BUILD_TYPE") ?? cmake.variables.peek("CMAKE_BUILD_TYPE_INIT") ?? "";
  offer(cmake, "CMAKE_BUILD_TYPE", buildType, "STRING", "Choose the type of build.");
  const buildTypes = unique([
    ...Object.keys(BUILD_TYPE_FLAGS),
    cmake.variables.peek("CMAKE_BUILD_TYPE")?.toUpperCase() || "DEBUG",
  ]);
  for (const owner of [language, "EXE_LINKER", "SHARED_LINKER", "MODULE_LINKER", "STATIC_LINKER"]) {
    for (const suffix of ["", ...buildTypes.map((name) => `_${name}`)]) {
      const name = `CMAKE_${owner}_FLAGS${suffix}`;
      // CMake does this inside a function, so flags that the project has set already stay, whatever CMP0126 says.
      cmake.variables.inScope(() => offer(cmake, name, trim(cmake.variables.peek(`${name}_INIT`) ?? ""), "STRING"));
    }
  }
}
