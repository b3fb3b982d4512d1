// The commands of `cmake -E`. They work through the Host, so they see and make the same files as file() does.
import { hashOf } from "../../../../support/builtins/hashes.js";
import { type Bytes, lowerCase } from "../../../../support/bytes.js";
import { fail } from "../../../../support/diagnostics.js";
import { isDirectory } from "../../../../support/host.js";
import { basename } from "../../../../support/paths.js";
import type { Interpreter } from "../../../core/interpreter.js";
import type { SessionOptions } from "../../../core/session.js";
import { createArchive, extractArchive, listArchive } from "../file/archives.js";
import * as files from "../file/tracked-writes.js";
import type { Process } from "./run-process.js";

export interface Invocation {
  readonly cmake: Interpreter;
  readonly process: Process;
  readonly print: SessionOptions["print"];
  /** A path made absolute against the working folder. */
  readonly path: (name: Bytes) => Bytes;
  /** Runs another command in this one's place, and gives its exit code. */
  readonly run: (changes: Partial<Process>) => number;
}

/** Gives the exit code, or nothing for 0. */
type Tool = (args: Bytes[], invocation: Invocation) => number | undefined;

function operands(args: Bytes[], least: number, most = Infinity): Bytes[] {
  return args.length >= least && args.length <= most ? args : fail("usage", "the number of arguments is wrong");
}

function forEachPath(action: (cmake: Interpreter, path: Bytes) => void): Tool {
  return (args, { cmake, path }) => void operands(args, 1).forEach((name) => action(cmake, path(name)));
}

function printing(text: (args: Bytes[], invocation: Invocation) => Bytes): Tool {
  return (args, invocation) => void invocation.print("stdout", text(args, invocation));
}

function copyingFiles(onlyIfDifferent: boolean): Tool {
  return (args, { cmake, path }) => {
    const flag = operands(args, 2).indexOf("-t");
    const destination = path((flag < 0 ? args.pop() : args.splice(flag, 2)[1]) ?? "");
    const intoFolder = isDirectory(cmake.host, destination);
    if (!intoFolder && (args.length > 1 || flag >= 0)) fail("file-system", `${destination} is not a folder`);
    for (const from of args.map(path)) {
      const to = intoFolder ? `${destination}/${basename(from)}` : destination;
      if (isDirectory(cmake.host, from)) cmake.host.makeDirectory(to);
      else files.copyFile(cmake, from, to, { onlyIfDifferent });
    }
    return 0;
  };
}

const copyFolders: Tool = (args, { cmake, path }) => {
  const destination = path(operands(args, 2).pop() ?? "");
  for (const from of args) files.copyFolder(cmake, path(from), destination);
  return 0;
};

function withTwoPaths(action: (cmake: Interpreter, first: Bytes, second: Bytes) => void): Tool {
  return (args, { cmake, path }) => {
    const [first = "", second = ""] = operands(args, 2, 2).map(path);
    files.expectParentFolder(cmake, second);
    action(cmake, first, second);
    return 0;
  };
}

const rm: Tool = (args, { cmake, path }) => {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const flags = args.slice(0, end).filter((arg) => arg.startsWith("-"));
  const names = [...args.slice(0, end).filter((arg) => !arg.startsWith("-")), ...args.slice(end + 1)];
  let status = 0;
  for (const file of operands(names, 1).filter(Boolean).map(path)) {
    const kind = cmake.host.linkStatus(file)?.kind;
    const needs = kind === "directory" ? /[rR]/ : kind === undefined ? /f/ : /^/;
    if (needs.test(flags.join(""))) files.remove(cmake, file);
    else status = 1;
  }
  return status;
};

const MODIFICATIONS: Readonly<Record<string, (old: Bytes, value: Bytes) => Bytes>> = {
  set: (_, value) => value,
  string_append: (old, value) => old + value,
  string_prepend: (old, value) => value + old,
  path_list_append: (old, value) => (old ? `${old}:${value}` : value),
  path_list_prepend: (old, value) => (old ? `${value}:${old}` : value),
  cmake_list_append: (old, value) => (old ? `${old};${value}` : value),
  cmake_list_prepend: (old, value) => (old ? `${value};${old}` : value),
};

const env: Tool = (args, { process, run }) => {
  const environment = new Map(process.environment);
  const assign = (name: Bytes, value: Bytes | undefined): unknown =>
    value === undefined ? environment.delete(name) : environment.set(name, value);
  while (/^-|=/.test(args[0] ?? "")) {
    const arg = args.shift() ?? "";
    if (arg === "--") break;
    if (arg.startsWith("--unset=")) assign(arg.slice("--unset=".length), undefined);
    else if (arg === "--modify") {
      const [, name = "", operation = "", value = ""] = /^([^=]+)=(\w+):(.*)$/s.exec(args.shift() ?? "") ?? [];
      if (operation === "reset") assign(name, process.environment.get(name));
      else if (operation === "unset") assign(name, undefined);
      else if (!Object.hasOwn(MODIFICATIONS, operation)) fail("usage", "--modify takes NAME=OPERATION:VALUE");
      else assign(name, MODIFICATIONS[operation]?.(environment.get(name) ?? "", value));
    } else if (arg.startsWith("-")) fail("usage", `unknown option ${arg}`);
    else assign(arg.slice(0, arg.indexOf("=")), arg.slice(arg.indexOf("=") + 1));
  }
  return run({ argv: operands(args, 1), environment });
};

const compareFiles: Tool = (args, { cmake, path }) => {
  const ignoresLineEnds = args[0] === "--ignore-eol";
  const contents = args.slice(Number(ignoresLineEnds)).map((name) => cmake.host.readFile(path(name)));
  if (contents.length !== 2) return 2;
  const [first, second] = contents.map((text) => (ignoresLineEnds ? text?.replaceAll("\r\n", "\n") : text));
  return first !== undefined && first === second ? 0 : 1;
};

const TAR_COMPRESSIONS = { z: "GZip", j: "BZip2", J: "XZ" } as const;

const tar: Tool = (args, { cmake, process, print, path }) => {
  const [flags = "", name = "", ...others] = operands(args, 2);
  const paths = others.filter((arg) => !arg.startsWith("--"));
  if (flags.includes("t")) print("stdout", listArchive(cmake, path(name)));
  else if (flags.includes("x")) extractArchive(cmake, path(name), process.cwd, paths);
  else {
    const format = others.find((arg) => arg.startsWith("--format="))?.slice("--format=".length) ?? "paxr";
    const byLetter = Object.entries(TAR_COMPRESSIONS).find(([letter]) => flags.includes(letter))?.[1];
    const compression = others.includes("--zstd") ? "Zstd" : (byLetter ?? "None");
    createArchive(cmake, { output: path(name), cwd: process.cwd, paths, format, compression });
  }
  return 0;
};

function checksums(hash: string): [string, Tool] {
  const tool = printing((args, { cmake, path }) =>
    operands(args, 1)
      .map((name) => `${hashOf(hash, files.readExisting(cmake, path(name)))}  ${name}\n`)
      .join(""),
  );
  return [`${lowerCase(hash)}sum`, tool];
}

export const TOOLS: Readonly<Record<string, Tool>> = {
  true: () => 0,
  false: () => 1,
  echo: printing((args) => `${args.join(" ")}\n`),
  echo_append: printing((args) => args.join(" ")),
  environment: printing((_, { process }) => [...process.environment].map((pair) => `${pair.join("=")}\n`).join("")),
  cat: printing((args, { cmake, path, process }) =>
    (args.length === 0 ? ["-"] : args.filter((arg) => arg !== "--"))
      .map((name) => (name === "-" ? (process.input ?? "") : files.readExisting(cmake, path(name))))
      .join(""),
  ),
  ...Object.fromEntries(["MD5", "SHA1", "SHA224", "SHA256", "SHA384", "SHA512"].map(checksums)),
  compare_files: compareFiles,
  copy: copyingFiles(false),
  copy_if_different: copyingFiles(true),
  copy_if_newer: copyingFiles(true),
  copy_directory: copyFolders,
  copy_directory_if_different: copyFolders,
  copy_directory_if_newer: copyFolders,
  create_hardlink: withTwoPaths(files.copyFile),
  create_symlink: (args, invocation) =>
    withTwoPaths((cmake, _, link) => files.makeLink(cmake, link, args[0] ?? ""))(args, invocation),
  rename: withTwoPaths(files.rename),
  make_directory: forEachPath((cmake, path) => cmake.host.makeDirectory(path)),
  touch: forEachPath((cmake, path) => files.touch(cmake, path, { create: true })),
  touch_nocreate: forEachPath((cmake, path) => files.touch(cmake, path, { create: false })),
  rm,
  remove: (args, invocation) => void rm(["-f", ...args], invocation),
  remove_directory: (args, invocation) =>
    rm(
      [
        "-rf",
        "--",
        ...operands(args, 1).map((name) => (isDirectory(invocation.cmake.host, invocation.path(name)) ? name : "")),
      ],
      invocation,
    ),
  tar,
  env,
  chdir: (args, { path, run }) => run({ cwd: path(operands(args, 2)[0] ?? ""), argv: args.slice(1) }),
  time: (args, { run }) => run({ argv: operands(args, 1) }),
  sleep: (args, { run }) => run({ argv: ["sleep", ...operands(args, 1)] }),
};
