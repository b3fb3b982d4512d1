// The options and default destinations that the forms of install() share.
import type { InstallOptions } from "../../../../model/install.js";
import { modeOf } from "../../../../support/builtins/permissions.js";
import type { Bytes } from "../../../../support/bytes.js";
import type { ParsedKeywords } from "../../../../support/keywords.js";
import { splitList } from "../../../../support/values.js";
import { badArguments, type Call } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";

export const COMMON_KEYWORDS = {
  DESTINATION: "value",
  PERMISSIONS: "list",
  CONFIGURATIONS: "list",
  COMPONENT: "value",
  EXCLUDE_FROM_ALL: "flag",
  OPTIONAL: "flag",
} as const;

export type CommonArguments = Partial<ParsedKeywords<typeof COMMON_KEYWORDS>>;

export function installOptions(cmake: Interpreter, args: CommonArguments, destination: Bytes): InstallOptions {
  const component = args.COMPONENT || cmake.variables.text("CMAKE_INSTALL_DEFAULT_COMPONENT_NAME") || "Unspecified";
  noteComponent(cmake, component);
  return {
    destination,
    mode: optionalMode(args.PERMISSIONS),
    configurations: args.CONFIGURATIONS ?? [],
    component,
    excludeFromAll: args.EXCLUDE_FROM_ALL ?? false,
    optional: args.OPTIONAL ?? false,
    origin: cmake.origin,
  };
}

/** For get_cmake_property(COMPONENTS). */
function noteComponent({ model, origin }: Interpreter, component: Bytes): void {
  const known = splitList(model.properties.get("COMPONENTS"));
  if (!known.includes(component)) model.properties.set("COMPONENTS", [...known, component].sort().join(";"), origin);
}

export function optionalMode(permissions: readonly Bytes[] | undefined): number | undefined {
  return permissions?.length ? modeOf(permissions) : undefined;
}

export function rejectStrays(call: Call, [stray]: readonly Bytes[]): void {
  if (stray !== undefined) badArguments(call, `unexpected argument "${stray}"`, stray);
}

/** For each TYPE, the folder when CMAKE_INSTALL_<TYPE>DIR is not set: a name, below another type's folder or not. */
const DEFAULT_FOLDERS = new Map<Bytes, readonly [name: Bytes, below?: Bytes]>([
  ["BIN", ["bin"]],
  ["SBIN", ["sbin"]],
  ["LIB", ["lib"]],
  ["LIBEXEC", ["libexec"]],
  ["INCLUDE", ["include"]],
  ["SYSCONF", ["etc"]],
  ["SHAREDSTATE", ["com"]],
  ["LOCALSTATE", ["var"]],
  ["RUNSTATE", ["/run", "LOCALSTATE"]],
  ["DATAROOT", ["share"]],
  ["DATA", ["", "DATAROOT"]],
  ["INFO", ["/info", "DATAROOT"]],
  ["LOCALE", ["/locale", "DATAROOT"]],
  ["MAN", ["/man", "DATAROOT"]],
  ["DOC", ["/doc", "DATAROOT"]],
]);

export function defaultDestination(cmake: Interpreter, type: Bytes): Bytes {
  const [name = "", below] = DEFAULT_FOLDERS.get(type) ?? [];
  return cmake.variables.text(`CMAKE_INSTALL_${type}DIR`) || (below ? defaultDestination(cmake, below) : "") + name;
}

/** The folder that DESTINATION or TYPE gives; there must be just one of them. */
export function destinationOrType(call: Call, cmake: Interpreter, args: { DESTINATION?: Bytes; TYPE?: Bytes }): Bytes {
  const { DESTINATION: destination, TYPE: type } = args;
  if (!type) return destination || badArguments(call, "needs a DESTINATION or a TYPE");
  if (destination) badArguments(call, "takes DESTINATION or TYPE, not both", "TYPE");
  if (!DEFAULT_FOLDERS.has(type) || type === "DATAROOT") badArguments(call, `"${type}" is not a TYPE`, type);
  return defaultDestination(cmake, type);
}

/** Not normalised, since a trailing slash matters and a generator expression may follow. */
export function sourceOfInstall(cmake: Interpreter, name: Bytes): Bytes {
  return name.startsWith("/") || name.startsWith("$<") ? name : `${cmake.directory.sourceFolder}/${name}`;
}

export function unsupportedFormat(cmake: Interpreter, form: Bytes): void {
  cmake.warn("unsupported-export", `${form} is not supported, so what it describes is not written`, {
    help: "install(EXPORT) and export(TARGETS) give package files that CMake reads",
  });
}
