// What the first project() does before any language: the toolchain file, and the host and target systems.
import { machine, release, type } from "node:os";
import type { CacheType } from "../../../model/model.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { findOnPath, isFile } from "../../../support/host.js";
import { absolute } from "../../../support/paths.js";
import { forLanguage } from "../../../toolchain/facts.js";
import { type Platform, PLATFORMS } from "../../../toolchain/platforms.js";
import type { Interpreter } from "../../core/interpreter.js";
import { setAll } from "../../modules/authoring.js";

/** As set(CACHE) without FORCE: a value that the user or the project gave stays. */
export function offer(cmake: Interpreter, name: Bytes, value: Bytes, type: CacheType, help: Bytes = ""): void {
  const given = cmake.variables.cache.get(name);
  if (given && given.type !== "UNINITIALIZED") return;
  const entry = cmake.variables.setCache(name, given?.value ?? value, type, help);
  if (!/^CMAKE_(BUILD_TYPE|INSTALL_PREFIX)$/.test(name)) entry.properties.set("ADVANCED", "1");
  if (!cmake.isNew(126) && cmake.variables.getNormal(name) !== undefined) cmake.variables.set(name, undefined);
}

/** Includes the files or modules that a variable such as CMAKE_PROJECT_INCLUDE lists. */
export function includeNamedBy(cmake: Interpreter, variable: Bytes): void {
  for (const file of cmake.variables.list(variable)) cmake.call("include", file);
}

export function platformOf(cmake: Interpreter): Platform {
  const name = cmake.variables.peek("CMAKE_SYSTEM_NAME") ?? "";
  return (
    PLATFORMS.get(name) ??
    fail("unsupported-platform", `cannot write a Makefile for the system "${name}"`, {
      help: `CMAKE_SYSTEM_NAME can be ${[...PLATFORMS.keys()].join(", ")}`,
    })
  );
}

export function determineSystem(cmake: Interpreter): void {
  const host = { NAME: type(), VERSION: release(), PROCESSOR: machine() };
  for (const [field, value] of Object.entries(host)) cmake.variables.set(`CMAKE_HOST_SYSTEM_${field}`, value);
  cmake.variables.set("CMAKE_HOST_SYSTEM", `${host.NAME}-${host.VERSION}`);
  readToolchainFile(cmake);

  const isCross = Boolean(cmake.variables.peek("CMAKE_SYSTEM_NAME"));
  for (const [field, value] of Object.entries(host)) {
    const given = cmake.variables.peek(`CMAKE_SYSTEM_${field}`);
    cmake.variables.set(`CMAKE_SYSTEM_${field}`, isCross ? (given ?? "") : (field === "VERSION" && given) || value);
  }
  const name = cmake.variables.peek("CMAKE_SYSTEM_NAME");
  const platform = platformOf(cmake);
  for (const flag of ["UNIX", "LINUX", "APPLE", "BSD"]) cmake.variables.set(flag, undefined);
  setAll(cmake, {
    CMAKE_SYSTEM: [name, cmake.variables.peek("CMAKE_SYSTEM_VERSION")].filter(Boolean).join("-"),
    CMAKE_CROSSCOMPILING: isCross ? (cmake.variables.peek("CMAKE_CROSSCOMPILING") ?? "TRUE") : "FALSE",
    CMAKE_EFFECTIVE_SYSTEM_NAME: name,
    CMAKE_SYSTEM_LOADED: "1",
    CMAKE_CFG_INTDIR: ".",
    CMAKE_INSTALL_DEFAULT_COMPONENT_NAME: "Unspecified",
    ...forLanguage(platform.languageFacts, "C"),
    ...platform.facts,
  });
  offerBuildSettings(cmake);
  if (platform.facts.UNIX) defineSearchPaths(cmake, platform);
  cmake.model.properties.set("TARGET_SUPPORTS_SHARED_LIBS", platform.facts.UNIX ? "TRUE" : "FALSE", cmake.origin);
  includeNamedBy(cmake, "CMAKE_PROJECT_TOP_LEVEL_INCLUDES");
}

function readToolchainFile(cmake: Interpreter): void {
  const given = cmake.variables.peek("CMAKE_TOOLCHAIN_FILE") ?? cmake.environment.get("CMAKE_TOOLCHAIN_FILE");
  if (!given) return;
  const { binaryFolder, sourceFolder } = cmake.model.root;
  const path =
    [binaryFolder, sourceFolder].map((folder) => absolute(folder, given)).find((file) => isFile(cmake.host, file)) ??
    fail("missing-file", `cannot find the toolchain file ${given}`, {
      help: "give its absolute path, or its path from the source folder",
    });
  cmake.variables.setCache("CMAKE_TOOLCHAIN_FILE", path, "FILEPATH", "The CMake toolchain file");
  cmake.runFile(path);
}

function offerBuildSettings(cmake: Interpreter): void {
  const { environment, host } = cmake;
  const prefixFromEnvironment = environment.get("CMAKE_INSTALL_PREFIX");
  if (cmake.variables.peek("CMAKE_INSTALL_PREFIX") === undefined && !prefixFromEnvironment) {
    cmake.variables.set("CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT", "1");
  }
  // A prefix that the project set before project() stays in force, whatever CMP0126 says.
  const ownPrefix = cmake.variables.getNormal("CMAKE_INSTALL_PREFIX");
  offer(cmake, "CMAKE_INSTALL_PREFIX", ownPrefix ?? (prefixFromEnvironment || "/usr/local"), "PATH", "Install prefix");
  const make = findOnPath(host, "gmake", environment) ?? findOnPath(host, "make", environment) ?? "make";
  if (!cmake.variables.peek("CMAKE_MAKE_PROGRAM")) offer(cmake, "CMAKE_MAKE_PROGRAM", make, "FILEPATH");
  cmake.variables.set("CMAKE_BUILD_TOOL", cmake.variables.peek("CMAKE_MAKE_PROGRAM"));
  const switches = {
    CMAKE_SKIP_RPATH: "NO",
    CMAKE_SKIP_INSTALL_RPATH: "NO",
    CMAKE_VERBOSE_MAKEFILE: "FALSE",
    CMAKE_COLOR_MAKEFILE: "ON",
    CMAKE_EXPORT_COMPILE_COMMANDS: "",
  };
  for (const [name, value] of Object.entries(switches)) offer(cmake, name, value, "BOOL");
  const system = cmake.variables.peek("CMAKE_SYSTEM_NAME");
  if (system === "Linux" && cmake.variables.peek("CMAKE_INSTALL_SO_NO_EXE") === undefined) {
    offer(cmake, "CMAKE_INSTALL_SO_NO_EXE", isFile(host, "/etc/debian_version") ? "1" : "0", "INTERNAL");
  }
  if (system !== "Darwin") return;
  offer(cmake, "CMAKE_OSX_ARCHITECTURES", environment.get("CMAKE_OSX_ARCHITECTURES") ?? "", "STRING");
  offer(cmake, "CMAKE_OSX_DEPLOYMENT_TARGET", environment.get("MACOSX_DEPLOYMENT_TARGET") ?? "", "STRING");
  offer(cmake, "CMAKE_OSX_SYSROOT", "", "STRING");
  for (const name of ["CMAKE_FIND_FRAMEWORK", "CMAKE_FIND_APPBUNDLE"]) {
    cmake.variables.set(name, cmake.variables.peek(name) ?? "FIRST");
  }
}

function defineSearchPaths(cmake: Interpreter, platform: Platform): void {
  const append = (name: Bytes, ...folders: (Bytes | undefined)[]): void =>
    cmake.variables.set(name, [cmake.variables.peek(name), ...folders].filter(Boolean).join(";"));
  const installed = cmake.variables.isOn("CMAKE_FIND_NO_INSTALL_PREFIX")
    ? []
    : [cmake.variables.peek("CMAKE_INSTALL_PREFIX"), cmake.variables.peek("CMAKE_STAGING_PREFIX")];
  const homebrew = platform.facts.APPLE && [
    cmake.variables.peek("CMAKE_SYSTEM_PROCESSOR") === "arm64" ? "/opt/homebrew" : "/usr/local",
  ];
  append("CMAKE_SYSTEM_PREFIX_PATH", ...(homebrew || []), "/usr/local", "/usr", "/", ...installed);
  append("CMAKE_SYSTEM_PREFIX_PATH", "/usr/X11R6", "/usr/pkg", "/opt", ...platform.extraPrefixes);
  append("CMAKE_SYSTEM_INCLUDE_PATH", "/usr/include/X11");
  append("CMAKE_SYSTEM_LIBRARY_PATH", "/usr/lib/X11");
  // Debian keeps lib64 only for compatibility; Arch links it to lib.
  const isMultiarch = ["/etc/debian_version", "/etc/arch-release"].some((file) => isFile(cmake.host, file));
  const usesLib64 = !platform.facts.BSD && !(isMultiarch && cmake.variables.peek("CMAKE_CROSSCOMPILING") === "FALSE");
  for (const size of ["32", "64"]) {
    cmake.model.properties.set(`FIND_LIBRARY_USE_LIB${size}_PATHS`, usesLib64 ? "TRUE" : "FALSE", cmake.origin);
  }
  cmake.model.properties.set("FIND_LIBRARY_USE_LIBX32_PATHS", "TRUE", cmake.origin);
}
