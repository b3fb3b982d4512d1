// FindPython, FindPython2 and FindPython3, and the older FindPythonInterp.
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { parseKeywords } from "../../../support/keywords.js";
import { dirname } from "../../../support/paths.js";
import { splitList } from "../../../support/values.js";
import { environmentPath } from "../../commands/packages/search-path.js";
import { type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { flatten, isTrue, setAll, truth } from "../authoring.js";
import { checkVersion, handleStandardArgs } from "../utilities/standard-args.js";
import { ask, find, importTarget, preferringStatic, resultOf, versionParts } from "./finding.js";
import { findPython, type PythonInstallation, versionedNames } from "./python-installation.js";

function locate(cmake: Interpreter, name: Bytes, majors: readonly Bytes[]): PythonInstallation | undefined {
  const setting = (suffix: Bytes): Bytes => cmake.variables.text(`${name}_${suffix}`);
  const environments = setting("FIND_VIRTUALENV") === "STANDARD" ? [] : ["VIRTUAL_ENV", "CONDA_PREFIX"];
  const programs = majors.flatMap((major) => {
    const order = setting("FIND_UNVERSIONED_NAMES");
    const plain = [`python${major}`, "python"];
    return order === "FIRST"
      ? [...plain, ...versionedNames(major)]
      : [...versionedNames(major), ...(order === "NEVER" ? [] : plain)];
  });
  const hints = [
    ...splitList(setting("ROOT_DIR")),
    ...[`${name}_ROOT_DIR`, ...environments].flatMap((variable) => environmentPath(cmake, variable)),
  ];
  return findPython(cmake, {
    name,
    variable: `${name}_EXECUTABLE`,
    programs: unique(programs),
    hints,
    byLocation: hints.length > 0 || (setting("FIND_STRATEGY") || (cmake.isNew(94) ? "LOCATION" : "")) === "LOCATION",
    accepts: (version) => majors.includes(version.charAt(0)) && checkVersion(cmake, name, version, true).ok,
  });
}

function defineInterpreter(cmake: Interpreter, name: Bytes, python: PythonInstallation): void {
  setAll(cmake, {
    [`${name}_EXECUTABLE`]: python.program,
    [`${name}_INTERPRETER`]: python.program,
    [`${name}_INTERPRETER_ID`]: python.implementation,
    [`${name}_STDLIB`]: python.stdlib,
    [`${name}_STDARCH`]: python.stdarch,
    [`${name}_SITELIB`]: python.sitelib,
    [`${name}_SITEARCH`]: python.sitearch,
  });
  importTarget(cmake, `${name}::Interpreter`, "EXECUTABLE", { IMPORTED_LOCATION: python.program });
}

/** Says which of the Development components are there. */
function defineDevelopment(cmake: Interpreter, name: Bytes, python: PythonInstallation, embeds: boolean): Bytes[] {
  const first = (variable: Bytes, folders: Bytes, work: () => Bytes | undefined): Bytes | undefined =>
    resultOf(cmake, variable) ??
    cmake.variables.withValues({ CMAKE_INCLUDE_PATH: folders, CMAKE_LIBRARY_PATH: folders }, work);
  const include = first(`${name}_INCLUDE_DIR`, python.include, () =>
    find(cmake, "path", `_${name}_INCLUDE_DIR`, ["Python.h"]),
  );
  if (include === undefined) return [];
  cmake.variables.set(`${name}_INCLUDE_DIRS`, include);
  const undefinedAllowed = isTrue(cmake, "APPLE") ? "LINKER:-undefined,dynamic_lookup" : undefined;
  for (const target of ["Module", "SABIModule"]) {
    importTarget(cmake, `${name}::${target}`, "INTERFACE", {
      INTERFACE_INCLUDE_DIRECTORIES: include,
      INTERFACE_LINK_OPTIONS: undefinedAllowed,
    });
  }
  const forModules = ["Development.Module", "Development.SABIModule"];
  if (!embeds) return forModules;
  const library = first(`${name}_LIBRARY`, python.libraryFolders, () =>
    preferringStatic(cmake, isTrue(cmake, `${name}_USE_STATIC_LIBS`), () =>
      find(cmake, "library", `_${name}_LIBRARY_RELEASE`, [python.libraryName]),
    ),
  );
  if (library === undefined) return forModules;
  setAll(cmake, {
    [`${name}_LIBRARIES`]: library,
    [`${name}_LIBRARY_RELEASE`]: library,
    [`${name}_LIBRARY_DIRS`]: dirname(library),
    [`${name}_RUNTIME_LIBRARY_DIRS`]: dirname(library),
  });
  const isStatic = library.endsWith(".a");
  importTarget(cmake, `${name}::Python`, isStatic ? "STATIC" : "SHARED", {
    IMPORTED_LOCATION: library,
    INTERFACE_INCLUDE_DIRECTORIES: include,
    INTERFACE_LINK_LIBRARIES: isStatic ? [...cmake.variables.list("CMAKE_DL_LIBS"), "m"] : [],
  });
  return [...forModules, "Development.Embed", "Development"];
}

function defineNumPy(cmake: Interpreter, name: Bytes, python: PythonInstallation): Bytes[] {
  const script = "import numpy\nprint(numpy.get_include())\nprint(numpy.__version__)";
  const [include, version] = ask(cmake, "python", [python.program, "-c", script])?.split("\n") ?? [];
  if (include === undefined) return [];
  setAll(cmake, { [`${name}_NumPy_INCLUDE_DIRS`]: include, [`${name}_NumPy_VERSION`]: version });
  importTarget(cmake, `${name}::NumPy`, "INTERFACE", {
    INTERFACE_INCLUDE_DIRECTORIES: include,
    INTERFACE_LINK_LIBRARIES: `${name}::Module`,
  });
  return ["NumPy"];
}

/** Defines what was asked for, and says which components are there. */
function defineComponents(
  cmake: Interpreter,
  name: Bytes,
  python: PythonInstallation,
  asked: readonly Bytes[],
): Bytes[] {
  const wants = (pattern: RegExp): boolean => asked.some((component) => pattern.test(component));
  setAll(cmake, { [`${name}_VERSION`]: python.version, ...versionParts(`${name}_VERSION`, python.version) });
  setAll(cmake, { [`${name}_SOABI`]: python.soabi, [`${name}_SOSABI`]: "abi3" });
  if (wants(/^(Interpreter|NumPy)$/)) defineInterpreter(cmake, name, python);
  return [
    ...(wants(/^(Interpreter|NumPy)$/) ? ["Interpreter"] : []),
    ...(wants(/^(Development|NumPy)/) ? defineDevelopment(cmake, name, python, wants(/^Development(\.Embed)?$/)) : []),
    ...(wants(/^NumPy$/) ? defineNumPy(cmake, name, python) : []),
  ];
}

const ADD_LIBRARY_KEYWORDS = {
  STATIC: "flag",
  SHARED: "flag",
  MODULE: "flag",
  WITH_SOABI: "flag",
  USE_SABI: "value",
} as const;

function addLibraryCommand(name: Bytes): Command {
  return {
    name: `${name.toLowerCase()}_add_library`,
    keywords: ADD_LIBRARY_KEYWORDS,
    run(call, cmake) {
      const [target, ...args] = expectArguments(call, 1);
      const options = parseKeywords(ADD_LIBRARY_KEYWORDS, flatten(args));
      const type = options.STATIC ? "STATIC" : options.SHARED ? "SHARED" : "MODULE";
      cmake.call("add_library", target, type, ...options.rest);
      cmake.call("target_link_libraries", target, "PRIVATE", `${name}::${type === "MODULE" ? "Module" : "Python"}`);
      if (type !== "MODULE") return;
      cmake.call("set_property", "TARGET", target, "PROPERTY", "PREFIX", "");
      const abi = cmake.variables.text(options.USE_SABI ? `${name}_SOSABI` : `${name}_SOABI`);
      if (options.WITH_SOABI && abi !== "")
        cmake.call("set_property", "TARGET", target, "PROPERTY", "SUFFIX", `.${abi}.so`);
      if (!options.USE_SABI) return;
      const minor = Number(options.USE_SABI.split(".")[1] ?? 2)
        .toString(16)
        .padStart(2, "0");
      cmake.call("target_compile_definitions", target, "PRIVATE", `Py_LIMITED_API=0x03${minor}0000`);
    },
  };
}

function pythonModule(name: string, majors: readonly Bytes[]): Module {
  return {
    name: `Find${name}`,
    includes: ["FindPackageHandleStandardArgs"],
    commands: [addLibraryCommand(name)],
    run(cmake) {
      const listed = cmake.variables.list(`${name}_FIND_COMPONENTS`);
      const asked = listed.length > 0 ? listed : ["Interpreter"];
      const python = locate(cmake, name, majors);
      const present = python ? defineComponents(cmake, name, python, asked) : [];
      for (const component of unique([...asked, ...present]))
        cmake.variables.set(`${name}_${component}_FOUND`, truth(present.includes(component)));
      const needsInterpreter = listed.length === 0 || isTrue(cmake, `${name}_FIND_REQUIRED_Interpreter`);
      handleStandardArgs(cmake, name, {
        requiredVariables: needsInterpreter ? [`${name}_EXECUTABLE`, `${name}_Interpreter_FOUND`] : [],
        versionVariable: `${name}_VERSION`,
        handleVersionRange: true,
        handleComponents: true,
      });
    },
  };
}

const pythonInterp: Module = {
  name: "FindPythonInterp",
  run(cmake) {
    const { variables } = cmake;
    const [major, minor] = variables.text("PythonInterp_FIND_VERSION").split(".");
    const closest = major ? [...(minor ? [`python${major}.${minor}`] : []), `python${major}`] : [];
    const additional = variables.list("Python_ADDITIONAL_VERSIONS").map((version) => `python${version}`);
    const programs = [...closest, "python", ...additional, ...(major ? [major] : ["3", "2"]).flatMap(versionedNames)];
    const python = findPython(cmake, {
      name: "PythonInterp",
      variable: "PYTHON_EXECUTABLE",
      programs,
      hints: [],
      byLocation: false,
      accepts: () => true,
    });
    variables
      .setCache("PYTHON_EXECUTABLE", python?.program ?? "PYTHON_EXECUTABLE-NOTFOUND", "FILEPATH")
      .properties.set("ADVANCED", "1");
    if (python)
      setAll(cmake, { PYTHON_VERSION_STRING: python.version, ...versionParts("PYTHON_VERSION", python.version) });
    handleStandardArgs(cmake, "PythonInterp", {
      requiredVariables: ["PYTHON_EXECUTABLE"],
      versionVariable: "PYTHON_VERSION_STRING",
    });
  },
};

export const PYTHON_MODULES: readonly Module[] = [
  pythonModule("Python", ["3", "2"]),
  pythonModule("Python2", ["2"]),
  pythonModule("Python3", ["3"]),
  pythonInterp,
];
