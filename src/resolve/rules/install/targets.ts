// The files of a target that install(TARGETS) copies.
import type { InstallAction } from "../../../ir/install.js";
import { partsOf, type Text } from "../../../ir/text.js";
import type { FileSetRule, TargetRule } from "../../../model/install.js";
import type { Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { basename, isInside, relative } from "../../../support/paths.js";
import { isOn, splitList } from "../../../support/values.js";
import type { Resolution } from "../../context.js";
import type { GenexContext } from "../../genex/context.js";
import { artifactsOf, fileSetContents, objectsOf } from "../../targets/index.js";
import { installPath } from "./paths.js";

export function targetActions(rule: TargetRule, context: GenexContext): InstallAction[] {
  const { resolution } = context;
  const { target, optional } = rule;
  const at = (name: Bytes): Text => installPath(context, rule.destination, name);
  const mode = rule.mode ?? defaultMode(resolution, target);
  if (target.type === "OBJECT_LIBRARY") {
    return installedObjects(resolution, target).map(({ from, name }) => ({
      kind: "file",
      from,
      destination: at(name),
      mode,
      optional,
    }));
  }
  const { file, links, isNamelink } = filesOf(resolution, target);
  const linkActions = links
    .filter((link) => isNamelink(link.path) === (rule.part === "namelink"))
    .map(({ path, pointsTo }): InstallAction => ({ kind: "link", destination: at(basename(path)), pointsTo }));
  if (rule.part === "namelink") return linkActions;
  const from = resolution.anchors.lift(file);
  const script = (property: Bytes): InstallAction[] =>
    splitList(target.properties.get(property)).map((path) => ({
      kind: "code",
      code: `include("${resolution.anchors.lift(path)}")`,
    }));
  const owner = target.imported ? {} : { target: target.name };
  const product: InstallAction = { kind: "file", from, destination: at(basename(file)), mode, optional, ...owner };
  return [...script("PRE_INSTALL_SCRIPT"), product, ...linkActions, ...script("POST_INSTALL_SCRIPT")];
}

interface TargetFiles {
  readonly file: Bytes;
  readonly links: readonly { readonly path: Bytes; readonly pointsTo: Bytes }[];
  readonly isNamelink: (path: Bytes) => boolean;
}

function filesOf(resolution: Resolution, target: Target): TargetFiles {
  const { file, links, sonameFile } = artifactsOf(resolution, target);
  if (!target.imported) {
    return { file, links, isNamelink: (path) => target.type !== "EXECUTABLE" && path !== sonameFile };
  }
  const real = resolution.host.realPath(file) ?? file;
  const names = new Set([file, sonameFile ?? file].map(basename).filter((name) => name !== basename(real)));
  return { file: real, links: [...names].map((path) => ({ path, pointsTo: basename(real) })), isNamelink: () => false };
}

function defaultMode({ model }: Resolution, { type, directory }: Target): number {
  if (type === "EXECUTABLE") return 0o755;
  if (type === "STATIC_LIBRARY" || type === "OBJECT_LIBRARY") return 0o644;
  // Debian's policy, which CMake follows on Debian.
  return isOn(model.variable(directory, "CMAKE_INSTALL_SO_NO_EXE")) ? 0o644 : 0o755;
}

/** Each object file, with its path below the destination. */
export function installedObjects(resolution: Resolution, target: Target): { from: Text; name: Bytes }[] {
  const { config, anchors } = resolution;
  const { sourceFolder, binaryFolder } = target.directory;
  const folder = `objects${config === "" ? "" : `-${config}`}/${target.name}`;
  return objectsOf(resolution, target).map((from) => {
    const [part] = partsOf(from);
    if (part?.kind !== "object") return { from: anchors.lift(from), name: `${folder}/${basename(from)}` };
    const source = anchors.locate(part.source);
    const name = relative(isInside(binaryFolder, source) ? binaryFolder : sourceFolder, source);
    return { from, name: `${folder}/${name.replaceAll("../", "__/")}.o` };
  });
}

/** Each file of a file set, with its path below the base folder that holds it. */
export function fileSetMembers(resolution: Resolution, target: Target, name: Bytes): { path: Bytes; name: Bytes }[] {
  const fileSet = target.fileSets.get(name);
  if (!fileSet) return [];
  const { baseDirectories, files } = fileSetContents(resolution, target, fileSet);
  return files.map((path) => {
    const base = baseDirectories.find((folder) => isInside(folder, path));
    return { path, name: base === undefined ? basename(path) : relative(base, path) };
  });
}

export function fileSetActions(rule: FileSetRule, context: GenexContext): InstallAction[] {
  return fileSetMembers(context.resolution, rule.target, rule.name).map(({ path, name }) => ({
    kind: "file",
    from: context.resolution.anchors.lift(path),
    destination: installPath(context, rule.destination, name),
    mode: rule.mode ?? 0o644,
    optional: rule.optional,
  }));
}
