import { hashOf } from "../../../support/builtins/hashes.js";
import * as parts from "../../../support/builtins/path-parts.js";
import type { Bytes } from "../../../support/bytes.js";
import { type KeywordSchema, type ParsedKeywords, parseKeywords } from "../../../support/keywords.js";
import { splitList } from "../../../support/values.js";
import {
  badArguments,
  type Call,
  type Command,
  expectArguments,
  expectKeywords,
  expectOneOf,
} from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { commandWithForms, type Subcommand } from "../../core/subcommands.js";

function pathIn(call: Call, cmake: Interpreter, name: Bytes): Bytes {
  return cmake.variables.get(name) ?? badArguments(call, `the variable "${name}" is not set`, name);
}

function store(call: Call, cmake: Interpreter, name: Bytes | undefined, value: Bytes | boolean): void {
  if (!name) return badArguments(call, "the output variable needs a name");
  cmake.variables.set(name, typeof value === "string" ? value : value ? "ON" : "OFF");
}

function normalIf(normalize: boolean, path: Bytes): Bytes {
  return normalize ? parts.normalPath(path) : path;
}

/** A form that reads the path variable, takes exactly `operands` more arguments, and ends in the output variable. */
function query<const Schema extends KeywordSchema>(
  keywords: Schema,
  operands: number,
  answer: (path: Bytes, options: ParsedKeywords<Schema>, call: Call) => Bytes | boolean,
): Subcommand {
  const run: Subcommand["run"] = (call, cmake) => {
    const [name, ...args] = expectArguments(call, 2);
    const options = parseKeywords(keywords, args);
    if (options.rest.length !== operands + 1) badArguments(call, "the number of arguments is wrong");
    store(call, cmake, options.rest.at(-1), answer(pathIn(call, cmake, name), options, call));
  };
  return { keywords, run };
}

/** A form that changes the path variable, or else sets OUTPUT_VARIABLE. It takes at most `inputs` more arguments. */
function edit<const Schema extends KeywordSchema>(
  schema: Schema,
  inputs: number,
  change: (path: Bytes, options: ParsedKeywords<Schema>, cmake: Interpreter) => Bytes,
): Subcommand {
  const keywords = { ...schema, OUTPUT_VARIABLE: "value" } as const;
  const run: Subcommand["run"] = (call, cmake) => {
    const [name, ...args] = expectArguments(call, 1);
    const options = parseKeywords(keywords, args) as ParsedKeywords<Schema> & { OUTPUT_VARIABLE?: Bytes };
    const [incomplete] = options.missingValues;
    if (incomplete) badArguments(call, `${incomplete} needs a value`, incomplete);
    const extra = options.rest[inputs];
    if (extra !== undefined) badArguments(call, `unknown argument "${extra}"`, extra);
    const path = call.form === "APPEND" && name !== "" ? cmake.variables.text(name) : pathIn(call, cmake, name);
    store(call, cmake, options.OUTPUT_VARIABLE ?? name, change(path, options, cmake));
  };
  return { keywords, run };
}

const NORMALIZE = { NORMALIZE: "flag" } as const;
const LAST_ONLY = { LAST_ONLY: "flag" } as const;

const command = commandWithForms("cmake_path", {
  GET: query(LAST_ONLY, 1, (path, { rest: [name = ""], LAST_ONLY }, call) => {
    if (LAST_ONLY) expectOneOf(call, name, ["EXTENSION", "STEM"]);
    return parts.PATH_PARTS[expectOneOf(call, name, Object.keys(parts.PATH_PARTS))]?.(path, LAST_ONLY) ?? "";
  }),
  ...Object.fromEntries(
    Object.entries(parts.PATH_PARTS).map(([name, part]) => [
      `HAS_${name}`,
      query({}, 0, (path) => part(path, true) !== ""),
    ]),
  ),
  IS_ABSOLUTE: query({}, 0, (path) => path.startsWith("/")),
  IS_RELATIVE: query({}, 0, (path) => !path.startsWith("/")),
  IS_PREFIX: query(NORMALIZE, 1, (path, { rest: [other = ""], NORMALIZE }) =>
    parts.isPathPrefix(normalIf(NORMALIZE, path), normalIf(NORMALIZE, other)),
  ),
  NATIVE_PATH: query(NORMALIZE, 0, (path, options) => normalIf(options.NORMALIZE, path)),
  HASH: query({}, 0, (path) => hashOf("SHA1", parts.normalPath(path)).slice(0, 16)),
  COMPARE(call, cmake) {
    const [left, relation, right, output] = expectArguments(call, 4, 4);
    const wantsEqual = expectOneOf(call, relation, ["EQUAL", "NOT_EQUAL"]) === "EQUAL";
    store(call, cmake, output, (parts.genericPath(left) === parts.genericPath(right)) === wantsEqual);
  },
  SET: {
    keywords: NORMALIZE,
    run(call, cmake) {
      const [name, ...args] = expectArguments(call, 2, 3);
      const options = parseKeywords(NORMALIZE, args);
      const [path, extra] = options.rest;
      if (path === undefined || extra !== undefined) return badArguments(call, "takes exactly one path");
      store(call, cmake, name, parts.genericPath(normalIf(options.NORMALIZE, path)));
    },
  },
  CONVERT: {
    keywords: { TO_CMAKE_PATH_LIST: "value", TO_NATIVE_PATH_LIST: "value", ...NORMALIZE },
    run(call, cmake) {
      const [input, action, output, ...args] = expectArguments(call, 3, 4);
      const toNative =
        expectOneOf(call, action, ["TO_CMAKE_PATH_LIST", "TO_NATIVE_PATH_LIST"]) === "TO_NATIVE_PATH_LIST";
      const options = expectKeywords(call, NORMALIZE, args);
      const paths = (toNative ? splitList(input) : input.split(":")).map((path) => normalIf(options.NORMALIZE, path));
      store(call, cmake, output, toNative ? paths.join(":") : paths.map(parts.genericPath).join(";"));
    },
  },
  APPEND: edit({}, Infinity, (path, { rest }) =>
    rest.reduce((joined, tail) => parts.genericPath(parts.appendPath(joined, tail)), path),
  ),
  APPEND_STRING: edit({}, Infinity, (path, { rest }) => path + rest.join("")),
  REMOVE_FILENAME: edit({}, 0, parts.removeFilename),
  REPLACE_FILENAME: edit({}, 1, (path, { rest: [name = ""] }) => parts.replaceFilename(path, name)),
  REMOVE_EXTENSION: edit(LAST_ONLY, 0, (path, options) => parts.removeExtension(path, options.LAST_ONLY)),
  REPLACE_EXTENSION: edit(LAST_ONLY, 1, (path, { rest: [extension = ""], LAST_ONLY }) =>
    parts.replaceExtension(path, extension, LAST_ONLY),
  ),
  NORMAL_PATH: edit({}, 0, parts.normalPath),
  RELATIVE_PATH: edit({ BASE_DIRECTORY: "value" }, 0, (path, options, cmake) => {
    const way = parts.relativePath(path, options.BASE_DIRECTORY ?? cmake.directory.sourceFolder);
    cmake.model.relativePaths.push({ value: way, origin: cmake.origin });
    return way;
  }),
  ABSOLUTE_PATH: edit({ BASE_DIRECTORY: "value", ...NORMALIZE }, 0, (path, options, cmake) => {
    const base = options.BASE_DIRECTORY ?? cmake.directory.sourceFolder;
    return normalIf(options.NORMALIZE, path.startsWith("/") ? path : parts.genericPath(parts.appendPath(base, path)));
  }),
});

export const cmakePath: Command = { ...command, since: "3.20" };
