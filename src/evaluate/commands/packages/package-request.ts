// The arguments of find_package, and the variables through which a package learns of them.
import type { Bytes } from "../../../support/bytes.js";
import { type ParsedKeywords, parseKeywords } from "../../../support/keywords.js";
import { compareVersions } from "../../../support/values.js";
import { badArguments, type Call, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { checkSearchOptions, SEARCH_KEYWORDS } from "./search-path.js";

const CONFIG_KEYWORDS = {
  ...SEARCH_KEYWORDS,
  CONFIG: "flag",
  NO_MODULE: "flag",
  CONFIGS: "list",
  NO_CMAKE_PACKAGE_REGISTRY: "flag",
  NO_CMAKE_SYSTEM_PACKAGE_REGISTRY: "flag",
  NO_CMAKE_BUILDS_PATH: "flag",
} as const;

export const PACKAGE_KEYWORDS = {
  EXACT: "flag",
  QUIET: "flag",
  MODULE: "flag",
  REQUIRED: "list",
  OPTIONAL: "list",
  COMPONENTS: "list",
  OPTIONAL_COMPONENTS: "list",
  GLOBAL: "flag",
  NO_POLICY_SCOPE: "flag",
  BYPASS_PROVIDER: "flag",
  UNWIND_INCLUDE: "flag",
  ...CONFIG_KEYWORDS,
} as const;

export interface VersionRequest {
  /** As written. */
  readonly complete: Bytes;
  readonly min: Bytes;
  readonly max?: Bytes;
  readonly excludesMax: boolean;
}

export interface PackageRequest {
  readonly name: Bytes;
  readonly version: VersionRequest | undefined;
  readonly exact: boolean;
  readonly quiet: boolean;
  readonly required: boolean;
  /** Each component, and whether it is required. */
  readonly components: ReadonlyMap<Bytes, boolean>;
  readonly configOnly: boolean;
  readonly options: ParsedKeywords<typeof PACKAGE_KEYWORDS>;
}

export function parsePackageRequest(call: Call, cmake: Interpreter): PackageRequest {
  const [name, ...args] = expectArguments(call, 1);
  const { variables } = cmake;
  const options = parseKeywords(PACKAGE_KEYWORDS, args);
  checkSearchOptions(call, options);
  const [written, extra] = options.rest;
  const stray = written !== undefined && !/^\d/.test(written) ? written : extra;
  if (stray) badArguments(call, `unknown argument "${stray}"`, stray);
  if (options.REQUIRED && options.OPTIONAL) badArguments(call, "REQUIRED and OPTIONAL exclude each other", "OPTIONAL");
  const configWord = args.find((arg) => arg !== "REGISTRY_VIEW" && Object.hasOwn(CONFIG_KEYWORDS, arg));
  if (options.MODULE && configWord) badArguments(call, `MODULE and ${configWord} exclude each other`, configWord);
  const badConfig = options.CONFIGS?.find((file) => !/^[^/:\\]*\.cmake$/.test(file));
  if (badConfig !== undefined) badArguments(call, "CONFIGS takes file names that end in .cmake", badConfig);

  // A find module that looks for its own package passes on what it was asked for.
  const inherits = variables.isOn(`${name}_FIND_MODULE`);
  const version = parseVersion(call, written || (inherits ? variables.text(`${name}_FIND_VERSION_COMPLETE`) : ""));
  const exact = written ? options.EXACT : inherits && variables.isOn(`${name}_FIND_VERSION_EXACT`);
  if (exact && version?.max !== undefined) badArguments(call, "EXACT cannot go with a range of versions", "EXACT");
  const requiredByDefault = !options.OPTIONAL && variables.isOn("CMAKE_FIND_REQUIRED");
  return {
    name,
    version,
    exact,
    quiet: options.QUIET,
    required:
      options.REQUIRED !== undefined || requiredByDefault || variables.isOn(`CMAKE_REQUIRE_FIND_PACKAGE_${name}`),
    components: parseComponents(call, options),
    configOnly: configWord !== undefined,
    options,
  };
}

function parseComponents(call: Call, options: PackageRequest["options"]): Map<Bytes, boolean> {
  const needed = [options.REQUIRED, options.OPTIONAL, options.COMPONENTS].flatMap((list) => list ?? []);
  const optional = options.OPTIONAL_COMPONENTS ?? [];
  const both = optional.find((component) => needed.includes(component));
  if (both !== undefined) badArguments(call, `the component ${both} is both required and optional`, both);
  const inOrder = [...needed, ...optional].sort((a, b) => call.args.indexOf(a, 1) - call.args.indexOf(b, 1));
  return new Map(inOrder.map((component) => [component, needed.includes(component)]));
}

function parseVersion(call: Call, complete: Bytes): VersionRequest | undefined {
  if (complete === "") return undefined;
  const [, min, less, max] = /^(\d+(?:\.\d+)*\.?)(?:\.\.\.(<?)(\d+(?:\.\d+)*))?$/.exec(complete) ?? [];
  if (min === undefined) return badArguments(call, `"${complete}" is not a version`, complete);
  const excludesMax = less === "<";
  if (max !== undefined && compareVersions(min, max) >= (excludesMax ? 0 : 1)) {
    badArguments(call, `the range ${complete} is empty`, complete);
  }
  return { complete, min, max, excludesMax };
}

type Values = Record<Bytes, Bytes | undefined>;

/** <stem> with its _MAJOR, _MINOR, _PATCH, _TWEAK and _COUNT. */
export function versionVariables(stem: Bytes, version: Bytes): Values {
  const numbers = /^\d+(\.\d+){0,3}/.exec(version)?.[0].split(".") ?? [];
  const values: Values = { [stem]: version, [`${stem}_COUNT`]: String(numbers.length) };
  ["MAJOR", "MINOR", "PATCH", "TWEAK"].forEach(
    (part, index) => (values[`${stem}_${part}`] = String(BigInt(numbers[index] ?? 0))),
  );
  return values;
}

export function requestedVersionVariables(stem: Bytes, { complete, min, max, excludesMax }: VersionRequest): Values {
  const single = { ...versionVariables(stem, min), [`${stem}_COMPLETE`]: complete };
  if (max === undefined) return single;
  return {
    ...single,
    ...versionVariables(`${stem}_MIN`, min),
    ...versionVariables(`${stem}_MAX`, max),
    [`${stem}_RANGE`]: complete,
    [`${stem}_RANGE_MIN`]: "INCLUDE",
    [`${stem}_RANGE_MAX`]: excludesMax ? "EXCLUDE" : "INCLUDE",
  };
}

/** What a find module or configuration file sees while it runs. What an outer call set stays unless replaced. */
export function requestVariables(request: PackageRequest): Values {
  const { name, version, components, options } = request;
  const values: Values = { CMAKE_FIND_PACKAGE_NAME: name, CMAKE_FIND_REQUIRED: "" };
  if (components.size > 0) values[`${name}_FIND_COMPONENTS`] = [...components.keys()].join(";");
  for (const [component, required] of components) values[`${name}_FIND_REQUIRED_${component}`] = required ? "1" : "0";
  if (request.quiet) values[`${name}_FIND_QUIETLY`] = "1";
  if (request.required) values[`${name}_FIND_REQUIRED`] = "1";
  if (options.GLOBAL) values.CMAKE_FIND_PACKAGE_TARGETS_GLOBAL = "TRUE";
  if (options.REGISTRY_VIEW) values[`${name}_FIND_REGISTRY_VIEW`] = options.REGISTRY_VIEW;
  if (!version) return values;
  values[`${name}_FIND_VERSION_EXACT`] = request.exact ? "1" : "0";
  return { ...values, ...requestedVersionVariables(`${name}_FIND_VERSION`, version) };
}
