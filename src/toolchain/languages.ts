// The languages that a project can enable, and what holds for each whatever its compiler.
import type { Bytes } from "../support/bytes.js";
import type { Facts } from "./facts.js";

export interface Language {
  /** The environment variables that name the compiler and its flags. */
  readonly compilerVariable: Bytes;
  readonly flagsVariable: Bytes;
  /** The programs to look for when nothing names one. */
  readonly programs: readonly Bytes[];
  /** Such a program is no compiler driver, and cannot be asked what it is. */
  readonly isBareAssembler?: boolean;
  readonly facts: Facts;
}

const HEADERS_AND_OBJECTS = "h;H;o;O;obj;OBJ;def;DEF;rc;RC";

const ARCHIVING: Facts = {
  "CMAKE_<LANG>_ARCHIVE_CREATE": "<CMAKE_AR> qc <TARGET> <LINK_FLAGS> <OBJECTS>",
  "CMAKE_<LANG>_ARCHIVE_APPEND": "<CMAKE_AR> q <TARGET> <LINK_FLAGS> <OBJECTS>",
  "CMAKE_<LANG>_ARCHIVE_FINISH": "<CMAKE_RANLIB> <TARGET>",
};

const LINK_SHARED =
  "<CMAKE_<LANG>_COMPILER> <CMAKE_SHARED_LIBRARY_<LANG>_FLAGS> <LANGUAGE_COMPILE_FLAGS> <LINK_FLAGS> " +
  "<CMAKE_SHARED_LIBRARY_CREATE_<LANG>_FLAGS> <SONAME_FLAG><TARGET_SONAME> -o <TARGET> <OBJECTS> <LINK_LIBRARIES>";

const ANY_LANGUAGE: Facts = {
  "CMAKE_<LANG>_COMPILER_LOADED": "1",
  "CMAKE_<LANG>_COMPILER_WORKS": "TRUE",
  "CMAKE_<LANG>_OUTPUT_EXTENSION": ".o",
  "CMAKE_<LANG>_IGNORE_EXTENSIONS": HEADERS_AND_OBJECTS,
  "CMAKE_<LANG>_LINKER_PREFERENCE": "0",
  "CMAKE_INCLUDE_FLAG_<LANG>": "-I",
  "CMAKE_<LANG>_COMPILE_OBJECT": "<CMAKE_<LANG>_COMPILER> <DEFINES> <INCLUDES> <FLAGS> -o <OBJECT> -c <SOURCE>",
  "CMAKE_<LANG>_LINK_EXECUTABLE":
    "<CMAKE_<LANG>_COMPILER> <FLAGS> <CMAKE_<LANG>_LINK_FLAGS> <LINK_FLAGS> <OBJECTS> -o <TARGET> <LINK_LIBRARIES>",
};

const ASSEMBLY: Facts = {
  ...ANY_LANGUAGE,
  "CMAKE_<LANG>_CREATE_STATIC_LIBRARY": "<CMAKE_AR> cr <TARGET> <LINK_FLAGS> <OBJECTS> ;<CMAKE_RANLIB> <TARGET>",
};

const C_FAMILY: Facts = {
  ...ANY_LANGUAGE,
  ...ARCHIVING,
  "CMAKE_<LANG>_CREATE_SHARED_LIBRARY": LINK_SHARED,
  "CMAKE_<LANG>_CREATE_SHARED_MODULE": LINK_SHARED,
};

export const LANGUAGES: ReadonlyMap<Bytes, Language> = new Map(
  Object.entries({
    C: {
      compilerVariable: "CC",
      flagsVariable: "CFLAGS",
      programs: ["cc", "gcc", "clang"],
      facts: { ...C_FAMILY, CMAKE_C_SOURCE_FILE_EXTENSIONS: "c;m", CMAKE_C_LINKER_PREFERENCE: "10" },
    },
    CXX: {
      compilerVariable: "CXX",
      flagsVariable: "CXXFLAGS",
      programs: ["c++", "g++", "clang++"],
      facts: {
        ...C_FAMILY,
        CMAKE_CXX_SOURCE_FILE_EXTENSIONS: "C;M;c++;cc;cpp;cxx;mm;mpp;CPP;ixx;cppm;ccm;cxxm;c++m",
        CMAKE_CXX_IGNORE_EXTENSIONS: "inl;h;hpp;HPP;H;o;O;obj;OBJ;def;DEF;rc;RC",
        CMAKE_CXX_LINKER_PREFERENCE: "30",
        CMAKE_CXX_LINKER_PREFERENCE_PROPAGATES: "1",
      },
    },
    ASM: {
      compilerVariable: "ASM",
      flagsVariable: "ASMFLAGS",
      programs: ["cc", "gcc", "clang"],
      facts: { ...ASSEMBLY, CMAKE_ASM_SOURCE_FILE_EXTENSIONS: "s;S;asm" },
    },
    "ASM-ATT": {
      compilerVariable: "ASM-ATT",
      flagsVariable: "ASM-ATTFLAGS",
      programs: ["gas", "as"],
      isBareAssembler: true,
      facts: {
        ...ASSEMBLY,
        "CMAKE_<LANG>_COMPILER_ID": "GNU",
        "CMAKE_<LANG>_SOURCE_FILE_EXTENSIONS": "s;asm",
        "CMAKE_<LANG>_COMPILE_OBJECT": "<CMAKE_<LANG>_COMPILER> <INCLUDES> <FLAGS> -o <OBJECT> <SOURCE>",
        "CMAKE_<LANG>_LINK_EXECUTABLE": "<CMAKE_LINKER> <FLAGS> <LINK_FLAGS> <OBJECTS> -o <TARGET> <LINK_LIBRARIES>",
      },
    },
    ASM_NASM: {
      compilerVariable: "ASM_NASM",
      flagsVariable: "ASM_NASMFLAGS",
      programs: ["nasm", "yasm"],
      isBareAssembler: true,
      facts: {
        ...ASSEMBLY,
        CMAKE_ASM_NASM_SOURCE_FILE_EXTENSIONS: "nasm;asm",
        CMAKE_DEPFILE_FLAGS_ASM_NASM: "-MD <DEP_FILE> -MT <DEP_TARGET>",
      },
    },
  }),
);

/** The variables that hold command templates. A project may set them before it enables the language. */
export const RULE_VARIABLE = /_(COMPILE_OBJECT|LINK_EXECUTABLE|CREATE_\w+_(LIBRARY|MODULE)|ARCHIVE_[A-Z]+)$/;

export const BUILD_TYPE_FLAGS: Readonly<Record<Bytes, Bytes>> = {
  DEBUG: "-g",
  MINSIZEREL: "-Os -DNDEBUG",
  RELEASE: "-O3 -DNDEBUG",
  RELWITHDEBINFO: "-O2 -g -DNDEBUG",
};
