// What configuring left behind, as files that make can produce.
import type { FileContent, GeneratedFile } from "../../../ir/files.js";
import { showText, type Text } from "../../../ir/text.js";
import type { ConfiguredFrom } from "../../../model/written-files.js";
import { OUTSIDE } from "../../../model/outside.js";
import type { Bytes } from "../../../support/bytes.js";
import { groupBy } from "../../../support/collections.js";
import { walk } from "../../../support/host.js";
import { dirname, isInside, relative } from "../../../support/paths.js";
import type { Resolution } from "../../context.js";
import { GENERATED_TEXTS } from "./generate.js";

/** Every file, link and empty folder in the build folder. */
export function filesOfBuildFolder(resolution: Resolution): GeneratedFile[] {
  const { host, anchors, model } = resolution;
  const { fetchedPlaces } = model.state(OUTSIDE);
  const { build, scratch } = anchors.roots;
  // Some projects write beside the build folder, as in ${CMAKE_BINARY_DIR}/../bin.
  const entries = [...walk(host, dirname(build) === scratch ? build : dirname(build))].filter(
    ({ path }) => path !== build && !fetchedPlaces.has(path),
  );
  const changed = new Set(host.changedPaths());
  return entries
    .filter(({ path, status }, at) => status.kind !== "directory" || !isInside(path, entries[at + 1]?.path ?? ""))
    .map(({ path }) => describe(resolution, path, changed));
}

/** Converting leaves the source tree alone, so what configuring did to it is left to make, with a warning. */
export function changesToSourceTree(resolution: Resolution): GeneratedFile[] {
  const { host, anchors, model, diagnostics } = resolution;
  const changed = new Set(host.changedPaths());
  const moves = movesAmong(resolution, [...changed]);
  const moved = new Set(moves.values());
  const isParent = (path: Bytes): boolean => (host.readDirectory(path)?.length ?? 0) > 0;
  const changes = [...changed]
    .filter((path) => !moved.has(path) && !isParent(path))
    .map((path) => {
      const movedTo = moves.get(path);
      const action = host.linkStatus(path) ? "writes" : movedTo === undefined ? "removes" : "renames";
      return { path, movedTo, action, origin: model.writtenFiles.get(movedTo ?? path)?.origin };
    });
  for (const [first, ...others] of groupBy(changes, (change) => change.origin?.range ?? change).values()) {
    if (!first) continue;
    const more = others.length > 0 ? ` and ${others.length} more` : "";
    diagnostics.warn({
      id: "source-tree-change",
      message: `configuring ${first.action} ${relative(anchors.roots.source, first.path)}${more} in the source tree`,
      origin: first.origin,
      help: "converting has not touched it; the Makefile has a rule for it",
    });
  }
  return changes.map(({ path, movedTo, action, origin }) =>
    action === "writes"
      ? describe(resolution, path, changed)
      : { path: anchors.lift(path), content: { kind: "removed", movedTo: movedTo && anchors.lift(movedTo) }, origin },
  );
}

/** For each removed file whose content turns up in a new one, that new one. */
function movesAmong({ host }: Resolution, paths: readonly Bytes[]): Map<Bytes, Bytes> {
  const added = new Map(paths.filter((path) => !host.base.linkStatus(path)).map((path) => [host.readFile(path), path]));
  added.delete(undefined);
  const removed = paths.filter((path) => !host.linkStatus(path));
  return new Map(
    removed.flatMap((path) => {
      const destination = added.get(host.base.readFile(path));
      return destination === undefined ? [] : [[path, destination] as const];
    }),
  );
}

function describe(resolution: Resolution, path: Bytes, changed: ReadonlySet<Bytes>): GeneratedFile {
  const { host, anchors, model } = resolution;
  const status = host.linkStatus(path);
  const file = { path: anchors.lift(path), origin: model.writtenFiles.get(path)?.origin };
  if (status?.kind === "directory") return { ...file, content: { kind: "folder" } };
  if (status?.kind === "link")
    return { ...file, content: { kind: "link", pointsTo: anchors.lift(host.readLink(path) ?? "") } };
  return { ...file, mode: modeOf(resolution, path), content: contentOf(resolution, path, changed) };
}

/** Unless the project chose the mode, only the executable bits count; the others follow somebody's umask. */
function modeOf({ host, model }: Resolution, path: Bytes): number | undefined {
  const mode = host.status(path)?.mode ?? 0;
  const provenance = model.writtenFiles.get(path);
  const input =
    provenance?.kind === "configured" ? provenance.template : provenance?.kind === "copied" && provenance.from;
  if (input && (host.status(input)?.mode ?? mode) !== mode) return mode;
  return mode & 0o111 ? 0o755 : undefined;
}

/** A program or object that was compiled while configuring can only be stored as it is. */
export function warnOfStoredPrograms({ diagnostics }: Resolution, files: readonly GeneratedFile[]): void {
  for (const { path, content, origin } of files) {
    if (content.kind !== "text" || !/^(\x7fELF|\xcf\xfa\xed\xfe|!<arch>\n)/.test(content.text)) continue;
    diagnostics.warn({
      id: "stored-program",
      message: `${showText(path)} was compiled while configuring; the Makefile has a copy that fits only this machine`,
      origin,
      help: "build it as a target, or remove it once configuring has used it",
    });
  }
}

function contentOf(resolution: Resolution, path: Bytes, changed: ReadonlySet<Bytes>): FileContent {
  const { host, anchors, model } = resolution;
  const { lift, roots } = anchors;
  const content = host.readFile(path) ?? "";
  const provenance = model.writtenFiles.get(path);
  const isInProject = (input: Bytes): boolean =>
    isInside(roots.tree, input) && !isInside(roots.scratch, input) && !changed.has(input);

  if (provenance?.kind === "copied" && isInProject(provenance.from) && host.readFile(provenance.from) === content) {
    return { kind: "copy", from: lift(provenance.from) };
  }
  if (provenance?.kind === "configured" && provenance.content === content && isInProject(provenance.template)) {
    return configured(provenance, lift);
  }
  const isBinary = content.includes("\0");
  return { kind: "text", text: isBinary ? content : lift(resolution.state(GENERATED_TEXTS).get(path) ?? content) };
}

function configured(from: ConfiguredFrom, lift: (bytes: Bytes) => Text): FileContent {
  const { template, values, atOnly, escapeQuotes, newline } = from;
  return {
    kind: "configured",
    template: lift(template),
    values: [...values].map(([name, value]) => ({ name, value: lift(value ?? "") })),
    atOnly,
    escapeQuotes,
    newline,
  };
}
