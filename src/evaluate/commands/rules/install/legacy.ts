// The commands that install() replaced. Their folder is below the prefix even when it starts with a slash.
import type { Bytes } from "../../../../support/bytes.js";
import { parseKeywords } from "../../../../support/keywords.js";
import { extension } from "../../../../support/paths.js";
import { compileRegex } from "../../../../support/regex/compile.js";
import { type Command, expectArguments } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";

export const installFilesCommand: Command = {
  name: "install_files",
  needsProject: true,
  keywords: { FILES: "list" },
  run(call, cmake) {
    const [folder, first, ...names] = expectArguments(call, 2);
    const withExtension = (name: Bytes): Bytes => name.slice(0, name.length - extension(name).length) + first;
    const files = first === "FILES" ? names : names.length > 0 ? names.map(withExtension) : matching(cmake, first);
    installFound(cmake, "FILES", files, folder);
  },
};

export const installProgramsCommand: Command = {
  name: "install_programs",
  needsProject: true,
  keywords: { FILES: "list" },
  run(call, cmake) {
    const [folder, first, ...names] = expectArguments(call, 2);
    const files = first === "FILES" ? names : names.length > 0 ? [first, ...names] : matching(cmake, first);
    installFound(cmake, "PROGRAMS", files, folder);
  },
};

export const installTargetsCommand: Command = {
  name: "install_targets",
  needsProject: true,
  keywords: { RUNTIME_DIRECTORY: "value" },
  run(call, cmake) {
    const [folder, ...rest] = expectArguments(call, 2);
    const targets = parseKeywords({ RUNTIME_DIRECTORY: "value" }, rest).rest;
    cmake.call("install", "TARGETS", ...targets, "DESTINATION", belowPrefix(folder));
  },
};

function belowPrefix(folder: Bytes): Bytes {
  return folder.slice(1) || ".";
}

function matching(cmake: Interpreter, pattern: Bytes): Bytes[] {
  return (cmake.host.readDirectory(cmake.directory.sourceFolder) ?? []).filter((name) =>
    compileRegex(pattern).test(name),
  );
}

/** A file is taken from the binary folder unless only the source folder has it. */
function installFound(cmake: Interpreter, form: Bytes, names: readonly Bytes[], folder: Bytes): void {
  const paths = names.map((name) => {
    if (name.startsWith("$<")) return name;
    const candidates = [cmake.binaryPath(name), cmake.sourcePath(name)];
    return candidates.find((path) => cmake.host.status(path)) ?? cmake.binaryPath(name);
  });
  cmake.call("install", form, ...paths, "DESTINATION", belowPrefix(folder));
}
