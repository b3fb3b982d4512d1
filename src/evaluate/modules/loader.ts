// Decides what a module's name means: a file of the project, a module of ours, or one of an installed CMake.
import { cmakeRoot } from "../../model/programs.js";
import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import { isFile } from "../../support/host.js";
import { absolute, isInside, relative } from "../../support/paths.js";
import type { Module } from "../core/command.js";
import type { Interpreter } from "../core/interpreter.js";
import { installedCMakeRoot } from "./installed-cmake.js";

export interface LocatedModule {
  /** For one of ours, where the project believes it to be. */
  readonly path: Bytes;
  readonly own?: Module;
  /** The root of the installed CMake that the file belongs to. */
  readonly installedRoot?: Bytes;
}

/** What include(name) would run. */
export function locateModule(cmake: Interpreter, name: Bytes): LocatedModule | undefined {
  // CMP0017: CMake's own modules get each other, whatever the project has under the same names.
  if (isInsideStandardModule(cmake) && cmake.policyStack.current.status(17) !== "OLD") {
    return standardModule(cmake, name) ?? projectModule(cmake, name);
  }
  return projectModule(cmake, name) ?? standardModule(cmake, name);
}

/** What include(path) would run. A path into CMake's Modules folder means the module of that name. */
export function locateFile(cmake: Interpreter, path: Bytes): LocatedModule | undefined {
  const folder = standardFolders(cmake).find((modules) => isInside(modules, path));
  if (folder !== undefined && path.endsWith(".cmake")) {
    const module = standardModule(cmake, relative(folder, path).slice(0, -".cmake".length));
    if (module) return module;
  }
  return isFile(cmake.host, path) ? { path } : undefined;
}

/** CMAKE_ROOT is a stand-in without files, but projects look there for a module before they include it. */
export function isStandardModule(cmake: Interpreter, path: Bytes): boolean {
  const folder = `${cmakeRoot(cmake.session.options.scratch)}/Modules`;
  const name = isInside(folder, path) && /^(.+)\.cmake$/.exec(relative(folder, path))?.[1];
  return Boolean(name && standardModule(cmake, name));
}

export function runModule(cmake: Interpreter, located: LocatedModule, options: { policyScope?: boolean } = {}): void {
  const { path, own, installedRoot } = located;
  if (own) return runOwnModule(cmake, own);
  if (installedRoot === undefined || isInsideStandardModule(cmake)) return cmake.runFile(path, options);
  cmake.diagnostics.note({
    id: "installed-module",
    message: `running ${path}, a module of the CMake on this machine`,
    notes: ["Converting again needs that CMake; the Makefile does not."],
    origin: cmake.origin,
  });
  const amongItsFiles = (work: () => void): void => cmake.variables.withValues({ CMAKE_ROOT: installedRoot }, work);
  const known = new Set(cmake.commands.values());
  amongItsFiles(() => cmake.runFile(path, options));
  // The functions that it defines look for files below CMAKE_ROOT too, when they are called.
  for (const [name, command] of cmake.commands) {
    if (known.has(command)) continue;
    cmake.commands.set(name, { ...command, run: (call, caller) => amongItsFiles(() => command.run(call, caller)) });
  }
}

/** Includes one of our own modules, whatever the project has under that name. */
export function includeOwnModule(cmake: Interpreter, name: string): void {
  runOwnModule(cmake, cmake.library.modules.get(name) ?? fail("unknown-module", `there is no module named ${name}`));
}

/** Why a module of CMake's may be missing, and what to do about it. */
export function missingModuleHelp(cmake: Interpreter, name: Bytes): Bytes {
  return installedCMakeRoot(cmake.session) === undefined
    ? `if ${name}.cmake comes with CMake, put cmake on PATH and convert again: its modules are used where cmake2make has none`
    : `add the folder that holds ${name}.cmake to CMAKE_MODULE_PATH`;
}

function runOwnModule(cmake: Interpreter, module: Module): void {
  for (const name of module.includes ?? []) includeOwnModule(cmake, name);
  for (const command of module.commands ?? []) {
    const known = [command.name, ...(module.isGuarded ? [`_${command.name}`] : [])];
    if (!known.some((name) => cmake.commands.get(name) === command)) cmake.defineCommand(command);
  }
  module.run?.(cmake);
}

function projectModule(cmake: Interpreter, name: Bytes): LocatedModule | undefined {
  for (const folder of cmake.variables.list("CMAKE_MODULE_PATH")) {
    const module = locateFile(cmake, absolute(cmake.sourcePath(folder), `${name}.cmake`));
    if (module) return module;
  }
  return undefined;
}

function standardModule(cmake: Interpreter, name: Bytes): LocatedModule | undefined {
  const own = cmake.library.modules.get(name);
  if (own) return { path: `${cmake.variables.text("CMAKE_ROOT")}/Modules/${name}.cmake`, own };
  const installedRoot = installedCMakeRoot(cmake.session);
  const path = `${installedRoot}/Modules/${name}.cmake`;
  return installedRoot !== undefined && isFile(cmake.host, path) ? { path, installedRoot } : undefined;
}

function standardFolders(cmake: Interpreter): Bytes[] {
  const roots = [cmake.variables.text("CMAKE_ROOT"), installedCMakeRoot(cmake.session)];
  return roots.filter((root) => root !== undefined).map((root) => `${root}/Modules`);
}

function isInsideStandardModule(cmake: Interpreter): boolean {
  const file = cmake.variables.text("CMAKE_CURRENT_LIST_FILE");
  const root = file.includes("/Modules/") ? installedCMakeRoot(cmake.session) : undefined;
  return root !== undefined && isInside(`${root}/Modules`, file);
}
