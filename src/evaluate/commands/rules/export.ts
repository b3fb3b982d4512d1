import { BUILD_EXPORTS, EXPORT_SETS } from "../../../model/install.js";
import type { Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { parseKeywords } from "../../../support/keywords.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { unsupportedFormat } from "./install/options.js";

const KEYWORDS = {
  TARGETS: "list",
  EXPORT: "value",
  NAMESPACE: "value",
  FILE: "value",
  APPEND: "flag",
  ANDROID_MK: "value",
  CXX_MODULES_DIRECTORY: "value",
  EXPORT_LINK_INTERFACE_LIBRARIES: "flag",
  EXPORT_PACKAGE_DEPENDENCIES: "flag",
} as const;

export const exportCommand: Command = {
  name: "export",
  needsProject: true,
  keywords: { ...KEYWORDS, PACKAGE: "value" },
  run(call, cmake) {
    const [form, name] = expectArguments(call, 2);
    if (form === "PACKAGE") registerPackage(call, cmake, name);
    else if (["SETUP", "PACKAGE_INFO", "SBOM"].includes(form)) unsupportedFormat(cmake, `export(${form})`);
    else if (call.args.includes("ANDROID_MK")) unsupportedFormat(cmake, "export(ANDROID_MK)");
    else exportTargets(call, cmake);
  },
};

function registerPackage(call: Call, cmake: Interpreter, name: Bytes): void {
  expectArguments(call, 2, 2);
  if (!/^[\w.-]+$/.test(name)) badArguments(call, `"${name}" is not the name of a package`, name);
  const registers = cmake.isNew(90)
    ? cmake.variables.isOn("CMAKE_EXPORT_PACKAGE_REGISTRY")
    : !cmake.variables.isOn("CMAKE_EXPORT_NO_PACKAGE_REGISTRY");
  if (!registers) return;
  cmake.model.leftOut.push({
    id: "package-registry",
    message: `the build folder is not entered in the user's CMake package registry as ${name}`,
    origin: call.origin,
    help: `a project that uses this one from its build folder can set ${name}_DIR`,
  });
}

/** install(EXPORT) brings a set into being too, ahead of its targets. */
function isExportSet({ model }: Interpreter, name: Bytes): boolean {
  if (model.state(EXPORT_SETS).has(name)) return true;
  return model.directories.some(({ installRules }) => installRules.some((rule) => "set" in rule && rule.set === name));
}

function exportTargets(call: Call, cmake: Interpreter): void {
  const args = parseKeywords(KEYWORDS, call.args);
  if (args.rest[0] !== undefined) badArguments(call, `unexpected argument "${args.rest[0]}"`, args.rest[0]);
  const set = args.EXPORT;
  if (set === undefined && !args.TARGETS) badArguments(call, "needs TARGETS or EXPORT");
  if (set !== undefined && !isExportSet(cmake, set)) {
    badArguments(call, `no install(TARGETS) has named an export "${set}"`, set);
  }
  const file = args.FILE || `${set ?? ""}.cmake`;
  if (!file.endsWith(".cmake")) badArguments(call, `the name "${file}" must end in .cmake`, file);

  const path = cmake.binaryPath(file);
  const exports = cmake.model.state(BUILD_EXPORTS);
  const targets = (args.TARGETS ?? []).map((name) => exportableTarget(call, cmake, name));
  const earlier = exports.get(path);
  if (args.APPEND && Array.isArray(earlier?.members)) {
    earlier.members.push(...targets);
    return;
  }
  if (earlier && cmake.isNew(103)) badArguments(call, `an earlier export() already writes ${file}; add APPEND`, file);
  const { directory, origin } = cmake;
  exports.set(path, { path, namespace: args.NAMESPACE ?? "", members: set ?? targets, directory, origin });
}

function exportableTarget(call: Call, cmake: Interpreter, name: Bytes): Target {
  const target = cmake.model.targets.get(name);
  if (target && !target.imported && target.type !== "UTILITY") return target;
  return badArguments(call, `"${name}" is not a library or executable that this project builds`, name);
}
