// install(FILES), install(PROGRAMS) and install(DIRECTORY).
import type { MatchRule } from "../../../../model/install.js";
import type { Bytes } from "../../../../support/bytes.js";
import { isDirectory, isFile } from "../../../../support/host.js";
import { parseKeywords } from "../../../../support/keywords.js";
import { compileRegex } from "../../../../support/regex/compile.js";
import { badArguments, type Call } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import {
  COMMON_KEYWORDS,
  destinationOrType,
  installOptions,
  optionalMode,
  rejectStrays,
  sourceOfInstall,
} from "./options.js";

export const FILES_KEYWORDS = { ...COMMON_KEYWORDS, TYPE: "value", RENAME: "value" } as const;

export function installFiles(call: Call, cmake: Interpreter): void {
  const args = parseKeywords({ ...FILES_KEYWORDS, FILES: "list", PROGRAMS: "list" }, call.args);
  const isProgram = call.args[0] === "PROGRAMS";
  const names = (isProgram ? args.PROGRAMS : args.FILES) ?? [];
  rejectStrays(call, args.rest);
  if (names.length === 0) return;
  if (args.RENAME && names.length > 1) badArguments(call, "RENAME needs exactly one file", "RENAME");
  const files = names.map((name) => {
    const path = sourceOfInstall(cmake, name);
    if (isDirectory(cmake.host, path) && cmake.host.readLink(path) === undefined) {
      badArguments(call, `"${name}" is a folder; use install(DIRECTORY)`, name);
    }
    return path;
  });
  const options = installOptions(cmake, args, destinationOrType(call, cmake, args));
  const mode = options.mode ?? (isProgram ? 0o755 : undefined);
  cmake.directory.installRules.push({ ...options, kind: "files", files, mode, rename: args.RENAME || undefined });
}

export const DIRECTORY_KEYWORDS = {
  ...COMMON_KEYWORDS,
  TYPE: "value",
  FILE_PERMISSIONS: "list",
  DIRECTORY_PERMISSIONS: "list",
  USE_SOURCE_PERMISSIONS: "flag",
  MESSAGE_NEVER: "flag",
  FILES_MATCHING: "flag",
  PATTERN: "value",
  REGEX: "value",
  EXCLUDE: "flag",
} as const;

export function installDirectory(call: Call, cmake: Interpreter): void {
  const starts = [...call.args.keys()].filter((at) => call.args[at] === "PATTERN" || call.args[at] === "REGEX");
  const args = parseKeywords({ ...DIRECTORY_KEYWORDS, DIRECTORY: "list" }, call.args.slice(0, starts[0]));
  rejectStrays(call, args.rest);
  for (const keyword of ["EXCLUDE", "PERMISSIONS"] as const) {
    if (args[keyword]) badArguments(call, `${keyword} must follow a PATTERN or REGEX`, keyword);
  }
  const patterns = starts.map((start, index) => matchRule(call, call.args.slice(start, starts[index + 1])));
  const folders = (args.DIRECTORY ?? []).map((name) => {
    const path = sourceOfInstall(cmake, name);
    return isFile(cmake.host, path) ? badArguments(call, `"${name}" is not a folder`, name) : path;
  });
  if (folders.length === 0 && !args.DESTINATION && !args.TYPE) return;
  cmake.directory.installRules.push({
    ...installOptions(cmake, args, destinationOrType(call, cmake, args)),
    kind: "directory",
    folders,
    mode: optionalMode(args.FILE_PERMISSIONS),
    folderMode: optionalMode(args.DIRECTORY_PERMISSIONS),
    useSourceModes: args.USE_SOURCE_PERMISSIONS,
    onlyMatching: args.FILES_MATCHING,
    patterns,
  });
}

function matchRule(call: Call, words: readonly Bytes[]): MatchRule {
  const args = parseKeywords({ PATTERN: "value", REGEX: "value", EXCLUDE: "flag", PERMISSIONS: "list" }, words);
  const [stray] = args.rest;
  if (stray !== undefined) badArguments(call, `"${stray}" cannot follow a PATTERN or REGEX`, stray);
  if (args.REGEX !== undefined) compileRegex(args.REGEX);
  return {
    syntax: args.REGEX === undefined ? "glob" : "regex",
    pattern: args.REGEX ?? args.PATTERN ?? badArguments(call, `${words[0]} needs a value`, words[0]),
    exclude: args.EXCLUDE,
    mode: optionalMode(args.PERMISSIONS),
  };
}
