import type { Slot } from "../../../model/model.js";
import { OUTSIDE } from "../../../model/outside.js";
import { type Bytes, lowerCase, upperCase } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { isDirectory, isFile } from "../../../support/host.js";
import { parseKeywords } from "../../../support/keywords.js";
import { absolute } from "../../../support/paths.js";
import {
  badArguments,
  type Call,
  type Command,
  expectArguments,
  expectOneOf,
  type Module,
} from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { declareAdvanced, flatten, isTrue, setAll } from "../authoring.js";
import { detailKeywords, Details } from "./details.js";
import { namesDownload, vendor } from "./vendoring.js";

interface Content {
  readonly name: Bytes;
  readonly args: readonly Bytes[];
  readonly details: Details;
  /** What find_package is to be tried with, as was in force at the declaration. */
  readonly findArguments?: readonly Bytes[];
}

interface Folders {
  readonly SOURCE_DIR?: Bytes;
  readonly BINARY_DIR?: Bytes;
}

/** By lower-case name. `providing` holds those that a dependency provider is working on. */
const CONTENTS: Slot<{ declared: Map<Bytes, Content>; populated: Map<Bytes, Folders>; providing: Set<Bytes> }> = {
  create: () => ({ declared: new Map(), populated: new Map(), providing: new Set() }),
};

function declaredContent(cmake: Interpreter, call: Call, name: Bytes): Content {
  return (
    cmake.model.state(CONTENTS).declared.get(lowerCase(name)) ??
    badArguments(call, `${name} has not been declared`, name)
  );
}

function publish(cmake: Interpreter, name: Bytes): void {
  const key = lowerCase(name);
  const folders = cmake.model.state(CONTENTS).populated.get(key);
  setAll(cmake, {
    [`${key}_SOURCE_DIR`]: folders?.SOURCE_DIR,
    [`${key}_BINARY_DIR`]: folders?.BINARY_DIR,
    [`${key}_POPULATED`]: folders && "True",
  });
}

function givenSourceFolder(cmake: Interpreter, name: Bytes): Bytes | undefined {
  const variable = `FETCHCONTENT_SOURCE_DIR_${upperCase(name)}`;
  const given = cmake.variables.text(variable);
  if (given === "") return undefined;
  const folder = cmake.sourcePath(given);
  if (!isDirectory(cmake.host, folder)) fail("missing-directory", `${variable} names ${given}, which is not a folder`);
  cmake.model.state(OUTSIDE).pointedAt.add(folder);
  return folder;
}

function obtain(cmake: Interpreter, { name, details }: Content, base: Bytes): Required<Folders> {
  const folder = (keyword: string, suffix: Bytes): Bytes =>
    cmake.binaryPath(details.value(keyword) ?? `${base}/${lowerCase(name)}-${suffix}`);
  const expected = folder("SOURCE_DIR", "src");
  const isAtHand =
    !namesDownload(details) || (isTrue(cmake, "FETCHCONTENT_FULLY_DISCONNECTED") && isDirectory(cmake.host, expected));
  const SOURCE_DIR = givenSourceFolder(cmake, name) ?? (isAtHand ? expected : vendor(cmake, name, details));
  if (!isDirectory(cmake.host, SOURCE_DIR)) {
    fail("missing-directory", `${name} has no sources`, {
      help: "declare it with URL, GIT_REPOSITORY, or a SOURCE_DIR that exists",
    });
  }
  return { SOURCE_DIR, BINARY_DIR: folder("BINARY_DIR", "build") };
}

function populate(cmake: Interpreter, content: Content): Required<Folders> {
  const folders = obtain(cmake, content, cmake.variables.text("FETCHCONTENT_BASE_DIR"));
  cmake.model.state(CONTENTS).populated.set(lowerCase(content.name), folders);
  publish(cmake, content.name);
  return folders;
}

/** Makes find_package(name) take this content, whatever version it asks for. */
function redirectFindPackage(cmake: Interpreter, name: Bytes): void {
  const folder = cmake.variables.text("CMAKE_FIND_PACKAGE_REDIRECTS_DIR");
  const key = lowerCase(name);
  const offer = (own: Bytes, other: Bytes, text: Bytes): void => {
    if (![own, other].some((file) => isFile(cmake.host, `${folder}/${file}`)))
      cmake.host.writeFile(`${folder}/${own}`, text);
  };
  const extras = [`${key}-extra.cmake`, `${name}Extra.cmake`].map(
    (file) => `include("\${CMAKE_CURRENT_LIST_DIR}/${file}" OPTIONAL)\n`,
  );
  // CMake looks for the other spelling first, so a file that the project writes later under that name wins.
  offer(`${key}-config.cmake`, `${name}Config.cmake`, `FetchContent_MakeAvailable("${name}")\n${extras.join("")}`);
  offer(
    `${key}-config-version.cmake`,
    `${name}ConfigVersion.cmake`,
    "set(PACKAGE_VERSION_COMPATIBLE TRUE)\nset(PACKAGE_VERSION_EXACT TRUE)\n",
  );
}

function askProvider(cmake: Interpreter, { name, args }: Content): boolean {
  const { providing, populated } = cmake.model.state(CONTENTS);
  const provider = cmake.model.properties.get("__dependency_provider FETCHCONTENT_MAKEAVAILABLE_SERIAL");
  const key = lowerCase(name);
  if (!provider || providing.has(key)) return false;
  const base = `${cmake.variables.text("FETCHCONTENT_BASE_DIR")}/${key}`;
  providing.add(key);
  cmake.call(
    provider,
    "FETCHCONTENT_MAKEAVAILABLE_SERIAL",
    name,
    "SOURCE_DIR",
    `${base}-src`,
    "BINARY_DIR",
    `${base}-build`,
    ...args,
  );
  providing.delete(key);
  return populated.has(key);
}

function findArgumentsOf(cmake: Interpreter, call: Call, details: Details): Bytes[] | undefined {
  const written = upperCase(cmake.variables.text("FETCHCONTENT_TRY_FIND_PACKAGE_MODE")) || "OPT_IN";
  const mode = expectOneOf(call, written, ["OPT_IN", "ALWAYS", "NEVER"]);
  const tries =
    mode === "ALWAYS" ? !details.has("OVERRIDE_FIND_PACKAGE") : mode === "OPT_IN" && details.has("FIND_PACKAGE_ARGS");
  const scope = cmake.variables.isOn("CMAKE_FIND_PACKAGE_TARGETS_GLOBAL") ? ["GLOBAL"] : [];
  return tries ? [...details.list("FIND_PACKAGE_ARGS"), "QUIET", "BYPASS_PROVIDER", ...scope] : undefined;
}

function findInstalled(cmake: Interpreter, { name, findArguments }: Content): boolean {
  if (!findArguments) return false;
  cmake.call("find_package", name, ...findArguments);
  if (isTrue(cmake, `${name}_FOUND`)) cmake.model.state(CONTENTS).populated.set(lowerCase(name), {});
  return isTrue(cmake, `${name}_FOUND`);
}

function makeAvailable(cmake: Interpreter, content: Content): void {
  const { name, details } = content;
  const earlier = cmake.model.state(CONTENTS).populated.get(lowerCase(name));
  // An installed package is found again, because its variables and targets may be out of scope here.
  if (earlier && earlier.SOURCE_DIR === undefined) findInstalled(cmake, content);
  if (earlier) return;
  if (givenSourceFolder(cmake, name) === undefined && (askProvider(cmake, content) || findInstalled(cmake, content)))
    return;
  const { SOURCE_DIR, BINARY_DIR } = populate(cmake, content);
  if (content.findArguments) redirectFindPackage(cmake, name);
  const project = absolute(SOURCE_DIR, details.value("SOURCE_SUBDIR") ?? ".");
  if (cmake.mode === "script" || !isFile(cmake.host, `${project}/CMakeLists.txt`)) return;
  cmake.call(
    "add_subdirectory",
    project,
    BINARY_DIR,
    ...["EXCLUDE_FROM_ALL", "SYSTEM"].filter((keyword) => details.isOn(keyword)),
  );
}

const declare: Command = {
  name: "fetchcontent_declare",
  get keywords() {
    return detailKeywords();
  },
  run(call, cmake) {
    const [name, ...args] = expectArguments(call, 1);
    const details = new Details(args);
    if (details.has("OVERRIDE_FIND_PACKAGE") && details.has("FIND_PACKAGE_ARGS")) {
      badArguments(call, "OVERRIDE_FIND_PACKAGE and FIND_PACKAGE_ARGS exclude each other", "FIND_PACKAGE_ARGS");
    }
    const { declared } = cmake.model.state(CONTENTS);
    if (declared.has(lowerCase(name))) return;
    declared.set(lowerCase(name), { name, args, details, findArguments: findArgumentsOf(cmake, call, details) });
    if (details.has("OVERRIDE_FIND_PACKAGE")) redirectFindPackage(cmake, name);
  },
};

const makeAvailableCommand: Command = {
  name: "fetchcontent_makeavailable",
  run(call, cmake) {
    for (const name of flatten(call.args)) {
      makeAvailable(cmake, declaredContent(cmake, call, name));
      publish(cmake, name);
    }
  },
};

const populateCommand: Command = {
  name: "fetchcontent_populate",
  run(call, cmake) {
    const [name, ...args] = expectArguments(call, 1);
    const key = lowerCase(name);
    if (args.length > 0) {
      const { SOURCE_DIR, BINARY_DIR } = obtain(cmake, { name, args, details: new Details(args) }, ".");
      return setAll(cmake, { [`${key}_SOURCE_DIR`]: SOURCE_DIR, [`${key}_BINARY_DIR`]: BINARY_DIR });
    }
    if (cmake.model.state(CONTENTS).populated.has(key)) badArguments(call, `${name} is already populated`, name);
    populate(cmake, declaredContent(cmake, call, name));
  },
};

const FOLDER_KEYWORDS = { SOURCE_DIR: "value", BINARY_DIR: "value" } as const;
const PROPERTY_KEYWORDS = { ...FOLDER_KEYWORDS, POPULATED: "value" } as const;

const getProperties: Command = {
  name: "fetchcontent_getproperties",
  keywords: PROPERTY_KEYWORDS,
  run(call, cmake) {
    const [name, ...args] = expectArguments(call, 1);
    const { SOURCE_DIR, BINARY_DIR, POPULATED } = parseKeywords(PROPERTY_KEYWORDS, args);
    const folders = cmake.model.state(CONTENTS).populated.get(lowerCase(name));
    if (POPULATED) cmake.variables.set(POPULATED, folders ? "True" : "False");
    if (!folders) return;
    if (args.length === 0) publish(cmake, name);
    if (SOURCE_DIR) cmake.variables.set(SOURCE_DIR, folders.SOURCE_DIR);
    if (BINARY_DIR) cmake.variables.set(BINARY_DIR, folders.BINARY_DIR);
  },
};

const setPopulated: Command = {
  name: "fetchcontent_setpopulated",
  keywords: FOLDER_KEYWORDS,
  run(call, cmake) {
    const [name, ...args] = expectArguments(call, 1);
    cmake.model.state(CONTENTS).populated.set(lowerCase(name), parseKeywords(FOLDER_KEYWORDS, args));
  },
};

export const fetchContent: Module = {
  name: "FetchContent",
  commands: [declare, makeAvailableCommand, populateCommand, getProperties, setPopulated],
  run(cmake) {
    declareAdvanced(
      cmake,
      "FETCHCONTENT_BASE_DIR",
      `${cmake.model.root.binaryFolder}/_deps`,
      "PATH",
      "Where fetched content is built",
    );
  },
};
