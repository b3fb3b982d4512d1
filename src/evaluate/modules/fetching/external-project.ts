// ExternalProject: another project's own build, run as a chain of custom commands.
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { isDirectory } from "../../../support/host.js";
import { absolute } from "../../../support/paths.js";
import { badArguments, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { flatten } from "../authoring.js";
import { detailKeywords, Details } from "./details.js";
import { namesDownload, vendor } from "./vendoring.js";

type Folders = Readonly<
  Record<
    "PREFIX" | "SOURCE_DIR" | "BINARY_DIR" | "INSTALL_DIR" | "STAMP_DIR" | "TMP_DIR" | "DOWNLOAD_DIR" | "SOURCE_SUBDIR",
    Bytes
  >
>;

interface Step {
  readonly name: string;
  readonly folder: Bytes;
  readonly lines: readonly Bytes[][];
}

function foldersOf(cmake: Interpreter, name: Bytes, details: Details): Folders {
  const given = (keyword: string, usual: Bytes): Bytes => cmake.binaryPath(details.value(keyword) ?? usual);
  const PREFIX = given("PREFIX", cmake.directory.properties.get("EP_PREFIX") ?? `${name}-prefix`);
  const SOURCE_DIR = given("SOURCE_DIR", `${PREFIX}/src/${name}`);
  const SOURCE_SUBDIR = details
    .list("SOURCE_SUBDIR")
    .map((folder) => `/${folder}`)
    .join("");
  return {
    PREFIX,
    SOURCE_DIR,
    SOURCE_SUBDIR,
    BINARY_DIR: details.isOn("BUILD_IN_SOURCE")
      ? SOURCE_DIR + SOURCE_SUBDIR
      : given("BINARY_DIR", `${PREFIX}/src/${name}-build`),
    INSTALL_DIR: given("INSTALL_DIR", PREFIX),
    STAMP_DIR: given("STAMP_DIR", `${PREFIX}/src/${name}-stamp`),
    TMP_DIR: given("TMP_DIR", `${PREFIX}/tmp`),
    DOWNLOAD_DIR: given("DOWNLOAD_DIR", `${PREFIX}/src`),
  };
}

/** Fetched sources are copied into the build tree, where their build may do with them as it likes. */
function sourceSteps(cmake: Interpreter, name: Bytes, details: Details, folders: Folders): Step[] {
  const { SOURCE_DIR, BINARY_DIR, INSTALL_DIR, STAMP_DIR, TMP_DIR } = folders;
  const top = cmake.model.root.binaryFolder;
  const prepare = ["mkdir", "-p", SOURCE_DIR, BINARY_DIR, INSTALL_DIR, STAMP_DIR, TMP_DIR];
  if (namesDownload(details))
    return [
      {
        name: "download",
        folder: top,
        lines: [prepare, ["cp", "-R", `${vendor(cmake, name, details)}/.`, SOURCE_DIR]],
      },
    ];
  if (!details.has("DOWNLOAD_COMMAND") && !isDirectory(cmake.host, SOURCE_DIR)) {
    fail("missing-directory", `${name} has no sources`, {
      help: "give it a URL, a GIT_REPOSITORY, or a SOURCE_DIR that exists",
    });
  }
  return [
    { name: "mkdir", folder: top, lines: [prepare] },
    { name: "patch", folder: SOURCE_DIR, lines: details.commands("PATCH") ?? [] },
  ];
}

function buildSteps(cmake: Interpreter, details: Details, folders: Folders): Step[] {
  const program = cmake.variables.text("CMAKE_COMMAND");
  const usesCMake = !details.has("CONFIGURE_COMMAND");
  const goal = (...names: Bytes[]): Bytes[] =>
    usesCMake ? [program, "--build", ".", ...names.flatMap((name) => ["--target", name])] : ["make", ...names];
  const step = (name: string, usual: Bytes[]): Step => ({
    name: name.toLowerCase(),
    folder: folders.BINARY_DIR,
    lines: details.commands(name) ?? [usual],
  });
  const settings = ["CMAKE_CACHE_DEFAULT_ARGS", "CMAKE_CACHE_ARGS", "CMAKE_ARGS"].flatMap((keyword) =>
    details.list(keyword),
  );
  const testsEarly = details.isOn("TEST_BEFORE_INSTALL");
  const tests =
    (testsEarly || details.isOn("TEST_AFTER_INSTALL") || details.has("TEST_COMMAND")) &&
    !details.isOn("TEST_EXCLUDE_FROM_MAIN");
  const last = [step("INSTALL", goal("install")), ...(tests ? [step("TEST", goal("test"))] : [])];
  return [
    step("CONFIGURE", [program, ...settings, folders.SOURCE_DIR + folders.SOURCE_SUBDIR]),
    step("BUILD", goal()),
    ...(testsEarly ? last.reverse() : last),
  ];
}

const add: Command = {
  name: "externalproject_add",
  get keywords() {
    return detailKeywords();
  },
  run(call, cmake) {
    const [name, ...args] = expectArguments(call, 1);
    const details = new Details(args);
    const folders = foldersOf(cmake, name, details);
    const places = new Map(Object.entries(folders));
    const separator = details.value("LIST_SEPARATOR");
    const fill = (word: Bytes): Bytes => {
      const filled = word.replace(/<(\w+)>/g, (tag, key: string) => places.get(key) ?? tag);
      return separator === undefined ? filled : filled.replaceAll(separator, "$<SEMICOLON>");
    };
    const steps = [...sourceSteps(cmake, name, details, folders), ...buildSteps(cmake, details, folders)].filter(
      ({ lines }) => lines.length > 0,
    );
    let previous: Bytes[] = [];
    for (const step of steps) {
      const stamp = absolute(folders.STAMP_DIR, `${name}-${step.name}`);
      const runsAlways = step.name === "build" && details.isOn("BUILD_ALWAYS");
      const lines = [...step.lines, ...(runsAlways ? [] : [["touch", stamp]])].flatMap((line) => [
        "COMMAND",
        ...line.map(fill),
      ]);
      cmake.call(
        "add_custom_command",
        "OUTPUT",
        stamp,
        ...lines,
        "DEPENDS",
        ...previous,
        "WORKING_DIRECTORY",
        step.folder,
        "VERBATIM",
      );
      if (runsAlways) cmake.call("set_property", "SOURCE", stamp, "PROPERTY", "SYMBOLIC", "1");
      previous = [stamp];
    }
    const byproducts = ["BUILD", "INSTALL"].flatMap((kind) => details.list(`${kind}_BYPRODUCTS`)).map(fill);
    const complete = absolute(folders.STAMP_DIR, `${name}-done`);
    cmake.call(
      "add_custom_command",
      "OUTPUT",
      complete,
      "COMMAND",
      "touch",
      complete,
      "DEPENDS",
      ...previous,
      "BYPRODUCTS",
      ...byproducts,
      "VERBATIM",
    );
    cmake.call("add_custom_target", name, ...(details.isOn("EXCLUDE_FROM_ALL") ? [] : ["ALL"]), "DEPENDS", complete);
    if (details.has("DEPENDS")) cmake.call("add_dependencies", name, ...details.list("DEPENDS"));
    for (const [key, folder] of places) cmake.call("set_property", "TARGET", name, "PROPERTY", `_EP_${key}`, folder);
  },
};

const getProperty: Command = {
  name: "externalproject_get_property",
  run(call, cmake) {
    const [name, ...variables] = expectArguments(call, 1);
    const target =
      cmake.model.findTarget(name, cmake.directory) ?? badArguments(call, `there is no external project ${name}`, name);
    for (const variable of flatten(variables)) {
      const value = target.properties.get(`_EP_${variable.toUpperCase()}`);
      cmake.variables.set(variable, value ?? badArguments(call, `${name} has no ${variable}`, variable));
    }
  },
};

const addStepDependencies: Command = {
  name: "externalproject_add_stepdependencies",
  run(call, cmake) {
    const [name, , ...targets] = expectArguments(call, 2);
    cmake.call("add_dependencies", name, ...flatten(targets));
  },
};

function unsupported(name: string): Command {
  return {
    name: name.toLowerCase(),
    run: () =>
      fail("unsupported", `${name}() is not supported`, {
        help: "put the commands into one of the usual steps, such as BUILD_COMMAND",
      }),
  };
}

export const externalProject: Module = {
  name: "ExternalProject",
  commands: [
    add,
    getProperty,
    addStepDependencies,
    unsupported("ExternalProject_Add_Step"),
    unsupported("ExternalProject_Add_StepTargets"),
  ],
};
