// Small modules that find modules and package configuration files call on.
import type { Bytes } from "../../../support/bytes.js";
import { expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { flatten, isTrue, setAll } from "../authoring.js";

export const findDependencyMacro: Module = {
  name: "CMakeFindDependencyMacro",
  commands: [
    {
      name: "find_dependency",
      run(call, cmake) {
        const [dependency, ...rest] = expectArguments(call, 1);
        const name = cmake.variables.text("CMAKE_FIND_PACKAGE_NAME");
        const forwarded = [
          ...(isTrue(cmake, `${name}_FIND_QUIETLY`) ? ["QUIET"] : []),
          ...(isTrue(cmake, `${name}_FIND_REQUIRED`) ? ["REQUIRED"] : []),
        ];
        cmake.call("find_package", dependency, ...flatten(rest), ...forwarded);
        if (isTrue(cmake, `${dependency}_FOUND`)) return;
        setAll(cmake, {
          [`${name}_NOT_FOUND_MESSAGE`]: `${name} needs ${dependency}, which was not found`,
          [`${name}_FOUND`]: "False",
        });
        cmake.jump = { kind: "return", propagate: [] };
      },
    },
  ],
};

/** Sets <base>_LIBRARY and <base>_LIBRARIES from the _RELEASE and _DEBUG entries. */
export function selectConfigurations(cmake: Interpreter, base: Bytes): void {
  const { variables } = cmake;
  const [release, debug] = ["RELEASE", "DEBUG"].map((config) => {
    const name = `${base}_LIBRARY_${config}`;
    if (isTrue(cmake, name)) return variables.list(name);
    if (!variables.cache.has(name)) variables.setCache(name, `${name}-NOTFOUND`, "FILEPATH", "Path to a library.");
    return undefined;
  });
  const differ = release && debug && release.join() !== debug.join() && isTrue(cmake, "CMAKE_BUILD_TYPE");
  const chosen = differ
    ? [...release.flatMap((file) => ["optimized", file]), ...debug.flatMap((file) => ["debug", file])]
    : (release ?? debug);
  const value = chosen?.join(";") ?? `${base}_LIBRARY-NOTFOUND`;
  setAll(cmake, { [`${base}_LIBRARY`]: value, [`${base}_LIBRARIES`]: value });
  if (chosen) variables.set(`${base}_FOUND`, "TRUE");
}

export const selectLibraryConfigurations: Module = {
  name: "SelectLibraryConfigurations",
  commands: [
    {
      name: "select_library_configurations",
      run: (call, cmake) => selectConfigurations(cmake, expectArguments(call, 1)[0]),
    },
  ],
};
