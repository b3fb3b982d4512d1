// The files that install(EXPORT) and export() write.
import type { GeneratedFile } from "../../../ir/files.js";
import { BUILD, type Text } from "../../../ir/text.js";
import { BUILD_EXPORTS, EXPORT_SETS, type ExportedTarget, type ExportRule } from "../../../model/install.js";
import { Directory } from "../../../model/directory.js";
import type { Slot } from "../../../model/model.js";
import type { Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, unique, uniqueBy } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import type { Origin } from "../../../support/source.js";
import type { Resolution } from "../../context.js";
import { LinkerSearch } from "../../outside/libraries.js";
import type { GenexContext } from "../../genex/context.js";
import { installPath } from "../install/paths.js";
import { BUILD_TYPE_NAME } from "./build-type-name.js";
import { importedTarget } from "./imported-target.js";
import type { Audience } from "./interface.js";
import { buildTreeFile, configurationFile, installedFile, type Package } from "./package-file.js";

export function buildTreeExportFiles(resolution: Resolution): GeneratedFile[] {
  return [...resolution.model.state(BUILD_EXPORTS).values()].map(({ path, namespace, members, directory, origin }) => {
    const contents = describePackage(membersOf(resolution, members), namespace, "build", {
      resolution,
      directory,
      origin,
    });
    return { path: resolution.anchors.lift(path), content: { kind: "text", text: buildTreeFile(contents) }, origin };
  });
}

export function installedExportFiles(
  rule: ExportRule,
  context: GenexContext,
): { file: GeneratedFile; destination: Text }[] {
  const { resolution, origin } = context;
  if (!resolution.model.state(EXPORT_SETS).has(rule.set)) {
    fail("bad-export", `no install(TARGETS) has named an export "${rule.set}"`, { origin });
  }
  const contents = describePackage(membersOf(resolution, rule.set), rule.namespace, "install", context);
  const folder = installPath(context, rule.destination);
  const stem = rule.fileName.slice(0, -".cmake".length);
  const entry = (name: Bytes, installedName: Bytes, text: Text): { file: GeneratedFile; destination: Text } => ({
    file: { path: stagingPath(resolution, name, text), content: { kind: "text", text }, origin },
    destination: `${folder}/${installedName}`,
  });
  const main = entry(rule.fileName, rule.fileName, installedFile(contents, stem, folder));
  if (contents.targets.every(({ location }) => location.size === 0)) return [main];
  const name = `${stem}-${BUILD_TYPE_NAME}.cmake`;
  return [main, entry(`${stem}-locations.cmake`, name, configurationFile(contents))];
}

const STAGED_TEXTS: Slot<Map<Bytes, Text[]>> = { create: () => new Map() };

/** Where the file waits in the build folder. One name may be installed to several places, with several contents. */
function stagingPath(resolution: Resolution, name: Bytes, text: Text): Text {
  const texts = getOrCreate(resolution.state(STAGED_TEXTS), name, () => []);
  const number = texts.indexOf(text) + 1 || texts.push(text);
  return `${BUILD}/.export/${number === 1 ? "" : `${number}/`}${name}`;
}

function membersOf({ model }: Resolution, members: readonly Target[] | Bytes): ExportedTarget[] {
  const listed =
    typeof members === "string"
      ? (model.state(EXPORT_SETS).get(members) ?? [])
      : members.map((target) => ({ target, includeDestinations: [], fileSetDestinations: new Map<Bytes, Bytes>() }));
  return uniqueBy(listed, ({ target }) => target);
}

function exportName(target: Target): Bytes {
  return target.properties.get("EXPORT_NAME") || target.name;
}

function describePackage(
  members: readonly ExportedTarget[],
  namespace: Bytes,
  tree: Audience["tree"],
  context: GenexContext,
): Package {
  const { resolution, origin } = context;
  const own = new Set(members.map(({ target }) => target));
  const needs: Bytes[] = [];
  // CMake would write the path that this machine has for a library of the system.
  const linker = new LinkerSearch(resolution);
  const targets = members.map((member) => {
    const nameOf = (name: Bytes, isRequired: boolean): Bytes | undefined => {
      const target = resolution.model.findTarget(name, member.target.directory);
      if (!target) return name.startsWith("/") ? linker.spell(name) : undefined;
      if (target.imported) return target.name;
      if (own.has(target)) return namespace + exportName(target);
      const [other, rival] = unique(namespacesOf(resolution, tree).get(target) ?? []);
      if (rival !== undefined && isRequired) {
        fail("bad-export", `"${member.target.name}" needs "${name}", which is exported under several names`, {
          origin,
        });
      }
      if (other === undefined) return isRequired ? notExported(member.target, name, origin) : undefined;
      if (isRequired) needs.push(other + exportName(target));
      return other + exportName(target);
    };
    return importedTarget(member, namespace + exportName(member.target), { tree, nameOf }, context);
  });
  return { targets, needs: unique(needs) };
}

function notExported(user: Target, name: Bytes, origin: Origin): never {
  return fail("bad-export", `the exported target "${user.name}" needs "${name}", which is in no export set`, {
    origin,
    help: `export "${name}" too, or link it as $<BUILD_INTERFACE:${name}>`,
  });
}

const NAMESPACES: Slot<Map<Audience["tree"], Map<Target, Bytes[]>>> = { create: () => new Map() };

/** The namespaces under which each target is exported. */
function namespacesOf(resolution: Resolution, tree: Audience["tree"]): Map<Target, Bytes[]> {
  return getOrCreate(resolution.state(NAMESPACES), tree, () => {
    const { model } = resolution;
    const installed = model.directories
      .flatMap((directory) => directory.installRules)
      .flatMap((rule) => (rule instanceof Directory || rule.kind !== "export" ? [] : { ...rule, members: rule.set }));
    const namespaces = new Map<Target, Bytes[]>();
    for (const { members, namespace } of tree === "build" ? model.state(BUILD_EXPORTS).values() : installed) {
      for (const { target } of membersOf(resolution, members))
        getOrCreate(namespaces, target, () => []).push(namespace);
    }
    return namespaces;
  });
}
