// The include folders of outside packages.
import type { CompileGroup, Flag, IncludeFolder, Target } from "../../ir/targets.js";
import { hasHoles, setting, type Text } from "../../ir/text.js";
import { OUTSIDE } from "../../model/outside.js";
import type { Bytes } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import { absolute } from "../../support/paths.js";
import { splitList } from "../../support/values.js";
import type { Resolution } from "../context.js";
import { linkClosure } from "../targets/link/link-items.js";
import { viewOf } from "../targets/view.js";
import { implicitFolders, ownerOfFlag, ownerOfPath, ownerOfTarget } from "./owners.js";
import { type OutsideItem, replaceRuns, type RunKind } from "./runs.js";
import { OUTSIDE_SETTINGS, stemOf } from "./setting-table.js";

function describe(subject: Bytes): Bytes {
  return `the include folders of ${subject}`;
}

function headerKind<Item extends Flag>(
  resolution: Resolution,
  folderOf: (flag: Item) => { folder: Text; isSystem: boolean } | undefined,
  withHole: RunKind<Item>["withHole"],
): RunKind<Item> {
  const implicit = implicitFolders(resolution, "INCLUDE");
  return {
    suffix: "_CFLAGS",
    description: describe,
    pkgConfigOptions: ["--cflags-only-I"],
    keysOf: (answer) => answer.map((word) => absolute("/", word.slice("-I".length))),
    classify(flag): OutsideItem | undefined {
      const { folder = "", isSystem = false } = folderOf(flag) ?? {};
      if (!folder.startsWith("/") || hasHoles(folder) || implicit.includes(folder)) return undefined;
      const words = isSystem ? ["-isystem", folder] : [`-I${folder}`];
      return {
        path: folder,
        key: absolute("/", folder),
        owner: ownerOfFlag(resolution, flag, folder),
        words,
        isSystemInclude: isSystem,
      };
    },
    withHole,
  };
}

export function nameIncludeFolders(resolution: Resolution, targets: readonly Target[]): Target[] {
  const groups = targets.flatMap((target) => target.compiles);
  const asFolders = headerKind<IncludeFolder>(
    resolution,
    ({ kind, text }) =>
      kind === "user" || kind === "system" ? { folder: text, isSystem: kind === "system" } : undefined,
    (first, text) => ({ ...first, kind: "setting", text }),
  );
  const asOptions = headerKind<Flag>(
    resolution,
    ({ text }) => (text.startsWith("-I") ? { folder: text.slice(2), isSystem: false } : undefined),
    (first, text) => ({ ...first, text }),
  );
  const folders = replaceRuns(
    resolution,
    asFolders,
    groups.map(({ includes }) => includes),
  );
  const options = replaceRuns(
    resolution,
    asOptions,
    groups.map(({ flags }) => flags),
  );
  const named = targets.map((target) =>
    withGroups(target, (group) => ({ ...group, includes: folders(group.includes), flags: options(group.flags) })),
  );
  return offerEmptySettings(resolution, named);
}

function withGroups(target: Target, change: (group: CompileGroup) => CompileGroup): Target {
  return { ...target, compiles: target.compiles.map(change) };
}

/** A package whose headers the compiler finds by itself here may need a folder on another machine. */
function offerEmptySettings(resolution: Resolution, targets: Target[]): Target[] {
  const table = resolution.state(OUTSIDE_SETTINGS);
  const { findings, pkgConfigUses } = resolution.model.state(OUTSIDE);
  const withHeaders = findings
    .filter(({ kind }) => kind === "folder")
    .map((finding) => finding.package ?? finding.variable);
  const isLinked = (stem: string): boolean =>
    table.all().some(({ name }) => name.startsWith(`${stem}_`) && name.endsWith("_LIBS"));
  const stems = unique([...withHeaders, ...pkgConfigUses.map(({ name }) => name)].map(stemOf)).filter(
    (stem) => isLinked(stem) && !table.get(`${stem}_CFLAGS`),
  );
  if (stems.length === 0) return targets;
  return targets.map((target) => {
    const used = target.compiles.length > 0 ? packagesUsedBy(resolution, target) : new Set();
    const offered = stems
      .filter((stem) => used.has(stem))
      .map((stem): IncludeFolder => {
        table.declare(stem, "_CFLAGS", { kind: "dependency", value: [], description: describe(stem) });
        return { kind: "setting", text: setting(`${stem}_CFLAGS`) };
      });
    return withGroups(target, (group) => ({ ...group, includes: [...group.includes, ...offered] }));
  });
}

function packagesUsedBy(resolution: Resolution, { name }: Target): Set<string | undefined> {
  const declared = resolution.model.targets.get(name);
  if (!declared) return new Set();
  const reached = linkClosure(viewOf(resolution, declared), "compile", "").map(({ target }) => target);
  const items = [
    declared.properties.get("LINK_LIBRARIES"),
    ...reached.map(({ properties }) => properties.get("INTERFACE_LINK_LIBRARIES")),
  ];
  return new Set([
    ...reached.filter(({ imported }) => imported).map((target) => ownerOfTarget(target.name)),
    ...items.flatMap((list) => splitList(list)).map((item) => ownerOfPath(resolution, item)),
  ]);
}
