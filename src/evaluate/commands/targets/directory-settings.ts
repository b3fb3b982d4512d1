// Commands that set flags and folders for the targets of a directory.
import type { Properties } from "../../../model/properties.js";
import { SOURCE_EXTENSIONS } from "../../../model/sources.js";
import { type Bytes, compareBytes, trim } from "../../../support/bytes.js";
import { extension, isAbsolute } from "../../../support/paths.js";
import { isOff, splitList } from "../../../support/values.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

/** A folder as the directory commands store it: absolute, unless a generator expression starts it. */
function folderEntry(base: Bytes, folder: Bytes): Bytes {
  const tidy = folder
    .replaceAll("\\", "/")
    .replace(/(?<=.)\/\/+/g, "/")
    .replace(/(?<=.)\/$/, "");
  return isAbsolute(tidy) || tidy.startsWith("$<") ? tidy : `${base}/${tidy}`;
}

/** Takes a leading BEFORE or AFTER, which overrides the variable. */
function readPlacement(call: Call, cmake: Interpreter, variable: Bytes): { before: boolean; args: readonly Bytes[] } {
  const [first] = call.args;
  if (first === "BEFORE" || first === "AFTER") return { before: first === "BEFORE", args: call.args.slice(1) };
  return { before: cmake.variables.isOn(variable), args: call.args };
}

function insert(call: Call, properties: Properties, name: Bytes, items: readonly Bytes[], before: boolean): void {
  properties[before ? "prepend" : "append"](name, items.join(";"), call.origin);
}

const includeDirectories: Command = {
  name: "include_directories",
  needsProject: true,
  keywords: { AFTER: "flag", BEFORE: "flag", SYSTEM: "flag" },
  run(call, cmake) {
    const { directory } = cmake;
    const { before, args } = readPlacement(call, cmake, "CMAKE_INCLUDE_DIRECTORIES_BEFORE");
    const owners = [directory, ...directory.targets];
    const folders: Bytes[] = [];
    let isSystem = false;
    for (const arg of args) {
      if (arg === "") badArguments(call, "an include folder cannot be empty");
      isSystem ||= arg === "SYSTEM";
      // One argument may hold several lines, as the output of a program does.
      for (const line of arg === "SYSTEM" ? [] : arg.split("\n").map(trim)) {
        if (line === "") continue;
        const folder = isOff(line) ? line : folderEntry(directory.sourceFolder, line);
        folders.push(folder);
        if (isSystem) for (const owner of owners) owner.systemIncludes.add(folder);
      }
    }
    if (before) folders.reverse();
    for (const owner of owners) insert(call, owner.properties, "INCLUDE_DIRECTORIES", folders, before);
  },
};

const linkDirectories: Command = {
  name: "link_directories",
  needsProject: true,
  keywords: { AFTER: "flag", BEFORE: "flag" },
  run(call, cmake) {
    const { directory } = cmake;
    const { before, args } = readPlacement(call, cmake, "CMAKE_LINK_DIRECTORIES_BEFORE");
    const folders = args.map((folder) => (cmake.isNew(15) ? folderEntry(directory.sourceFolder, folder) : folder));
    insert(call, directory.properties, "LINK_DIRECTORIES", folders, before);
  },
};

function appendsTo(name: string, property: Bytes): Command {
  return {
    name,
    needsProject: true,
    run(call, { directory }) {
      for (const arg of call.args) directory.properties.append(property, arg, call.origin);
    },
  };
}

/** The definition that an argument of add_definitions makes, unless it has to stay a piece of the command line. */
function definitionIn(cmake: Interpreter, flag: Bytes): Bytes | undefined {
  const pattern = cmake.isNew(5) ? /^[-/]D[A-Za-z_]\w*(=[^]*)?$/ : /^[-/]D[A-Za-z_]\w*(=[\w.]+)?$/;
  return pattern.test(flag) ? flag.slice(2) : undefined;
}

const addDefinitions: Command = {
  name: "add_definitions",
  needsProject: true,
  run({ args, origin }, cmake) {
    for (const value of args.filter((arg) => arg !== "")) {
      const definition = definitionIn(cmake, value);
      cmake.directory.definitions.push({ value, origin, isFlag: definition === undefined });
      if (definition !== undefined) cmake.directory.properties.append("COMPILE_DEFINITIONS", definition, origin);
    }
  },
};

const removeDefinitions: Command = {
  name: "remove_definitions",
  needsProject: true,
  run(call, cmake) {
    const { definitions, properties } = cmake.directory;
    for (const flag of call.args.filter((arg) => arg !== "")) {
      const definition = definitionIn(cmake, flag);
      for (const entry of definitions.splice(0)) {
        const value = entry.isFlag && definition !== undefined ? entry.value : withoutWord(entry.value, flag);
        if (value !== "") definitions.push({ ...entry, value });
      }
      if (definition === undefined || !properties.has("COMPILE_DEFINITIONS")) continue;
      const entries = properties.entries("COMPILE_DEFINITIONS");
      properties.set("COMPILE_DEFINITIONS", "", call.origin);
      for (const { value, origin } of entries) {
        const kept = splitList(value).filter((item) => item !== definition);
        properties.append("COMPILE_DEFINITIONS", kept.join(";"), origin);
      }
    }
  },
};

function withoutWord(text: Bytes, word: Bytes): Bytes {
  return trim(` ${text} `.replaceAll(` ${word} `, " "));
}

const includeRegularExpression: Command = {
  name: "include_regular_expression",
  needsProject: true,
  run(call, { directory }) {
    // It steers only CMake's own scanner. Here the compiler reports the headers.
    directory.properties.set("INCLUDE_REGULAR_EXPRESSION", expectArguments(call, 1, 2)[0], call.origin);
  },
};

const auxSourceDirectory: Command = {
  name: "aux_source_directory",
  needsProject: true,
  run(call, cmake) {
    const [folder, variable] = expectArguments(call, 2, 2);
    const found = (cmake.host.readDirectory(cmake.sourcePath(folder)) ?? [])
      .filter((name) => name.lastIndexOf(".") > 0 && SOURCE_EXTENSIONS.includes(extension(name).slice(1)))
      .map((name) => `${folder}/${name}`)
      .sort(compareBytes);
    const earlier = cmake.variables.text(variable);
    cmake.variables.set(variable, [...(earlier === "" ? [] : [earlier]), ...found].join(";"));
  },
};

/** Groups are folders in an IDE's tree; no build depends on them. */
const sourceGroup: Command = {
  name: "source_group",
  needsProject: true,
  keywords: { TREE: "value", PREFIX: "value", FILES: "list", REGULAR_EXPRESSION: "value" },
  run: (call) => void expectArguments(call, 1),
};

export const DIRECTORY_COMMANDS: readonly Command[] = [
  includeDirectories,
  linkDirectories,
  appendsTo("add_compile_definitions", "COMPILE_DEFINITIONS"),
  appendsTo("add_compile_options", "COMPILE_OPTIONS"),
  appendsTo("add_link_options", "LINK_OPTIONS"),
  addDefinitions,
  removeDefinitions,
  includeRegularExpression,
  auxSourceDirectory,
  sourceGroup,
];
