import { expectArguments, type Module } from "../../core/command.js";
import { allHold } from "../authoring.js";

export const dependentOption: Module = {
  name: "CMakeDependentOption",
  commands: [
    {
      name: "cmake_dependent_option",
      run(call, cmake) {
        const [name, help, value, conditions, otherwise] = expectArguments(call, 5);
        const { variables } = cmake;
        if (allHold(cmake, conditions, cmake.isNew(127))) {
          // A normal variable of that name wins, whatever CMP0077 says in the project.
          if (variables.getNormal(name) === undefined) cmake.call("option", name, help, value);
          if (cmake.mode === "project") variables.setCache(name, variables.text(name), "BOOL", help);
          return;
        }
        const chosen = variables.get(name);
        if (chosen !== undefined && cmake.mode === "project") variables.setCache(name, chosen, "INTERNAL", help);
        variables.set(name, otherwise);
      },
    },
  ],
};
