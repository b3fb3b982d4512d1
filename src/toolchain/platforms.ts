// What each target system means for names of files, linking and searching.
import type { Bytes } from "../support/bytes.js";
import type { Facts } from "./facts.js";

export interface Platform {
  /** Set as soon as the system is known. */
  readonly facts: Facts;
  /** Set for each language. */
  readonly languageFacts: Facts;
  /** Searched after the usual prefixes of Unix. */
  readonly extraPrefixes: readonly Bytes[];
  /** A preprocessor condition that holds when compiling for this system; none when any system will do. */
  readonly condition?: Bytes;
}

const COMMON: Facts = {
  CMAKE_STATIC_LIBRARY_PREFIX: "lib",
  CMAKE_STATIC_LIBRARY_SUFFIX: ".a",
  CMAKE_SHARED_LIBRARY_PREFIX: "lib",
  CMAKE_SHARED_LIBRARY_SUFFIX: ".so",
  CMAKE_SHARED_MODULE_PREFIX: "lib",
  CMAKE_SHARED_MODULE_SUFFIX: ".so",
  CMAKE_EXECUTABLE_SUFFIX: "",
  CMAKE_LINK_LIBRARY_SUFFIX: "",
  CMAKE_LINK_LIBRARY_FLAG: "-l",
  CMAKE_LIBRARY_PATH_FLAG: "-L",
  CMAKE_LIBRARY_PATH_TERMINATOR: "",
  CMAKE_FIND_LIBRARY_PREFIXES: "lib",
  CMAKE_FIND_LIBRARY_SUFFIXES: ".so;.a",
  CMAKE_LINK_LIBRARY_USING_DEFAULT_SUPPORTED: "TRUE",
  CMAKE_DL_LIBS: "dl",
};

const UNIX: Facts = {
  ...COMMON,
  UNIX: "1",
  CMAKE_PLATFORM_IMPLICIT_LINK_DIRECTORIES: "/lib;/lib32;/lib64;/usr/lib;/usr/lib32;/usr/lib64",
};

const ELF: Facts = {
  ...UNIX,
  CMAKE_PLATFORM_USES_PATH_WHEN_NO_SONAME: "1",
  CMAKE_SHARED_LIBRARY_RPATH_ORIGIN_TOKEN: "$ORIGIN",
  CMAKE_LINK_GROUP_USING_RESCAN: "LINKER:--start-group;LINKER:--end-group",
  CMAKE_LINK_GROUP_USING_RESCAN_SUPPORTED: "TRUE",
  CMAKE_LINK_LIBRARY_USING_WHOLE_ARCHIVE: "LINKER:--push-state,--whole-archive;<LINK_ITEM>;LINKER:--pop-state",
  CMAKE_LINK_LIBRARY_USING_WHOLE_ARCHIVE_SUPPORTED: "TRUE",
};

function runtimePath(flag: Bytes, separator: Bytes | undefined): Facts {
  return {
    "CMAKE_SHARED_LIBRARY_RUNTIME_<LANG>_FLAG": flag,
    "CMAKE_SHARED_LIBRARY_RUNTIME_<LANG>_FLAG_SEP": separator ?? "",
    "CMAKE_EXECUTABLE_RUNTIME_<LANG>_FLAG": flag,
    "CMAKE_EXECUTABLE_RUNTIME_<LANG>_FLAG_SEP": separator,
  };
}

const ELF_LINKING: Facts = {
  ...runtimePath("-Wl,-rpath,", ":"),
  "CMAKE_SHARED_LIBRARY_RPATH_LINK_<LANG>_FLAG": "-Wl,-rpath-link,",
  "CMAKE_EXECUTABLE_RPATH_LINK_<LANG>_FLAG": "-Wl,-rpath-link,",
  "CMAKE_SHARED_LIBRARY_SONAME_<LANG>_FLAG": "-Wl,-soname,",
  "CMAKE_EXE_EXPORTS_<LANG>_FLAG": "-Wl,--export-dynamic",
};

const STATIC_OR_DYNAMIC: Facts = Object.fromEntries(
  ["EXE", "SHARED_LIBRARY", "SHARED_MODULE"].flatMap((kind) => [
    [`CMAKE_${kind}_LINK_STATIC_<LANG>_FLAGS`, "-Wl,-Bstatic"],
    [`CMAKE_${kind}_LINK_DYNAMIC_<LANG>_FLAGS`, "-Wl,-Bdynamic"],
  ]),
);

function bsd(name: Bytes, languageFacts: Facts, facts: Facts = {}): Platform {
  return {
    facts: { ...ELF, BSD: name, CMAKE_DL_LIBS: "", ...facts },
    languageFacts: { ...ELF_LINKING, ...languageFacts },
    extraPrefixes: [],
    condition: `defined __${name === "DragonFlyBSD" ? "DragonFly" : name}__`,
  };
}

function linkFeatures(features: Readonly<Record<string, Bytes>>): Facts {
  return Object.fromEntries(
    Object.entries(features).flatMap(([feature, pattern]) => [
      [`CMAKE_LINK_LIBRARY_USING_${feature}`, pattern],
      [`CMAKE_LINK_LIBRARY_USING_${feature}_SUPPORTED`, "TRUE"],
    ]),
  );
}

const appleLibrary = (how: string): Bytes => `PATH{LINKER:-${how}_library,<LIBRARY>}NAME{LINKER:-${how}-l<LIBRARY>}`;

const HEADER_PAD = "-Wl,-headerpad_max_install_names";

const DARWIN: Platform = {
  facts: {
    ...UNIX,
    APPLE: "1",
    CMAKE_EFFECTIVE_SYSTEM_NAME: "Apple",
    CMAKE_DL_LIBS: "",
    CMAKE_SHARED_LIBRARY_SUFFIX: ".dylib",
    CMAKE_EXTRA_SHARED_LIBRARY_SUFFIXES: ".tbd;.so",
    CMAKE_FIND_LIBRARY_SUFFIXES: ".tbd;.dylib;.so;.a",
    CMAKE_MODULE_EXISTS: "1",
    CMAKE_PLATFORM_HAS_INSTALLNAME: "1",
    CMAKE_PLATFORM_IMPLICIT_LINK_FRAMEWORK_DIRECTORIES: "/Library/Frameworks;/System/Library/Frameworks",
    CMAKE_SYSTEM_FRAMEWORK_PATH:
      "~/Library/Frameworks;/Library/Frameworks;/Network/Library/Frameworks;/System/Library/Frameworks",
    ...linkFeatures({
      FRAMEWORK: "LINKER:-framework,<LIBRARY>",
      NEEDED_FRAMEWORK: "LINKER:-needed_framework,<LIBRARY>",
      REEXPORT_FRAMEWORK: "LINKER:-reexport_framework,<LIBRARY>",
      WEAK_FRAMEWORK: "LINKER:-weak_framework,<LIBRARY>",
      NEEDED_LIBRARY: appleLibrary("needed"),
      REEXPORT_LIBRARY: appleLibrary("reexport"),
      WEAK_LIBRARY: appleLibrary("weak"),
      WHOLE_ARCHIVE: "LINKER:-force_load,<LIB_ITEM>",
    }),
  },
  languageFacts: {
    ...runtimePath("-Wl,-rpath,", undefined),
    "CMAKE_SHARED_LIBRARY_CREATE_<LANG>_FLAGS": `-dynamiclib ${HEADER_PAD}`,
    "CMAKE_SHARED_MODULE_CREATE_<LANG>_FLAGS": `-bundle ${HEADER_PAD}`,
    "CMAKE_SHARED_MODULE_LOADER_<LANG>_FLAG": "-Wl,-bundle_loader,",
    "CMAKE_SHARED_LIBRARY_SONAME_<LANG>_FLAG": "-install_name",
    "CMAKE_<LANG>_LINK_FLAGS": `-Wl,-search_paths_first ${HEADER_PAD}`,
    "CMAKE_<LANG>_OSX_COMPATIBILITY_VERSION_FLAG": "-compatibility_version ",
    "CMAKE_<LANG>_OSX_CURRENT_VERSION_FLAG": "-current_version ",
    "CMAKE_<LANG>_OSX_DEPLOYMENT_TARGET_FLAG": "-mmacosx-version-min=",
    "CMAKE_<LANG>_SYSROOT_FLAG": "-isysroot",
    "CMAKE_<LANG>_FRAMEWORK_SEARCH_FLAG": "-F",
    "CMAKE_<LANG>_SYSTEM_FRAMEWORK_SEARCH_FLAG": "-iframework ",
    "CMAKE_<LANG>_LINK_LIBRARY_USING_FRAMEWORK": "-framework <LIBRARY>",
    "CMAKE_<LANG>_LINK_LIBRARY_USING_FRAMEWORK_SUPPORTED": "TRUE",
    "CMAKE_<LANG>_LINK_OPTIONS_PIE": "-fPIE;-Xlinker;-pie",
    "CMAKE_<LANG>_LINK_OPTIONS_NO_PIE": "-Xlinker;-no_pie",
    "CMAKE_<LANG>_USING_LINKER_SYSTEM": "-fuse-ld=ld",
    "CMAKE_<LANG>_USING_LINKER_APPLE_CLASSIC": "-fuse-ld=ld;LINKER:-ld_classic",
    "CMAKE_<LANG>_CREATE_SHARED_LIBRARY":
      "<CMAKE_<LANG>_COMPILER> <LANGUAGE_COMPILE_FLAGS> <CMAKE_SHARED_LIBRARY_CREATE_<LANG>_FLAGS> <LINK_FLAGS> " +
      "-o <TARGET> <SONAME_FLAG> <TARGET_INSTALLNAME_DIR><TARGET_SONAME> <OBJECTS> <LINK_LIBRARIES>",
    "CMAKE_<LANG>_CREATE_SHARED_MODULE":
      "<CMAKE_<LANG>_COMPILER> <LANGUAGE_COMPILE_FLAGS> <CMAKE_SHARED_MODULE_CREATE_<LANG>_FLAGS> <LINK_FLAGS> " +
      "-o <TARGET> <OBJECTS> <LINK_LIBRARIES>",
  },
  extraPrefixes: ["/sw", "/opt/local"],
  condition: "defined __APPLE__",
};

const GENERIC: Platform = {
  facts: {
    ...COMMON,
    CMAKE_SYSTEM_INCLUDE_PATH: "/include",
    CMAKE_SYSTEM_LIBRARY_PATH: "/lib",
    CMAKE_SYSTEM_PROGRAM_PATH: "/bin",
  },
  languageFacts: { "CMAKE_<LANG>_OUTPUT_EXTENSION": ".obj", "CMAKE_SHARED_LIBRARY_RUNTIME_<LANG>_FLAG": "" },
  extraPrefixes: [],
};

/** By CMAKE_SYSTEM_NAME. */
export const PLATFORMS: ReadonlyMap<Bytes, Platform> = new Map([
  [
    "Linux",
    {
      facts: { ...ELF, LINUX: "1", CMAKE_LIBRARY_ARCHITECTURE_REGEX: "[a-z0-9_]+(-[a-z0-9_]+)?-linux-[a-z0-9_]*" },
      languageFacts: { ...ELF_LINKING, ...STATIC_OR_DYNAMIC, "CMAKE_SHARED_LIBRARY_LINK_<LANG>_FLAGS": "-rdynamic" },
      extraPrefixes: [],
      condition: "defined __linux__",
    },
  ],
  ["Darwin", DARWIN],
  ["FreeBSD", bsd("FreeBSD", STATIC_OR_DYNAMIC)],
  ["DragonFly", bsd("DragonFlyBSD", { ...STATIC_OR_DYNAMIC, ...runtimePath("-Wl,-z,origin,-rpath,", ":") })],
  ["NetBSD", bsd("NetBSD", {}, { CMAKE_PLATFORM_USES_PATH_WHEN_NO_SONAME: undefined })],
  [
    "OpenBSD",
    bsd("OpenBSD", runtimePath("-Wl,-z,origin,-rpath,", ":"), {
      CMAKE_PLATFORM_USES_PATH_WHEN_NO_SONAME: undefined,
      CMAKE_INSTALL_SO_NO_EXE: "1",
    }),
  ],
  ["Generic", GENERIC],
  ["Generic-ELF", { ...GENERIC, facts: { ...GENERIC.facts, CMAKE_EXECUTABLE_SUFFIX: ".elf" } }],
]);
