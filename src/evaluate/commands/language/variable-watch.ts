import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { callStack } from "../../../support/source.js";
import { badArguments, type Command, expectArguments } from "../../core/command.js";

export const variableWatch: Command = {
  name: "variable_watch",
  run(call, cmake) {
    const [watched, command] = expectArguments(call, 1);
    if (watched === "CMAKE_CURRENT_LIST_FILE") badArguments(call, `${watched} cannot be watched`, watched);
    let reporting = false;
    const report = (name: Bytes, access: string, value: Bytes = ""): void => {
      if (name !== watched || reporting) return;
      reporting = true;
      const files = unique(callStack(cmake.origin).map(({ range }) => range.file.path)).reverse();
      // A script's stack starts with the folder's listfile, of which it has none.
      if (cmake.mode === "script") files.unshift("");
      try {
        if (command)
          cmake.call(command, name, access, value, cmake.variables.text("CMAKE_CURRENT_LIST_FILE"), files.join(";"));
        else cmake.note("variable-watch", `${name}: ${access}, with the value "${value}"`);
      } finally {
        reporting = false;
      }
    };
    cmake.variables.observers.push({
      read: (name, value) => report(name, value === undefined ? "UNKNOWN_READ_ACCESS" : "READ_ACCESS", value),
      write: (name, value) => report(name, value === undefined ? "REMOVED_ACCESS" : "MODIFIED_ACCESS", value),
    });
  },
};
