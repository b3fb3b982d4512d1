// ExternalProject: another project's own build, run as a chain of custom commands.
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { isDirectory } from "../../../support/host.js";
import { splitList } from "../../../support/values.js";
import { badArguments, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { flatten } from "../authoring.js";
import { detailKeywords, Details } from "./details.js";
import { DOWNLOADS } from "./download-project.js";
import { DONE, EXTERNAL_PROJECTS, type Step, STEP_COMMANDS, Steps } from "./external-steps.js";
import { namesDownload, vendor } from "./vendoring.js";

type Folders = Readonly<
  Record<
    "PREFIX" | "SOURCE_DIR" | "BINARY_DIR" | "INSTALL_DIR" | "STAMP_DIR" | "TMP_DIR" | "DOWNLOAD_DIR" | "SOURCE_SUBDIR",
    Bytes
  >
>;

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
  const isFetched = namesDownload(details);
  if (!isFetched && !details.has("DOWNLOAD_COMMAND") && !isDirectory(cmake.host, SOURCE_DIR)) {
    fail("missing-directory", `${name} has no sources`, {
      help: "give it a URL, a GIT_REPOSITORY, or a SOURCE_DIR that exists",
    });
  }
  const { waiting } = cmake.model.state(DOWNLOADS);
  waiting?.push({ name, details, sourceFolder: SOURCE_DIR });
  const copy = isFetched && !waiting ? [["cp", "-R", `${vendor(cmake, name, details)}/.`, SOURCE_DIR]] : [];
  return [
    { name: "mkdir", folder: top, lines: [prepare] },
    { name: "download", folder: top, lines: copy },
    { name: "update", lines: [] },
    // What is fetched has been patched while converting.
    isFetched ? { name: "patch", lines: [] } : usualStep(details, "PATCH", SOURCE_DIR, []),
  ];
}

function usualStep(details: Details, keyword: string, folder: Bytes, usual: Bytes[][]): Step {
  return {
    name: keyword.toLowerCase(),
    folder,
    lines: details.commands(keyword) ?? usual,
    environmentChanges: details.list(`${keyword}_ENVIRONMENT_MODIFICATION`),
    runsAlways: keyword === "BUILD" && details.isOn("BUILD_ALWAYS"),
  };
}

function buildSteps(cmake: Interpreter, details: Details, folders: Folders): Step[] {
  const program = cmake.variables.text("CMAKE_COMMAND");
  const usesCMake = !details.has("CONFIGURE_COMMAND");
  const goal = (...names: Bytes[]): Bytes[] =>
    usesCMake ? [program, "--build", ".", ...names.flatMap((name) => ["--target", name])] : ["make", ...names];
  const step = (keyword: string, usual: Bytes[]): Step => usualStep(details, keyword, folders.BINARY_DIR, [usual]);
  const settings = ["CMAKE_CACHE_DEFAULT_ARGS", "CMAKE_CACHE_ARGS", "CMAKE_ARGS"].flatMap((keyword) =>
    details.list(keyword),
  );
  const testsEarly = details.isOn("TEST_BEFORE_INSTALL");
  const hasTests = testsEarly || ["TEST_AFTER_INSTALL", "TEST_EXCLUDE_FROM_MAIN"].some((word) => details.isOn(word));
  const test = hasTests || details.has("TEST_COMMAND") ? step("TEST", goal("test")) : { name: "test", lines: [] };
  const last = [step("INSTALL", goal("install")), test];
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
    const steps = new Steps(cmake, name, folders.STAMP_DIR, fill);
    cmake.model.state(EXTERNAL_PROJECTS).set(name, steps);
    const usual = [...sourceSteps(cmake, name, details, folders), ...buildSteps(cmake, details, folders)];
    usual.forEach((step, index) => {
      const isAside = step.name === "test" && details.isOn("TEST_EXCLUDE_FROM_MAIN");
      if (isAside) steps.define(step, [usual[index - 1]?.name ?? ""]);
      else steps.append(step);
    });
    const byproducts = ["BUILD", "INSTALL"].flatMap((kind) => details.list(`${kind}_BYPRODUCTS`));
    steps.append({ name: DONE, lines: [], byproducts });
    steps.awaited.push(...details.list("DEPENDS"));
    steps.addTarget(name, DONE, ...(details.isOn("EXCLUDE_FROM_ALL") ? [] : ["ALL"]));
    for (const keyword of ["STEP_TARGETS", "INDEPENDENT_STEP_TARGETS"]) {
      const wanted = details.has(keyword)
        ? details.list(keyword)
        : splitList(cmake.directory.properties.get(`EP_${keyword}`));
      for (const step of wanted) if (usual.some((one) => one.name === step)) steps.addTarget(`${name}-${step}`, step);
    }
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

export const externalProject: Module = {
  name: "ExternalProject",
  isGuarded: true,
  commands: [add, getProperty, ...STEP_COMMANDS],
};
