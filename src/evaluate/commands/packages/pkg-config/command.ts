import { OUTSIDE } from "../../../../model/outside.js";
import type { Bytes } from "../../../../support/bytes.js";
import { fail } from "../../../../support/diagnostics.js";
import { type KeywordSchema, type ParsedKeywords, parseKeywords } from "../../../../support/keywords.js";
import { badArguments, type Call, type Command, expectArguments } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { commandWithForms } from "../../../core/subcommands.js";
import { readFlags } from "./flags.js";
import { isMiss, loadRequested, type Miss, type Package, type Request } from "./lookup.js";
import { recordPackage } from "./outside.js";
import { COMMON_KEYWORDS, FILTER_KEYWORDS, type Options, readSettings, type Settings } from "./settings.js";
import { declareInterface, foreignName, populate } from "./targets.js";
import { parseDependencies } from "./versions.js";

const EXTRACT_KEYWORDS = { ...COMMON_KEYWORDS, ...FILTER_KEYWORDS } as const;
const POPULATE_KEYWORDS = { ...COMMON_KEYWORDS, PREFIX: "value", BIND_PC_REQUIRES: "list" } as const;
const IMPORT_KEYWORDS = { ...POPULATE_KEYWORDS, NAME: "value" } as const;

/** The package and its version stand before the first keyword. CMake passes over all other stray words. */
function readCall<const Schema extends KeywordSchema>(call: Call, schema: Schema): [Request, ParsedKeywords<Schema>] {
  const args = expectArguments(call, 1);
  const firstKeyword = args.findIndex((arg) => Object.hasOwn(schema, arg));
  const [name = "", version] = firstKeyword < 0 ? args : args.slice(0, firstKeyword);
  return [{ name, version, isExact: args.includes("EXACT") }, parseKeywords(schema, args)];
}

/** Looks for the package and hands it to `use`, which may still turn it down. */
function withPackage(
  cmake: Interpreter,
  request: Request,
  options: Options,
  use: (found: Package, settings: Settings) => Miss | undefined,
): boolean {
  const settings = readSettings(cmake, options);
  if (!settings) return false;
  const found = loadRequested(cmake, request, settings);
  const miss = isMiss(found) ? found : use(found, settings);
  cmake.model.state(OUTSIDE).packages.push({
    name: request.name,
    found: !miss,
    required: options.REQUIRED,
    nested: cmake.variables.getNormal("CMAKE_FIND_PACKAGE_NAME") !== undefined,
    version: isMiss(found) ? "" : found.field("Version"),
    origin: cmake.origin,
  });
  if (miss && options.REQUIRED) fail("package-not-found", miss.message, { help: miss.help });
  if (miss && !options.QUIET) cmake.warn("package-not-found", miss.message, { help: miss.help });
  return !miss;
}

function extract(call: Call, cmake: Interpreter): void {
  const [request, options] = readCall(call, EXTRACT_KEYWORDS);
  withPackage(cmake, request, options, (found, settings) => void setVariables(cmake, found, settings));
}

function setVariables(cmake: Interpreter, found: Package, settings: Settings): void {
  const namesIn = (keyword: Bytes): Bytes[] => parseDependencies(found.field(keyword)).map(({ name }) => name);
  const store = (values: Record<Bytes, Bytes | readonly Bytes[]>, suffix = ""): void => {
    for (const [name, value] of Object.entries(values))
      cmake.variables.set(`CMAKE_PKG_CONFIG_${name}${suffix}`, [value].flat().join(";"));
  };
  store({
    NAME: found.field("Name"),
    DESCRIPTION: found.field("Description"),
    VERSION: found.field("Version"),
    CONFLICTS: namesIn("Conflicts"),
    PROVIDES: namesIn("Provides"),
  });
  const flags = ["", ".private"].flatMap((part) => {
    const compile = readFlags(found.field(`Cflags${part}`), "-I", settings.sysroot, settings.hiddenIncludes);
    const link = readFlags(found.field(`Libs${part}`), "-L", settings.sysroot, settings.hiddenLibraries);
    const values = {
      REQUIRES: namesIn(`Requires${part}`),
      CFLAGS: compile.text,
      INCLUDES: compile.folders,
      COMPILE_OPTIONS: compile.options,
      LIBS: link.text,
      LIBDIRS: link.folders,
      LIBNAMES: link.libraries,
      LINK_OPTIONS: link.options,
    };
    store(values, part && "_PRIVATE");
    return [compile, link];
  });
  recordPackage(cmake, found.name, flags);
}

function readBindings(call: Call, pairs: readonly Bytes[] = []): Map<Bytes, Bytes> {
  const bindings = new Map<Bytes, Bytes>();
  for (const pair of pairs) {
    const at = pair.indexOf("=");
    if (at < 0) badArguments(call, `BIND_PC_REQUIRES takes <name>=<target>, but got "${pair}"`, pair);
    if (!bindings.has(pair.slice(0, at))) bindings.set(pair.slice(0, at), pair.slice(at + 1));
  }
  return bindings;
}

function hasTarget(cmake: Interpreter, name: Bytes): boolean {
  return cmake.model.findTarget(name, cmake.directory) !== undefined;
}

/** A package that was populated before is taken as it is, whatever version is asked for now. */
function ensurePopulated(
  call: Call,
  cmake: Interpreter,
  request: Request,
  options: ParsedKeywords<typeof POPULATE_KEYWORDS>,
  label = request.name,
): boolean {
  const { PREFIX: prefix } = options;
  return (
    hasTarget(cmake, foreignName(request.name, prefix)) ||
    withPackage(cmake, request, options, (found, settings) =>
      populate(cmake, found, { settings, prefix, label, bindings: readBindings(call, options.BIND_PC_REQUIRES) }),
    )
  );
}

function setFound(cmake: Interpreter, { name }: Request, isFound: boolean): void {
  cmake.variables.set(`PKGCONFIG_${name}_FOUND`, isFound ? "TRUE" : "FALSE");
}

function populateForm(call: Call, cmake: Interpreter): void {
  const [request, options] = readCall(call, POPULATE_KEYWORDS);
  setFound(cmake, request, ensurePopulated(call, cmake, request, options));
}

function importForm(call: Call, cmake: Interpreter): void {
  const [request, options] = readCall(call, IMPORT_KEYWORDS);
  const label = options.NAME || request.name;
  const name = `PkgConfig::${label}`;
  if (hasTarget(cmake, name)) return setFound(cmake, request, true);
  const isFound = ensurePopulated(call, cmake, request, options, label);
  if (isFound) declareInterface(cmake, name, { INTERFACE_LINK_LIBRARIES: [foreignName(request.name, options.PREFIX)] });
  setFound(cmake, request, isFound);
}

export const cmakePkgConfig: Command = {
  ...commandWithForms("cmake_pkg_config", {
    EXTRACT: { keywords: EXTRACT_KEYWORDS, run: extract },
    POPULATE: { keywords: POPULATE_KEYWORDS, since: "4.1", run: populateForm },
    IMPORT: { keywords: IMPORT_KEYWORDS, since: "4.1", run: importForm },
  }),
  since: "3.31",
};
