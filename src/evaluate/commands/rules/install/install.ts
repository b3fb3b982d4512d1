import type { Bytes } from "../../../../support/bytes.js";
import { isDirectory } from "../../../../support/host.js";
import { type KeywordSchema, parseKeywords } from "../../../../support/keywords.js";
import { badArguments, type Call, type Command } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { DIRECTORY_KEYWORDS, FILES_KEYWORDS, installDirectory, installFiles } from "./files.js";
import {
  COMMON_KEYWORDS,
  installOptions,
  optionalMode,
  rejectStrays,
  sourceOfInstall,
  unsupportedFormat,
} from "./options.js";
import { installTargets, TARGETS_KEYWORDS, warnOfRuntimeDependencies } from "./targets.js";

const CODE_KEYWORDS = {
  CODE: "value",
  SCRIPT: "value",
  COMPONENT: "value",
  ALL_COMPONENTS: "flag",
  EXCLUDE_FROM_ALL: "flag",
} as const;

const EXPORT_KEYWORDS = {
  ...COMMON_KEYWORDS,
  NAMESPACE: "value",
  FILE: "value",
  CXX_MODULES_DIRECTORY: "value",
  EXPORT_LINK_INTERFACE_LIBRARIES: "flag",
  EXPORT_PACKAGE_DEPENDENCIES: "flag",
} as const;

type Form = readonly [KeywordSchema, (call: Call, cmake: Interpreter) => void];

const UNSUPPORTED: Form = [EXPORT_KEYWORDS, (call, cmake) => unsupportedFormat(cmake, `install(${call.args[0]})`)];

const FORMS = new Map<Bytes, Form>([
  ["TARGETS", [TARGETS_KEYWORDS, installTargets]],
  ["IMPORTED_RUNTIME_ARTIFACTS", [TARGETS_KEYWORDS, installTargets]],
  ["FILES", [FILES_KEYWORDS, installFiles]],
  ["PROGRAMS", [FILES_KEYWORDS, installFiles]],
  ["DIRECTORY", [DIRECTORY_KEYWORDS, installDirectory]],
  ["CODE", [CODE_KEYWORDS, installCode]],
  ["SCRIPT", [CODE_KEYWORDS, installCode]],
  ["EXPORT", [EXPORT_KEYWORDS, installExport]],
  ["RUNTIME_DEPENDENCY_SET", [TARGETS_KEYWORDS, (_call, cmake) => warnOfRuntimeDependencies(cmake)]],
  ["EXPORT_ANDROID_MK", UNSUPPORTED],
  ["PACKAGE_INFO", UNSUPPORTED],
  ["SBOM", UNSUPPORTED],
]);

export const install: Command = {
  name: "install",
  needsProject: true,
  subcommands: Object.fromEntries([...FORMS].map(([name, [keywords]]) => [name, keywords])),
  run(call, cmake) {
    const [name] = call.args;
    if (name === undefined) return;
    const [, run] = FORMS.get(name) ?? badArguments(call, `there is no form "${name}"`, name);
    run(call, cmake);
    warnOfFolderPermissions(cmake);
  },
};

function warnOfFolderPermissions(cmake: Interpreter): void {
  const name = "CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS";
  if ((optionalMode(cmake.variables.list(name)) ?? 0o755) === 0o755) return;
  const message = `${name} is not supported; the folders that installing creates get the usual mode`;
  cmake.diagnostics.warn({ id: "unsupported-install", message, help: "give install(DIRECTORY) DIRECTORY_PERMISSIONS" });
}

function installCode(call: Call, cmake: Interpreter): void {
  const args = parseKeywords(CODE_KEYWORDS, call.args);
  const [missing] = args.missingValues;
  if (missing) badArguments(call, `${missing} needs a value`, missing);
  if (args.ALL_COMPONENTS && args.COMPONENT) badArguments(call, "takes COMPONENT or ALL_COMPONENTS, not both");
  const options = {
    ...installOptions(cmake, args, ""),
    allComponents: args.ALL_COMPONENTS,
    evaluatesGenex: cmake.isNew(87),
  };
  for (const [at, keyword] of call.args.entries()) {
    if (keyword !== "CODE" && keyword !== "SCRIPT") continue;
    const value = call.args[at + 1] ?? "";
    const code = keyword === "CODE" ? value : includeScript(call, cmake, value);
    cmake.directory.installRules.push({ ...options, kind: "code", code });
  }
}

function includeScript(call: Call, cmake: Interpreter, name: Bytes): Bytes {
  const path = sourceOfInstall(cmake, name);
  return isDirectory(cmake.host, path) ? badArguments(call, `"${name}" is a folder`, name) : `include("${path}")`;
}

function installExport(call: Call, cmake: Interpreter): void {
  const args = parseKeywords({ ...EXPORT_KEYWORDS, EXPORT: "value" }, call.args);
  rejectStrays(call, args.rest);
  const set = args.EXPORT ?? badArguments(call, "EXPORT needs a name");
  const fileName = args.FILE || `${set}.cmake`;
  if (!/^[^:/\\]*\.cmake$/.test(fileName)) {
    badArguments(call, `"${fileName}" must be a file name that ends in .cmake, with no folder`, args.FILE ?? set);
  }
  if (args.EXPORT_PACKAGE_DEPENDENCIES) unsupportedFormat(cmake, "EXPORT_PACKAGE_DEPENDENCIES");
  const options = installOptions(cmake, args, args.DESTINATION || badArguments(call, "needs a DESTINATION"));
  cmake.directory.installRules.push({ ...options, kind: "export", set, fileName, namespace: args.NAMESPACE ?? "" });
}
