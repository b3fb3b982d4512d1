// find_library, find_path, find_file and find_program.
import type { CacheType } from "../../../model/model.js";
import { type Finding, OUTSIDE } from "../../../model/outside.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { type ParsedKeywords, parseKeywords } from "../../../support/keywords.js";
import { isNotFound } from "../../../support/values.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { candidates } from "./find-candidates.js";
import { checkSearchOptions, RUNNING_PACKAGES, SEARCH_KEYWORDS } from "./search-path.js";

const KEYWORDS = {
  ...SEARCH_KEYWORDS,
  NAMES_PER_DIR: "flag",
  VALIDATOR: "value",
  DOC: "value",
  NO_CACHE: "flag",
  REQUIRED: "flag",
  OPTIONAL: "flag",
  NO_SYSTEM_PATH: "flag",
} as const;

/** Without any of these, the first word is the name and the others are folders. */
const LONG_FORM =
  /^(NAMES|HINTS|PATHS|PATH_SUFFIXES|NAMES_PER_DIR|NO_CACHE|REQUIRED|OPTIONAL|REGISTRY_VIEW|VALIDATOR)$/;

type Options = ParsedKeywords<typeof KEYWORDS>;

function parse(call: Call, cmake: Interpreter, kind: Finding["kind"], args: Bytes[]): Options {
  // The words before the first keyword are names.
  const options = parseKeywords(KEYWORDS, ["NAMES", ...args]);
  checkSearchOptions(call, options);
  if (options.REQUIRED && options.OPTIONAL) badArguments(call, "REQUIRED and OPTIONAL exclude each other", "OPTIONAL");
  if (options.NAMES_PER_DIR && (kind === "file" || kind === "folder"))
    badArguments(call, "has no NAMES_PER_DIR", "NAMES_PER_DIR");
  if (options.VALIDATOR !== undefined && !cmake.commands.has(options.VALIDATOR.toLowerCase())) {
    badArguments(call, `the VALIDATOR ${options.VALIDATOR} is not a function`, options.VALIDATOR);
  }
  const names = options.NAMES ?? [];
  const places = args.some((arg) => LONG_FORM.test(arg)) ? {} : { NAMES: names.slice(0, 1), PATHS: names.slice(1) };
  return { ...options, ...places, NO_DEFAULT_PATH: options.NO_DEFAULT_PATH || options.NO_SYSTEM_PATH };
}

function findCommand(name: string, kind: Finding["kind"]): Command {
  const type: CacheType = kind === "folder" ? "PATH" : "FILEPATH";
  return {
    name,
    keywords: KEYWORDS,
    run(call, cmake) {
      const [variable, ...args] = expectArguments(call, 2);
      const options = parse(call, cmake, kind, args);
      const known = cmake.variables.get(variable);
      const wasGiven = known !== undefined && !isNotFound(known);
      const path = wasGiven ? keep(cmake, variable, known, type, options) : search(cmake, kind, options);
      if (!wasGiven) store(cmake, variable, path ?? `${variable}-NOTFOUND`, type, options);
      if (path !== undefined) {
        const running = cmake.model.state(RUNNING_PACKAGES).at(-1)?.name;
        cmake.model.state(OUTSIDE).findings.push({
          kind,
          path: path.replace(/(?<=.)\/$/, ""),
          variable,
          wasGiven,
          package: running,
          origin: call.origin,
        });
      } else if (options.REQUIRED || (!options.OPTIONAL && cmake.variables.isOn("CMAKE_FIND_REQUIRED"))) {
        fail("not-found", `could not find ${variable} under the names ${(options.NAMES ?? []).join(", ")}`, {
          help: `install it, or give its path with -D ${variable}=PATH`,
        });
      }
    },
  };
}

function search(cmake: Interpreter, kind: Finding["kind"], options: Options): Bytes | undefined {
  const tried = new Set<Bytes>();
  for (const path of candidates(cmake, kind, options)) {
    if (tried.has(path)) continue;
    tried.add(path);
    // CMake finds a folder with a slash at its end, which only the cache takes off.
    const raw = kind === "folder" ? `${path}/` : path;
    if (options.VALIDATOR === undefined || isValid(cmake, options.VALIDATOR, raw)) return options.NO_CACHE ? raw : path;
  }
  return undefined;
}

function isValid(cmake: Interpreter, validator: Bytes, path: Bytes): boolean {
  const verdict = "CMAKE_FIND_VALIDATOR_STATUS";
  return cmake.variables.inScope(() => {
    cmake.variables.set(verdict, "TRUE");
    cmake.call(validator, verdict, path);
    return cmake.variables.isOn(verdict);
  });
}

/** A value from before stays. One given by -D without a type gets its type here. */
function keep(cmake: Interpreter, variable: Bytes, known: Bytes, type: CacheType, options: Options): Bytes {
  const resolved = cmake.sourcePath(known);
  const path = cmake.isNew(125) && known !== "" && cmake.host.status(resolved) ? resolved : known;
  const isUntyped = cmake.variables.cache.get(variable)?.type === "UNINITIALIZED";
  if (options.NO_CACHE || (!isUntyped && path !== known && !cmake.variables.cache.has(variable)))
    cmake.variables.set(variable, path);
  else if (isUntyped || path !== known) store(cmake, variable, path, type, options);
  return path;
}

function store(cmake: Interpreter, variable: Bytes, value: Bytes, type: CacheType, options: Options): void {
  const { variables } = cmake;
  if (options.NO_CACHE) return variables.set(variable, value);
  variables.setCache(variable, value, type, options.DOC ?? "Where it was found.");
  if (variables.getNormal(variable) !== undefined) variables.set(variable, cmake.isNew(126) ? value : undefined);
}

export const FIND_COMMANDS: readonly Command[] = [
  findCommand("find_file", "file"),
  findCommand("find_library", "library"),
  findCommand("find_path", "folder"),
  findCommand("find_program", "program"),
];
