// Modules of a few lines, most of them older spellings of what is built in today.
import { expectArguments, type Module } from "../../core/command.js";
import { flatten } from "../authoring.js";

const addFileDependencies: Module = {
  name: "AddFileDependencies",
  commands: [
    {
      name: "add_file_dependencies",
      run(call, cmake) {
        const [source, ...files] = expectArguments(call, 1);
        cmake.call("set_property", "SOURCE", source, "APPEND", "PROPERTY", "OBJECT_DEPENDS", ...flatten(files));
      },
    },
  ],
};

const processorCount: Module = {
  name: "ProcessorCount",
  commands: [
    {
      name: "processorcount",
      run(call, cmake) {
        const [result] = expectArguments(call, 1);
        cmake.call("cmake_host_system_information", "RESULT", result, "QUERY", "NUMBER_OF_LOGICAL_CORES");
      },
    },
  ],
};

export const SMALL_MODULES: readonly Module[] = [addFileDependencies, { name: "CMakeParseArguments" }, processorCount];
