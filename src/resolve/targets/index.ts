// What generator expressions and rules may ask about a target. Paths are those of this machine.
import type { Text } from "../../ir/text.js";
import { rawTargetProperty } from "../../model/target-properties.js";
import { type FileSet, hasProduct, type Target } from "../../model/target.js";
import type { Bytes } from "../../support/bytes.js";
import type { Resolution } from "../context.js";
import type { GenexContext } from "../genex/context.js";
import * as artifacts from "./artifacts.js";
import { agreedValue, compatibleProperties } from "./compatible.js";
import * as standards from "./compile/standards.js";
import { configurationOf } from "./link/link-items.js";
import * as linkerLanguage from "./link/linker-language.js";
import * as objects from "./objects.js";
import * as postfix from "./postfix.js";
import { transitiveProperty } from "./requirements.js";
import * as sources from "./sources.js";
import { viewOf } from "./view.js";

export { withPostfixesFilled } from "./postfix.js";
export { buildTypeIn, isBuildTypeAmong } from "./view.js";

export function artifactsOf(resolution: Resolution, target: Target): artifacts.Artifacts {
  return artifacts.artifactsOf(viewOf(resolution, target));
}

/** The base name without the postfix. */
export function outputNameOf(resolution: Resolution, target: Target): Bytes {
  return artifacts.outputNameOf(viewOf(resolution, target));
}

export function postfixOf(resolution: Resolution, target: Target): Text {
  return postfix.postfixOf(viewOf(resolution, target));
}

/** On Apple systems: what goes before the soname of an installed library. */
export function installNameFolderOf(resolution: Resolution, target: Target): Bytes {
  return artifacts.installNameFolderOf(viewOf(resolution, target), "install");
}

export function objectsOf(resolution: Resolution, target: Target): readonly Text[] {
  return objects.objectsOf(viewOf(resolution, target));
}

export function fileSetContents(
  resolution: Resolution,
  target: Target,
  fileSet: FileSet,
): { baseDirectories: Bytes[]; files: Bytes[] } {
  return sources.fileSetContents(viewOf(resolution, target), fileSet);
}

export function ownLanguagesOf(resolution: Resolution, target: Target): readonly Bytes[] {
  return linkerLanguage.ownLanguagesOf(viewOf(resolution, target));
}

export function hasCompileFeature(target: Target, feature: Bytes, { resolution, libraries }: GenexContext): boolean {
  return standards.hasCompileFeature(viewOf(resolution, target), feature, libraries !== undefined);
}

/** The suffix of an imported target's properties, such as "_RELEASE" or ""; undefined when none fits. */
export function importedConfigurationOf(resolution: Resolution, target: Target): Bytes | undefined {
  return configurationOf(viewOf(resolution, target));
}

/** The value of $<TARGET_PROPERTY:target,name>. */
export function targetProperty(target: Target, name: Bytes, context: GenexContext): Bytes | undefined {
  const { resolution } = context;
  const view = viewOf(resolution, target);
  const transitive = transitiveProperty(view, name, context);
  if (transitive !== undefined) return transitive;
  if (name === "LINKER_LANGUAGE") return linkerLanguage.linkerLanguageOf(view);
  if (target.imported && /^LOCATION(_|$)/.test(name)) return artifacts.artifactsOf(view).file;
  // While the libraries are being read, they cannot be asked yet.
  const isAgreed = hasProduct(target) && !target.imported && !context.libraries && compatibleProperties(view).has(name);
  return isAgreed ? agreedValue(view, name) : rawTargetProperty(resolution.model, target, name);
}
