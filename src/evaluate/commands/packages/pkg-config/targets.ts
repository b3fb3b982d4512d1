// The targets behind POPULATE and IMPORT: one for each package, linked as their Requires say.
import { Target } from "../../../../model/target.js";
import type { Bytes } from "../../../../support/bytes.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { initializeProperties } from "../../targets/initial-properties.js";
import { operandsOf, readFlags } from "./flags.js";
import { isMiss, loadPackage, type Miss, type Package, wrongVersion } from "./lookup.js";
import { recordPackage } from "./outside.js";
import type { Settings } from "./settings.js";
import { meets, parseDependencies } from "./versions.js";

export interface Population {
  readonly settings: Settings;
  readonly prefix: Bytes | undefined;
  /** The project's targets that stand in for required packages. */
  readonly bindings: ReadonlyMap<Bytes, Bytes>;
  /** What the Makefile calls the package that was asked for. */
  readonly label: Bytes;
}

export function foreignName(name: Bytes, prefix: Bytes | undefined): Bytes {
  return `@foreign_pkgcfg::${prefix ? `${prefix}_` : ""}${name}`;
}

/** Not through add_library, which would refuse these names. */
export function declareInterface(cmake: Interpreter, name: Bytes, values: Record<Bytes, readonly Bytes[]>): void {
  const { directory, origin } = cmake;
  const target = new Target(name, "INTERFACE_LIBRARY", directory, cmake.policyStack.current, origin);
  target.imported = true;
  directory.localTargets.set(name, target);
  directory.importedTargets.push(target);
  initializeProperties(cmake, target);
  for (const [property, items] of Object.entries(values))
    if (items.length > 0) target.properties.set(property, items.join(";"), origin);
}

/** Declares the package and all that it requires, or nothing if one of them will not do. */
export function populate(cmake: Interpreter, root: Package, population: Population): Miss | undefined {
  const { settings, prefix, bindings, label } = population;
  const versions = new Map<Bytes, Bytes>();
  const ordered: Package[] = [];
  const knownVersion = (name: Bytes): Bytes | undefined =>
    versions.get(name) ?? cmake.model.findTarget(foreignName(name, prefix), cmake.directory)?.properties.get("VERSION");
  const visit = (current: Package): Miss | undefined => {
    versions.set(current.name, current.field("Version"));
    for (const { name, requirement } of parseDependencies(current.field("Requires"))) {
      if (bindings.has(name)) continue;
      if (knownVersion(name) === undefined) {
        const found = loadPackage(cmake, name, settings, current.name);
        const miss = isMiss(found) ? found : visit(found);
        if (miss) return miss;
      }
      const version = knownVersion(name) ?? "";
      if (requirement && !meets(version, requirement)) return wrongVersion(name, version, requirement, current.name);
    }
    ordered.push(current);
    return undefined;
  };
  const miss = visit(root);
  if (!miss) for (const each of ordered) declarePackage(cmake, each, population, each === root ? label : each.name);
  return miss;
}

function declarePackage(cmake: Interpreter, found: Package, population: Population, label: Bytes): void {
  const { settings, prefix, bindings } = population;
  const compile = readFlags(found.field("Cflags"), "-I", settings.sysroot);
  const link = readFlags(found.field("Libs"), "-L", settings.sysroot);
  const required = parseDependencies(found.field("Requires")).map(
    ({ name }) => bindings.get(name) ?? foreignName(name, prefix),
  );
  declareInterface(cmake, foreignName(found.name, prefix), {
    VERSION: [found.field("Version")],
    INTERFACE_INCLUDE_DIRECTORIES: operandsOf(compile.folders),
    INTERFACE_COMPILE_OPTIONS: compile.options,
    INTERFACE_LINK_DIRECTORIES: operandsOf(link.folders),
    // Without its -l, so a target of the project with that name is linked in the library's place.
    INTERFACE_LINK_LIBRARIES: [...operandsOf(link.libraries), ...required],
    INTERFACE_LINK_OPTIONS: link.options,
  });
  recordPackage(cmake, found.name, [compile, link], label);
}
