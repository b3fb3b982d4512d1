// What GCC and Clang call their options, and what a compiler's identity says of its target.
import type { Bytes } from "../support/bytes.js";
import { atLeast, type Facts } from "./facts.js";
import type { CompilerIdentity } from "./identify.js";
import { standardFacts } from "./standards.js";

const DRIVER_OPTIONS: Facts = {
  "CMAKE_<LANG>_COMPILE_OPTIONS_PIC": "-fPIC",
  "CMAKE_<LANG>_COMPILE_OPTIONS_SYSROOT": "--sysroot=",
  "CMAKE_<LANG>_COMPILE_OPTIONS_WARNING_AS_ERROR": "-Werror",
  "CMAKE_<LANG>_VERBOSE_FLAG": "-v",
  "CMAKE_INCLUDE_SYSTEM_FLAG_<LANG>": "-isystem ",
  "CMAKE_DEPFILE_FLAGS_<LANG>": "-MD -MT <DEP_TARGET> -MF <DEP_FILE>",
  "CMAKE_SHARED_LIBRARY_<LANG>_FLAGS": "-fPIC",
  "CMAKE_SHARED_LIBRARY_CREATE_<LANG>_FLAGS": "-shared",
};

const POSITION_AND_VISIBILITY: Facts = {
  "CMAKE_<LANG>_COMPILE_OPTIONS_PIE": "-fPIE",
  "CMAKE_<LANG>_COMPILE_OPTIONS_VISIBILITY": "-fvisibility=",
};

const C_FAMILY_OPTIONS: Facts = {
  ...POSITION_AND_VISIBILITY,
  "CMAKE_<LANG>_COMPILE_OPTIONS_INVALID_PCH": "-Winvalid-pch",
  "CMAKE_<LANG>_LINK_OPTIONS_PIE": "-fPIE;-pie",
  "CMAKE_<LANG>_LINK_OPTIONS_NO_PIE": "-no-pie",
  "CMAKE_<LANG>_LINK_WHAT_YOU_USE_FLAG": "LINKER:--no-as-needed",
  "CMAKE_SHARED_LIBRARY_LINK_<LANG>_FLAGS": "",
  "CMAKE_SHARED_MODULE_<LANG>_FLAGS": "-fPIC",
  "CMAKE_SHARED_MODULE_CREATE_<LANG>_FLAGS": "-shared",
};

function gccOptions(version: Bytes, sourceKind: Bytes): Facts {
  return {
    "CMAKE_<LANG>_COMPILE_OPTIONS_IPO": `${atLeast(version, "10.1") ? "-flto=auto" : "-flto"};-fno-fat-lto-objects`,
    "CMAKE_<LANG>_COMPILE_OPTIONS_COLOR_DIAGNOSTICS": "-fdiagnostics-color=always",
    "CMAKE_<LANG>_COMPILE_OPTIONS_COLOR_DIAGNOSTICS_OFF": "-fno-diagnostics-color",
    "CMAKE_<LANG>_COMPILE_OPTIONS_CREATE_PCH": `-x;${sourceKind}-header;-include;<PCH_HEADER>`,
    "CMAKE_<LANG>_COMPILE_OPTIONS_USE_PCH": "-include;<PCH_HEADER>",
    CMAKE_PCH_EXTENSION: ".gch",
    CMAKE_PCH_PROLOGUE: "#pragma GCC system_header",
  };
}

function clangOptions({ family, version }: CompilerIdentity, sourceKind: Bytes): Facts {
  const include = "-Xclang;-include;-Xclang;<PCH_HEADER>";
  const instantiates = family === "Clang" && atLeast(version, "11");
  return {
    "CMAKE_<LANG>_COMPILE_OPTIONS_IPO": "-flto=thin",
    "CMAKE_<LANG>_COMPILE_OPTIONS_COLOR_DIAGNOSTICS": "-fcolor-diagnostics",
    "CMAKE_<LANG>_COMPILE_OPTIONS_COLOR_DIAGNOSTICS_OFF": "-fno-color-diagnostics",
    "CMAKE_<LANG>_COMPILE_OPTIONS_CREATE_PCH": `-Xclang;-emit-pch;${include};-x;${sourceKind}-header`,
    "CMAKE_<LANG>_COMPILE_OPTIONS_USE_PCH": `-Xclang;-include-pch;-Xclang;<PCH_FILE>;${include}`,
    "CMAKE_<LANG>_COMPILE_OPTIONS_INSTANTIATE_TEMPLATES_PCH": instantiates ? "-fpch-instantiate-templates" : undefined,
    CMAKE_PCH_EXTENSION: ".pch",
    CMAKE_PCH_PROLOGUE: "#pragma clang system_header",
  };
}

/** What holds for every language that a GCC or Clang driver compiles, assembly included. */
export function driverFacts({ family }: CompilerIdentity): Facts {
  const ofFamily =
    family === "GNU"
      ? { "CMAKE_<LANG>_LINKER_WRAPPER_FLAG": "-Wl,", "CMAKE_<LANG>_LINKER_WRAPPER_FLAG_SEP": "," }
      : {
          ...POSITION_AND_VISIBILITY,
          "CMAKE_<LANG>_LINKER_WRAPPER_FLAG": "-Xlinker; ",
          "CMAKE_<LANG>_COMPILE_OPTIONS_TARGET": "--target=",
          "CMAKE_<LANG>_COMPILE_OPTIONS_EXTERNAL_TOOLCHAIN": "--gcc-toolchain=",
        };
  return { ...DRIVER_OPTIONS, ...ofFamily, "CMAKE_<LANG>_COMPILER_ID": family };
}

export function compilerFacts(language: "C" | "CXX", compiler: CompilerIdentity, cmakeVersion: Bytes): Facts {
  const isGcc = compiler.family === "GNU";
  const sourceKind = language === "C" ? "c" : "c++";
  return {
    ...driverFacts(compiler),
    ...C_FAMILY_OPTIONS,
    ...(isGcc ? gccOptions(compiler.version, sourceKind) : clangOptions(compiler, sourceKind)),
    ...standardFacts(language, compiler, cmakeVersion),
    ...targetFacts(compiler, cmakeVersion),
    ...(atLeast(cmakeVersion, "3.29") && linkerFacts(compiler)),
    ...(language === "CXX" && { CMAKE_CXX_COMPILE_OPTIONS_VISIBILITY_INLINES_HIDDEN: "-fvisibility-inlines-hidden" }),
    [language === "C" ? "CMAKE_COMPILER_IS_GNUCC" : "CMAKE_COMPILER_IS_GNUCXX"]: isGcc ? "1" : undefined,
    "CMAKE_<LANG>_COMPILER_VERSION": compiler.version,
    "CMAKE_<LANG>_COMPILER_FRONTEND_VARIANT": atLeast(cmakeVersion, "3.26") || compiler.family === "Clang" ? "GNU" : "",
    "CMAKE_<LANG>_SIMULATE_ID": "",
    "CMAKE_<LANG>_SIMULATE_VERSION": "",
    "CMAKE_<LANG>_COMPILE_OPTIONS_EXPLICIT_LANGUAGE": `-x;${sourceKind}`,
  };
}

function linkerFacts({ linker }: CompilerIdentity): Facts {
  return {
    "CMAKE_<LANG>_COMPILER_LINKER_ID": linker?.id ?? "",
    "CMAKE_<LANG>_COMPILER_LINKER_VERSION": linker?.version,
    "CMAKE_<LANG>_COMPILER_LINKER_FRONTEND_VARIANT": linker && "GNU",
    "CMAKE_<LANG>_LINK_OPTIONS_WARNING_AS_ERROR": linker && "LINKER:--fatal-warnings",
    "CMAKE_<LANG>_USING_LINKER_SYSTEM": "",
    "CMAKE_<LANG>_USING_LINKER_BFD": "-fuse-ld=bfd",
    "CMAKE_<LANG>_USING_LINKER_GOLD": "-fuse-ld=gold",
    "CMAKE_<LANG>_USING_LINKER_LLD": "-fuse-ld=lld",
    "CMAKE_<LANG>_USING_LINKER_MOLD": "-fuse-ld=mold",
  };
}

/** The macro that compilers define for each system and each processor. */
const SYSTEM_MACROS = {
  __linux__: "Linux",
  __APPLE__: "Darwin",
  __FreeBSD__: "FreeBSD",
  __NetBSD__: "NetBSD",
  __OpenBSD__: "OpenBSD",
};

export const PROCESSOR_MACROS: Readonly<Record<Bytes, Bytes>> = {
  __x86_64__: "x86_64",
  __i386__: "i386",
  __aarch64__: "aarch64",
  __arm__: "arm",
  __powerpc64__: "ppc64",
  __powerpc__: "ppc",
  __riscv: "riscv",
  __s390x__: "s390x",
  __mips__: "mips",
  __loongarch__: "loongarch",
  __sparc__: "sparc",
};

function targetFacts(compiler: CompilerIdentity, cmakeVersion: Bytes): Facts {
  const { macros } = compiler;
  const lookUp = (table: Readonly<Record<Bytes, Bytes>>): Bytes =>
    Object.entries(table).find(([macro]) => macros.has(macro))?.[1] ?? "";
  const multiarch = compiler.linkFolders.flatMap(
    (folder) => /\/lib\/(\w+(?:-\w+)?-linux-\w+)$/.exec(folder)?.[1] ?? [],
  );
  return {
    CMAKE_SIZEOF_VOID_P: macros.get("__SIZEOF_POINTER__"),
    CMAKE_LIBRARY_ARCHITECTURE: multiarch[0],
    "CMAKE_<LANG>_SIZEOF_DATA_PTR": macros.get("__SIZEOF_POINTER__"),
    "CMAKE_<LANG>_LIBRARY_ARCHITECTURE": multiarch[0] ?? "",
    "CMAKE_<LANG>_BYTE_ORDER": macros.get("__BYTE_ORDER__") === "__ORDER_BIG_ENDIAN__" ? "BIG_ENDIAN" : "LITTLE_ENDIAN",
    "CMAKE_<LANG>_COMPILER_ABI": macros.has("__ELF__") ? "ELF" : "",
    "CMAKE_<LANG>_PLATFORM_ID": lookUp(SYSTEM_MACROS),
    "CMAKE_<LANG>_COMPILER_ARCHITECTURE_ID": atLeast(cmakeVersion, "4.1") ? lookUp(PROCESSOR_MACROS) : "",
    "CMAKE_<LANG>_IMPLICIT_INCLUDE_DIRECTORIES": compiler.includeFolders.join(";"),
    "CMAKE_<LANG>_IMPLICIT_LINK_DIRECTORIES": compiler.linkFolders.join(";"),
    "CMAKE_<LANG>_IMPLICIT_LINK_LIBRARIES": compiler.linkLibraries.join(";"),
    "CMAKE_<LANG>_IMPLICIT_LINK_FRAMEWORK_DIRECTORIES": compiler.frameworkFolders.join(";"),
  };
}
