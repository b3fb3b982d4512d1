// Everything of the build graph but compiling and linking.
import type { BuildGraph } from "../../ir/graph.js";
import type { Target as BuiltTarget } from "../../ir/targets.js";

import { INSTALLED_TARGETS } from "../../model/install.js";
import type { Target } from "../../model/target.js";
import { uniqueBy } from "../../support/collections.js";
import type { Resolution } from "../context.js";
import { additionalCleanFiles } from "./clean-files.js";
import { headerChecks, withoutCMakeTargets } from "./cmake-targets.js";
import { resolveCustomCommands } from "./commands/custom-commands.js";
import { buildTypeNameSettings } from "./exports/build-type-name.js";
import { buildTreeExportFiles } from "./exports/export-files.js";
import { changesToSourceTree, filesOfBuildFolder, warnOfStoredPrograms } from "./files/configured-files.js";
import { generateFiles } from "./files/generate.js";
import { neededFiles } from "./files/needed-files.js";
import { resolveInstalls } from "./install/steps.js";
import { reportCrossings } from "./crossing-paths.js";
import { reportScratchPaths } from "./scratch-paths.js";
import { discoverTests } from "./tests/discovery.js";
import { productsOf, resolveTests } from "./tests/tests.js";

export { isGenerated, outputsOfMainDependency } from "./commands/outputs.js";
export { buildStepsOf } from "./commands/recipes.js";

export function isInstalled(resolution: Resolution, target: Target): boolean {
  return resolution.model.state(INSTALLED_TARGETS).has(target);
}

type Rules = Pick<
  BuildGraph,
  "targets" | "commands" | "files" | "tests" | "installs" | "settings" | "cleanFiles" | "leftOut"
>;

/** Comes after the targets have been resolved, and hands them back without those that belong to CMake itself. */
export function resolveRules(resolution: Resolution, resolved: readonly BuiltTarget[]): Rules {
  const { model } = resolution;
  generateFiles(resolution);
  const { kept, dropped, reasons, beforeTests } = withoutCMakeTargets(resolved);
  const products = productsOf(kept);
  const discovery = discoverTests(resolution, kept, products);
  const { commands, codegen } = resolveCustomCommands(resolution, kept);
  const targets = [...kept, ...codegen].map((target) => ({
    ...target,
    afterLink: target.afterLink.filter((recipe) => !discovery.replaced.has(recipe)),
  }));
  const tests = [
    ...discovery.tests,
    ...model.directories.flatMap((one) => resolveTests(resolution, one, products)),
  ].map((test) => ({ ...test, targets: [...test.targets, ...beforeTests] }));
  const { installs, files: packageFiles } = resolveInstalls(resolution);

  const readers = { targets, commands, tests, installs };
  const configured = neededFiles(resolution, filesOfBuildFolder(resolution), readers, dropped);
  const files = uniqueBy(
    [...buildTreeExportFiles(resolution), ...configured, ...changesToSourceTree(resolution), ...packageFiles],
    (file) => file.path,
  );
  warnOfStoredPrograms(resolution, configured);
  reportScratchPaths(resolution, [readers, files]);
  reportCrossings(resolution, [readers, files]);
  return {
    ...readers,
    files,
    settings: buildTypeNameSettings(resolution, installs),
    cleanFiles: additionalCleanFiles(resolution),
    leftOut: [...model.leftOut, ...reasons, ...headerChecks(model)],
  };
}
