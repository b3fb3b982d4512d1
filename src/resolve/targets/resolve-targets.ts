import type { GeneratedFile } from "../../ir/files.js";
import type { Target as BuiltTarget, TargetKind } from "../../ir/targets.js";
import type { Directory } from "../../model/directory.js";
import { compilesSources, hasProduct, type TargetType } from "../../model/target.js";
import type { Bytes } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import { isOn } from "../../support/values.js";
import type { Resolution } from "../context.js";
import { buildStepsOf } from "../rules/index.js";
import { agreedValue, compatibleProperties } from "./compatible.js";
import { compileGroupsOf, generatedSourcesOf } from "./compile/compiles.js";
import { seesItsPaths } from "./compile/own-paths.js";
import { checkCompileFeatures } from "./compile/standards.js";
import { dependenciesOf } from "./dependencies.js";
import { linkOf } from "./link/link.js";
import { linkerLanguageOf } from "./link/linker-language.js";
import { externalObjectsOf } from "./objects.js";
import { sourcesOf } from "./sources.js";
import { checkSupport } from "./unsupported.js";
import { type TargetView, viewOf } from "./view.js";

const KINDS: Record<TargetType, TargetKind> = {
  EXECUTABLE: "executable",
  STATIC_LIBRARY: "static",
  SHARED_LIBRARY: "shared",
  MODULE_LIBRARY: "module",
  OBJECT_LIBRARY: "object",
  INTERFACE_LIBRARY: "interface",
  UNKNOWN_LIBRARY: "interface",
  UTILITY: "utility",
};

/** The targets that the project builds, and the sources that are generated for them. */
export function resolveTargets(resolution: Resolution): { targets: BuiltTarget[]; files: GeneratedFile[] } {
  const targets: BuiltTarget[] = [];
  const files: GeneratedFile[] = [];
  for (const target of resolution.model.targets.values()) {
    if (target.imported) continue;
    const view = viewOf(resolution, target);
    resolution.diagnostics.capture(() => {
      targets.push(resolveTarget(view));
      files.push(...generatedSourcesOf(view));
    });
  }
  return { targets, files };
}

function resolveTarget(view: TargetView): BuiltTarget {
  const { resolution, target } = view;
  const { lift } = resolution.anchors;
  const language = compilesSources(target) ? linkerLanguageOf(view) : "";
  if (compilesSources(target)) checkBuildable(view, language);
  const compiles = compileGroupsOf(view);
  const steps = buildStepsOf(resolution, target);
  const { linked, after } = dependenciesOf(view, language);
  return {
    name: target.name,
    kind: KINDS[target.type],
    origin: target.origin,
    sourceFolder: lift(target.directory.sourceFolder),
    binaryFolder: lift(target.directory.binaryFolder),
    inAll: isInAll(view),
    compiles,
    ...(seesItsPaths(view, compiles) && { seesItsPaths: true }),
    ...(hasProduct(target) && language !== "" && { link: linkOf(view, language) }),
    otherSources: sourcesOf(view)
      .filter(({ kind }) => kind === "other")
      .map(({ path }) => lift(path)),
    after: unique([...after, ...(steps.recipe?.after ?? [])]),
    linked,
    ...steps,
  };
}

function isInAll(view: TargetView): boolean {
  const isExcluded = (directory: Directory | undefined): boolean =>
    directory?.parent !== undefined &&
    (isOn(directory.properties.get("EXCLUDE_FROM_ALL")) || isExcluded(directory.parent));
  const own = view.evaluated("EXCLUDE_FROM_ALL");
  // An interface library without sources takes no part in the build.
  if (view.target.type === "INTERFACE_LIBRARY" && sourcesOf(view).length === 0) return false;
  return own === undefined ? !isExcluded(view.target.directory) : !isOn(own);
}

function checkBuildable(view: TargetView, language: Bytes): void {
  const { target, resolution } = view;
  checkSupport(view);
  checkCompileFeatures(view);
  for (const name of compatibleProperties(view).keys()) {
    if (name !== "POSITION_INDEPENDENT_CODE") agreedValue(view, name);
  }
  const wasReported = resolution.diagnostics.hasErrors;
  if (sourcesOf(view).length + externalObjectsOf(view).length === 0) {
    if (wasReported) return;
    view.error("no-sources", `"${target.name}" has no sources`, {
      help: "list some, or make it an INTERFACE library if it has only headers",
    });
  } else if (language === "" && !wasReported) {
    view.error("no-linker-language", `none of the sources of "${target.name}" is in an enabled language`, {
      help: "enable their language in project(), or set the LINKER_LANGUAGE property",
    });
  }
}
