import type { GeneratedFile } from "../../../ir/files.js";
import type { InstallAction, InstallStep } from "../../../ir/install.js";
import { isObjectFile, PREFIX, showText, type Text } from "../../../ir/text.js";
import { Directory } from "../../../model/directory.js";
import type { DirectoryRule, FilesRule, InstallRule } from "../../../model/install.js";
import { ambiguousCopy } from "../../../support/ambiguous-copy.js";
import type { Bytes } from "../../../support/bytes.js";
import { absolute, basename } from "../../../support/paths.js";
import { isOn, splitList } from "../../../support/values.js";
import type { Resolution } from "../../context.js";
import type { GenexContext } from "../../genex/context.js";
import { evaluateGenex } from "../../genex/evaluate.js";
import { installedExportFiles } from "../exports/export-files.js";
import { appliesToBuildType } from "../tests/tests.js";
import { evaluateInstallPath, installPath } from "./paths.js";
import { fileSetActions, targetActions } from "./targets.js";

/** The steps of installing, and the files that are written only to be installed. */
export function resolveInstalls(resolution: Resolution): { installs: InstallStep[]; files: GeneratedFile[] } {
  const { model } = resolution;
  const files: GeneratedFile[] = [];
  const rules = isOn(model.variable(model.root, "CMAKE_SKIP_INSTALL_RULES")) ? [] : rulesInOrder(model.root);
  const installs = rules
    .filter(([rule]) => appliesToBuildType(resolution, rule.configurations))
    .flatMap(([rule, directory]) => {
      const { component, excludeFromAll, origin } = rule;
      const actions = actionsOf(rule, { resolution, directory, origin }, files);
      return actions.map((action) => ({ ...action, component, excludeFromAll, origin }));
    });
  warnOfRivals(resolution, installs);
  return { installs, files };
}

function warnOfRivals({ host, anchors, diagnostics }: Resolution, installs: readonly InstallStep[]): void {
  const earlier = new Map<Text, Text>();
  const read = (path: Text): Bytes | undefined => host.readFile(anchors.locate(path));
  for (const step of installs) {
    if (step.kind !== "file" || step.excludeFromAll) continue;
    const rival = earlier.get(step.destination) ?? step.from;
    earlier.set(step.destination, step.from);
    if (rival === step.from || read(rival) === read(step.from)) continue;
    diagnostics.warn({ ...ambiguousCopy(showText(step.destination)), origin: step.origin });
  }
}

/** Before CMP0082, a directory's own rules all run before those of its subdirectories. */
function rulesInOrder(directory: Directory): [InstallRule, Directory][] {
  const rank = (entry: InstallRule | Directory): number => Number(entry instanceof Directory);
  const { installRules, policies } = directory;
  return (policies.isNew(82) ? installRules : installRules.toSorted((a, b) => rank(a) - rank(b))).flatMap((entry) => {
    if (!(entry instanceof Directory)) return [[entry, directory]];
    return isOn(entry.properties.get("EXCLUDE_FROM_ALL")) ? [] : rulesInOrder(entry);
  });
}

function actionsOf(rule: InstallRule, context: GenexContext, files: GeneratedFile[]): InstallAction[] {
  switch (rule.kind) {
    case "target":
      return targetActions(rule, context);
    case "file-set":
      return fileSetActions(rule, context);
    case "files":
      return fileActions(rule, context);
    case "directory":
      return treeActions(rule, context);
    case "code": {
      const installPrefix = "${CMAKE_INSTALL_PREFIX}";
      const code = rule.evaluatesGenex ? evaluateGenex(rule.code, { ...context, installPrefix }) : rule.code;
      const reach = rule.allComponents ? { allComponents: true } : {};
      const { model, anchors } = context.resolution;
      const facts = isOn(model.variable(context.directory, "CMAKE_CROSSCOMPILING"))
        ? "set(CMAKE_CROSSCOMPILING TRUE)\n"
        : "";
      return [{ kind: "code", code: facts + anchors.lift(code), ...reach }];
    }
    case "export":
      return installedExportFiles(rule, context).map(({ file, destination }) => {
        files.push(file);
        return { kind: "file", from: file.path, destination, mode: rule.mode ?? 0o644, optional: false };
      });
  }
}

function evaluateSources(written: readonly Bytes[], context: GenexContext): Bytes[] {
  return written.flatMap((name) => (name.includes("$") ? splitList(evaluateInstallPath(name, context)) : [name]));
}

function fileActions(rule: FilesRule, context: GenexContext): InstallAction[] {
  const { resolution, directory } = context;
  const { lift } = resolution.anchors;
  return evaluateSources(rule.files, context).map((name) => {
    const isHole = isObjectFile(name) || name.startsWith(PREFIX);
    const path = isHole ? name : absolute(directory.sourceFolder, name);
    const newName =
      evaluateInstallPath(rule.rename ?? "", context) ||
      (isObjectFile(path) ? `${basename(path).slice(0, -1)}.o` : basename(path));
    const destination = installPath(context, rule.destination, newName);
    const pointsTo = isHole ? undefined : resolution.host.readLink(path);
    if (pointsTo !== undefined) return { kind: "link", destination, pointsTo: lift(pointsTo) };
    return { kind: "file", from: lift(path), destination, mode: rule.mode ?? 0o644, optional: rule.optional };
  });
}

function treeActions(rule: DirectoryRule, context: GenexContext): InstallAction[] {
  const { lift } = context.resolution.anchors;
  const tree = {
    kind: "tree",
    fileMode: rule.mode ?? (rule.useSourceModes ? undefined : 0o644),
    folderMode: rule.folderMode ?? (rule.useSourceModes ? undefined : 0o755),
    onlyMatching: rule.onlyMatching,
    patterns: rule.patterns.map((match) => ({ ...match, pattern: lift(match.pattern) })),
    optional: rule.optional,
  } as const;
  if (rule.folders.length === 0) {
    return [{ ...tree, destination: installPath(context, rule.destination), matchesRoot: false }];
  }
  return evaluateSources(rule.folders, context).map((folder) => {
    const name = basename(folder);
    return {
      ...tree,
      from: lift(absolute(context.directory.sourceFolder, folder)),
      destination: installPath(context, rule.destination, name),
      matchesRoot: name !== "" && name !== ".",
    };
  });
}
