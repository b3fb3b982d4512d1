// Each setting comes from a keyword, or else a variable, or else the environment, which is then kept in the cache.
import type { CacheType } from "../../../../model/model.js";
import type { Bytes } from "../../../../support/bytes.js";
import { findOnPath } from "../../../../support/host.js";
import type { ParsedKeywords } from "../../../../support/keywords.js";
import { isOff, isOn, splitList } from "../../../../support/values.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { ask } from "../../../modules/find/finding.js";
import { STRICTNESSES, type Strictness } from "./pc-file.js";

export const COMMON_KEYWORDS = {
  REQUIRED: "flag",
  EXACT: "flag",
  QUIET: "flag",
  STRICTNESS: "value",
  ENV_MODE: "value",
  PC_LIBDIR: "list",
  PC_PATH: "list",
  DISABLE_UNINSTALLED: "value",
  PC_SYSROOT_DIR: "value",
  TOP_BUILD_DIR: "value",
} as const;

export const FILTER_KEYWORDS = {
  SYSTEM_INCLUDE_DIRS: "list",
  SYSTEM_LIBRARY_DIRS: "list",
  ALLOW_SYSTEM_INCLUDES: "value",
  ALLOW_SYSTEM_LIBS: "value",
} as const;

export type Options = ParsedKeywords<typeof COMMON_KEYWORDS> & Partial<ParsedKeywords<typeof FILTER_KEYWORDS>>;

export interface Settings {
  readonly strictness: Strictness;
  readonly searchPath: readonly Bytes[];
  readonly prefersUninstalled: boolean;
  readonly sysroot: Bytes;
  /** What every file starts with. CMake defines no pcfiledir, and no pc_path though its manual says so. */
  readonly variables: ReadonlyMap<Bytes, Bytes>;
  /** The system's folders, which EXTRACT leaves out. */
  readonly hiddenIncludes: readonly Bytes[];
  readonly hiddenLibraries: readonly Bytes[];
}

type ValueKeyword = "DISABLE_UNINSTALLED" | "PC_SYSROOT_DIR" | "TOP_BUILD_DIR" | `ALLOW_SYSTEM_${"INCLUDES" | "LIBS"}`;

const ENV_MODES = ["FDO", "PKGCONF", "IGNORE"] as const;
const INCLUDE_PATHS = ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "OBJC_INCLUDE_PATH"];

/** Undefined for an unknown mode, with which CMake finds nothing and goes on. */
export function readSettings(cmake: Interpreter, options: Options): Settings | undefined {
  const strictness = choose(cmake, "STRICTNESS", options.STRICTNESS || "PERMISSIVE", STRICTNESSES);
  const mode = choose(cmake, "ENV_MODE", options.ENV_MODE || "PKGCONF", ENV_MODES);
  if (!strictness || !mode) return undefined;

  const defaults = new Defaults(cmake, mode === "IGNORE");
  const given = (keyword: ValueKeyword): Bytes | undefined =>
    options[keyword] ?? (options.missingValues.includes(keyword) ? "" : undefined);
  // CMake goes by the presence of these keywords, so OFF switches them on too.
  const isSwitchedOn = (keyword: ValueKeyword, name: Bytes, source: Bytes): boolean =>
    given(keyword) !== undefined || defaults.isOn(name, source);

  const searchPath = [
    ...(options.PC_PATH ?? defaults.folders("PC_PATH", ["PKG_CONFIG_PATH"], () => "")),
    ...(options.PC_LIBDIR ??
      defaults.folders("PC_LIB_DIRS", ["PKG_CONFIG_LIBDIR"], () =>
        defaults.builtIn("pc_path", "/usr/lib/pkgconfig:/usr/share/pkgconfig"),
      )),
  ];
  const includes = [
    ...defaults.folders("SYS_INCLUDE_DIRS", ["PKG_CONFIG_SYSTEM_INCLUDE_PATH"], () =>
      defaults.builtIn("pc_system_includedirs", "/usr/include"),
    ),
    ...(mode === "PKGCONF" ? defaults.folders("PKGCONF_INCLUDES", INCLUDE_PATHS, () => "") : []),
  ];
  const libraries = [
    ...defaults.folders("SYS_LIB_DIRS", ["PKG_CONFIG_SYSTEM_LIBRARY_PATH"], () =>
      defaults.builtIn("pc_system_libdirs", "/lib:/usr/lib"),
    ),
    ...(mode === "PKGCONF" ? defaults.folders("PKGCONF_LIB_DIRS", ["LIBRARY_PATH"]) : []),
  ];
  const keepsIncludes = isSwitchedOn("ALLOW_SYSTEM_INCLUDES", "ALLOW_SYS_INCLUDES", "PKG_CONFIG_ALLOW_SYSTEM_CFLAGS");
  const keepsLibraries = isSwitchedOn("ALLOW_SYSTEM_LIBS", "ALLOW_SYS_LIBS", "PKG_CONFIG_ALLOW_SYSTEM_LIBS");
  const sysroot = given("PC_SYSROOT_DIR") ?? defaults.path("SYSROOT_DIR");
  const topBuild = given("TOP_BUILD_DIR") ?? defaults.path("TOP_BUILD_DIR");
  const variables = new Map([["pc_sysrootdir", sysroot ?? "/"]]);
  if (topBuild !== undefined) variables.set("pc_top_builddir", topBuild);
  return {
    strictness,
    searchPath,
    prefersUninstalled: !isSwitchedOn("DISABLE_UNINSTALLED", "DISABLE_UNINSTALLED", "PKG_CONFIG_DISABLE_UNINSTALLED"),
    sysroot: sysroot ?? "",
    variables,
    hiddenIncludes: keepsIncludes ? [] : (options.SYSTEM_INCLUDE_DIRS ?? includes),
    hiddenLibraries: keepsLibraries ? [] : (options.SYSTEM_LIBRARY_DIRS ?? libraries),
  };
}

function choose<Choice extends string>(
  cmake: Interpreter,
  keyword: string,
  value: Bytes,
  choices: readonly Choice[],
): Choice | undefined {
  const choice = choices.find((candidate) => candidate === value);
  if (choice) return choice;
  cmake.warn("bad-arguments", `cmake_pkg_config: ${keyword} "${value}" is unknown, so nothing is looked for`, {
    help: `use one of ${choices.join(", ")}`,
  });
  return undefined;
}

/** The variables CMAKE_PKG_CONFIG_<name>. ENV_MODE IGNORE passes over them as it does over the environment. */
class Defaults {
  constructor(
    private readonly cmake: Interpreter,
    private readonly areIgnored: boolean,
  ) {}

  isOn(name: Bytes, source: Bytes): boolean {
    const { environment } = this.cmake;
    return this.areIgnored || isOn(this.value(name, "BOOL", () => (environment.has(source) ? "ON" : undefined)));
  }

  path(name: Bytes): Bytes | undefined {
    return this.value(name, "FILEPATH", () =>
      this.cmake.environment.get(`PKG_CONFIG_${name}`)?.replace(/(.)\/$/, "$1"),
    );
  }

  folders(name: Bytes, sources: readonly Bytes[], fallback?: () => Bytes): Bytes[] {
    const initial = (): Bytes | undefined => {
      const paths = sources.flatMap((source) => this.cmake.environment.get(source) ?? []);
      return (paths.length > 0 ? paths.join(":") : fallback?.())?.replaceAll(":", ";");
    };
    return splitList(this.value(name, "STRING", initial));
  }

  /** A search path that was compiled into this machine's pkg-config. */
  builtIn(variable: Bytes, otherwise: Bytes): Bytes {
    const { cmake } = this;
    const locate = (name: Bytes): Bytes | undefined => findOnPath(cmake.host, name, cmake.environment);
    const program = this.value(
      "BIN",
      "FILEPATH",
      () => locate("pkgconf") ?? locate("pkg-config") ?? "pkg-config-NOTFOUND",
    );
    if (program === undefined || isOff(program)) return otherwise;
    return ask(cmake, "pkg", [program, "--variable", variable, "pkg-config"]) || otherwise;
  }

  private value(name: Bytes, type: CacheType, initial: () => Bytes | undefined): Bytes | undefined {
    if (this.areIgnored) return undefined;
    const { variables } = this.cmake;
    const known = variables.get(`CMAKE_PKG_CONFIG_${name}`);
    if (known !== undefined) return known;
    const value = initial();
    if (value !== undefined)
      variables.setCache(`CMAKE_PKG_CONFIG_${name}`, value, type, "A default of cmake_pkg_config");
    return value;
  }
}
