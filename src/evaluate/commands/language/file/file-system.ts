// The forms of file() that make, move and remove files and folders.
import { modeOf } from "../../../../support/builtins/permissions.js";
import { type Bytes, upperCase } from "../../../../support/bytes.js";
import { fail, ProjectError } from "../../../../support/diagnostics.js";
import { isDirectory, walk } from "../../../../support/host.js";
import { parseKeywords } from "../../../../support/keywords.js";
import { badArguments, expectArguments, expectKeywords, expectOneOf } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import type { Handler, Subcommand, Subcommands } from "../../../core/subcommands.js";
import { copyFile, copyFolder, expectParentFolder, makeLink, remove, rename, writeComputed } from "./tracked-writes.js";

/** With a RESULT variable, a failure of the file system is stored there, and 0 otherwise. */
function reportingTo(cmake: Interpreter, result: Bytes | undefined, work: () => void): void {
  if (!result) return work();
  try {
    work();
    cmake.variables.set(result, "0");
  } catch (error) {
    if (!(error instanceof ProjectError) || !/^(file-system|missing-file)$/.test(error.problem.id)) throw error;
    cmake.variables.set(result, reasonIn(error.message));
  }
}

/** The system's words for the failure, as strerror gives them. */
function reasonIn(message: Bytes): Bytes {
  return message.replace(/^.*: (.)/s, (_start, first: Bytes) => upperCase(first));
}

function removing(recurse: boolean): Handler {
  return (call, cmake) => {
    for (const file of call.args) {
      const path = cmake.sourcePath(file);
      if (file === "") cmake.note("ignored-argument", "an empty file name is not removed");
      else if (recurse || cmake.host.linkStatus(path)?.kind !== "directory") remove(cmake, path);
    }
  };
}

const CHMOD_KEYWORDS = { PERMISSIONS: "list", FILE_PERMISSIONS: "list", DIRECTORY_PERMISSIONS: "list" } as const;

function changingMode(recurse: boolean): Subcommand {
  const run: Handler = (call, cmake) => {
    const { host } = cmake;
    const { PERMISSIONS, FILE_PERMISSIONS, DIRECTORY_PERMISSIONS, rest } = parseKeywords(CHMOD_KEYWORDS, call.args);
    const given = [PERMISSIONS, FILE_PERMISSIONS, DIRECTORY_PERMISSIONS].filter((names) => names !== undefined);
    if (given.length % 3 === 0) badArguments(call, `takes one or two of ${Object.keys(CHMOD_KEYWORDS).join(", ")}`);
    if (given.some((names) => names.length === 0)) badArguments(call, "a list of permissions is empty");
    for (const path of rest.map((file) => cmake.sourcePath(file))) {
      if (!host.status(path)) fail("missing-file", `${path} does not exist`);
      const below = recurse ? [...walk(host, path)].map((entry) => entry.path) : [];
      for (const entry of [...below.reverse(), path]) {
        const names = (isDirectory(host, entry) ? DIRECTORY_PERMISSIONS : FILE_PERMISSIONS) ?? PERMISSIONS;
        if (names) host.setMode(entry, modeOf(names));
      }
    }
  };
  return { since: "3.19", keywords: CHMOD_KEYWORDS, run };
}

const RENAME_KEYWORDS = { RESULT: "value", NO_REPLACE: "flag" } as const;
const COPY_FILE_KEYWORDS = { RESULT: "value", ONLY_IF_DIFFERENT: "flag", INPUT_MAY_BE_RECENT: "flag" } as const;
const LINK_KEYWORDS = { RESULT: "value", COPY_ON_ERROR: "flag", SYMBOLIC: "flag" } as const;
const LOCK_KEYWORDS = {
  DIRECTORY: "flag",
  RELEASE: "flag",
  GUARD: "value",
  RESULT_VARIABLE: "value",
  TIMEOUT: "value",
} as const;

export const FILE_SYSTEM_FORMS: Subcommands = {
  MAKE_DIRECTORY: {
    keywords: { RESULT: "value" },
    run(call, cmake) {
      const keyword = call.args.indexOf("RESULT");
      const options = expectKeywords(call, { RESULT: "value" }, keyword < 0 ? [] : call.args.slice(keyword));
      const folders = keyword < 0 ? call.args : call.args.slice(0, keyword);
      reportingTo(cmake, options.RESULT, () => {
        for (const folder of folders) cmake.host.makeDirectory(cmake.sourcePath(folder));
      });
    },
  },
  REMOVE: removing(false),
  REMOVE_RECURSE: removing(true),
  RENAME: {
    keywords: RENAME_KEYWORDS,
    run(call, cmake) {
      const [from, to, ...args] = expectArguments(call, 2);
      const options = expectKeywords(call, RENAME_KEYWORDS, args);
      const destination = cmake.sourcePath(to);
      reportingTo(cmake, options.RESULT, () => {
        if (options.NO_REPLACE && cmake.host.status(destination)) {
          fail("file-system", options.RESULT ? "NO_REPLACE" : `${destination} exists, and NO_REPLACE keeps it`);
        }
        expectParentFolder(cmake, destination);
        rename(cmake, cmake.sourcePath(from), destination);
      });
    },
  },
  COPY_FILE: {
    since: "3.21",
    keywords: COPY_FILE_KEYWORDS,
    run(call, cmake) {
      const [from, to, ...args] = expectArguments(call, 2);
      const options = expectKeywords(call, COPY_FILE_KEYWORDS, args);
      reportingTo(cmake, options.RESULT, () => {
        if (isDirectory(cmake.host, cmake.sourcePath(from))) fail("file-system", "cannot copy a directory");
        if (isDirectory(cmake.host, cmake.sourcePath(to))) fail("file-system", "cannot copy to a directory");
        expectParentFolder(cmake, cmake.sourcePath(to));
        copyFile(cmake, cmake.sourcePath(from), cmake.sourcePath(to), { onlyIfDifferent: options.ONLY_IF_DIFFERENT });
      });
    },
  },
  CREATE_LINK: {
    keywords: LINK_KEYWORDS,
    run(call, cmake) {
      const [original, name, ...args] = expectArguments(call, 2);
      const options = expectKeywords(call, LINK_KEYWORDS, args);
      const [from, link] = [cmake.workingPath(original), cmake.workingPath(name)];
      reportingTo(cmake, options.RESULT, () => {
        if (original === name) fail("file-system", `${name} cannot be a link to itself`);
        expectParentFolder(cmake, link);
        if (options.SYMBOLIC) makeLink(cmake, link, original);
        // A copy stands in for a hard link, which would tie the build folder to the user's own file.
        else if (!options.COPY_ON_ERROR || !isDirectory(cmake.host, from)) copyFile(cmake, from, link);
        else if (cmake.isNew(205)) copyFolder(cmake, from, link);
        else cmake.host.makeDirectory(link);
      });
    },
  },
  CHMOD: changingMode(false),
  CHMOD_RECURSE: changingMode(true),
  // Nothing else works in a conversion's build folder, so a lock is always granted.
  LOCK: {
    keywords: LOCK_KEYWORDS,
    run(call, cmake) {
      const [place, ...args] = expectArguments(call, 1);
      const options = expectKeywords(call, LOCK_KEYWORDS, args);
      const guard = expectOneOf(call, options.GUARD ?? "PROCESS", ["FUNCTION", "FILE", "PROCESS"]);
      if (guard === "FUNCTION" && !cmake.variables.peek("CMAKE_CURRENT_FUNCTION"))
        badArguments(call, "this is not inside a function", guard);
      if (!/^\d+$/.test(options.TIMEOUT ?? "0"))
        badArguments(call, "TIMEOUT takes a number of seconds", options.TIMEOUT);
      const path = cmake.sourcePath(options.DIRECTORY ? `${place}/cmake.lock` : place);
      if (cmake.mode === "script" && cmake.host.readFile(path) === undefined) writeComputed(cmake, path, "");
      if (options.RESULT_VARIABLE) cmake.variables.set(options.RESULT_VARIABLE, "0");
    },
  },
};
