import type { Bytes } from "../../../support/bytes.js";
import { parseKeywords } from "../../../support/keywords.js";
import { compareVersions } from "../../../support/values.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { enableLanguages } from "./enable-language.js";
import { includeNamedBy } from "./system.js";

const KEYWORDS = {
  VERSION: "value",
  COMPAT_VERSION: "value",
  SPDX_LICENSE: "value",
  DESCRIPTION: "value",
  HOMEPAGE_URL: "value",
  LANGUAGES: "list",
} as const;

const VERSION_PARTS = ["VERSION_MAJOR", "VERSION_MINOR", "VERSION_PATCH", "VERSION_TWEAK"];

export const project: Command = {
  name: "project",
  keywords: KEYWORDS,
  needsProject: true,
  run(call, cmake) {
    const [name, ...args] = expectArguments(call, 1);
    const options = parseKeywords(KEYWORDS, args);
    for (const keyword of Object.keys(KEYWORDS)) {
      if (args.indexOf(keyword) !== args.lastIndexOf(keyword)) badArguments(call, `${keyword} is given twice`, keyword);
    }
    const isDescribed = (options.VERSION ?? options.DESCRIPTION ?? options.HOMEPAGE_URL) !== undefined;
    if (isDescribed && !options.LANGUAGES && options.rest.length > 0) {
      badArguments(call, "with VERSION, DESCRIPTION or HOMEPAGE_URL, the languages must follow LANGUAGES");
    }
    includeNamedBy(cmake, "CMAKE_PROJECT_INCLUDE_BEFORE");
    includeNamedBy(cmake, `CMAKE_PROJECT_${name}_INCLUDE_BEFORE`);

    defineLocation(cmake, name);
    const describe = (field: Bytes, value: Bytes): void => {
      cmake.variables.set(`PROJECT_${field}`, value);
      cmake.variables.set(`${name}_${field}`, value);
      defineForTopLevel(cmake, `CMAKE_PROJECT_${field}`, value);
    };
    if (options.VERSION) {
      const parts = versionParts(call, cmake, options.VERSION);
      describe("VERSION", parts.join("."));
      VERSION_PARTS.forEach((field, index) => describe(field, parts[index] ?? ""));
    } else if (cmake.isNew(48)) clearVersion(cmake, name);
    describe("DESCRIPTION", options.DESCRIPTION ?? "");
    describe("HOMEPAGE_URL", options.HOMEPAGE_URL ?? "");
    if (cmake.hasVersion("4.3")) {
      if (options.COMPAT_VERSION && !options.VERSION) badArguments(call, "COMPAT_VERSION needs VERSION too");
      const compatible = options.COMPAT_VERSION ? versionParts(call, cmake, options.COMPAT_VERSION).join(".") : "";
      if (compareVersions(compatible, options.VERSION ?? "") > 0) {
        badArguments(call, "COMPAT_VERSION must not be above VERSION", compatible);
      }
      describe("COMPAT_VERSION", compatible);
      describe("SPDX_LICENSE", options.SPDX_LICENSE ?? "");
    }

    const languages = [...options.rest, ...(options.LANGUAGES ?? [])];
    enableLanguages(cmake, languages.length > 0 || options.LANGUAGES ? languages : ["C", "CXX"]);
    includeNamedBy(cmake, "CMAKE_PROJECT_INCLUDE");
    includeNamedBy(cmake, `CMAKE_PROJECT_${name}_INCLUDE`);
  },
};

function defineLocation(cmake: Interpreter, name: Bytes): void {
  const { variables, directory, model } = cmake;
  const isTop = directory === model.root;
  const location = {
    SOURCE_DIR: directory.sourceFolder,
    BINARY_DIR: directory.binaryFolder,
    IS_TOP_LEVEL: isTop ? "ON" : "OFF",
  };
  for (const [field, value] of Object.entries(location)) {
    const own = `${name}_${field}`;
    variables.set(`PROJECT_${field}`, value);
    variables.setCache(own, value, "STATIC", "Value Computed by CMake");
    if (cmake.isNew(180) || variables.getNormal(own) !== undefined) variables.set(own, value);
  }
  variables.set("PROJECT_NAME", name);
  defineForTopLevel(cmake, "CMAKE_PROJECT_NAME", name);
}

/** A project in a subdirectory fills in what the top one left out. */
function defineForTopLevel({ variables, directory, model }: Interpreter, name: Bytes, value: Bytes): void {
  if (directory !== model.root && variables.peek(name) !== undefined) return;
  variables.set(name, undefined);
  variables.setCache(name, value, "STATIC", "Value Computed by CMake");
}

function versionParts(call: Call, cmake: Interpreter, version: Bytes): Bytes[] {
  if (!cmake.isNew(48) && !cmake.hasVersion("4.0")) {
    badArguments(call, "VERSION needs policy CMP0048 set to NEW", "VERSION");
  }
  if (!/^\d+(\.\d+){0,3}$/.test(version)) {
    badArguments(call, `VERSION "${version}" is not of the form major[.minor[.patch[.tweak]]]`, version);
  }
  return version.split(".").map((part) => (cmake.isNew(96) ? part : part.replace(/^0+(?=\d)/, "")));
}

/** A project without a version must not show the version of the one around it. */
function clearVersion({ variables, directory, model }: Interpreter, name: Bytes): void {
  for (const owner of ["PROJECT", name, ...(directory === model.root ? ["CMAKE_PROJECT"] : [])]) {
    for (const field of ["VERSION", ...VERSION_PARTS]) {
      if (variables.get(`${owner}_${field}`)) variables.set(`${owner}_${field}`, "");
    }
  }
}
