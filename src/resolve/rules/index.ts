// Everything of the build graph but compiling and linking.
import type { BuildGraph } from "../../ir/graph.js";
import type { Target as BuiltTarget } from "../../ir/targets.js";
import type { Test } from "../../ir/tests.js";
import { showText, type Text } from "../../ir/text.js";
import { INSTALLED_TARGETS } from "../../model/install.js";
import type { Target } from "../../model/target.js";
import type { Bytes } from "../../support/bytes.js";
import { unique, uniqueBy } from "../../support/collections.js";
import type { Resolution } from "../context.js";
import { additionalCleanFiles } from "./clean-files.js";
import { reasonToLeaveOut } from "./cmake-targets.js";
import { resolveCustomCommands } from "./commands/custom-commands.js";
import { buildTypeNameSettings } from "./exports/build-type-name.js";
import { buildTreeExportFiles } from "./exports/export-files.js";
import { changesToSourceTree, filesOfBuildFolder } from "./files/configured-files.js";
import { generateFiles } from "./files/generate.js";
import { neededFiles } from "./files/needed-files.js";
import { resolveInstalls } from "./install/steps.js";
import { discoverTests } from "./tests/discovery.js";
import { productsOf, resolveTests } from "./tests/tests.js";
import { forEachText } from "./texts.js";

export { isGenerated, outputsOfMainDependency } from "./commands/outputs.js";
export { buildStepsOf } from "./commands/recipes.js";

export function isInstalled(resolution: Resolution, target: Target): boolean {
  return resolution.model.state(INSTALLED_TARGETS).has(target);
}

type Rules = Pick<BuildGraph, "targets" | "commands" | "files" | "tests" | "installs" | "settings" | "leftOut"> & {
  readonly cleanFiles: readonly Text[];
};

/** Comes after the targets have been resolved, and hands them back without those that belong to CMake itself. */
export function resolveRules(resolution: Resolution, resolved: readonly BuiltTarget[]): Rules {
  generateFiles(resolution);
  const reasons = new Map(
    resolved.flatMap((target) => [reasonToLeaveOut(target) ?? []].flat().map((why) => [target, why])),
  );
  const leftOut = [...reasons.keys()];
  const products = productsOf(resolved);
  const discovery = discoverTests(resolution, resolved, products);

  const gone = new Set(leftOut.map(({ name }) => name));
  const staying = (names: readonly Bytes[]): Bytes[] => names.filter((name) => !gone.has(name));
  const kept = resolved
    .filter(({ name }) => !gone.has(name))
    .map((target) => ({
      ...target,
      after: staying(target.after),
      afterLink: target.afterLink.filter((recipe) => !discovery.replaced.has(recipe)),
      recipe: target.recipe && { ...target.recipe, after: staying(target.recipe.after) },
    }));
  const { commands, codegen } = resolveCustomCommands(resolution, kept);
  const targets = [...kept, ...codegen];
  const declaredTests = resolution.model.directories.flatMap((directory) =>
    resolveTests(resolution, directory, products),
  );
  const tests = withHelpersOfCheck([...discovery.tests, ...declaredTests], leftOut, targets);
  const { installs, files: installedFiles } = resolveInstalls(resolution);

  const dropped = leftOut.flatMap(({ recipe }) => recipe ?? []);
  const configured = neededFiles(
    resolution,
    filesOfBuildFolder(resolution),
    { targets, commands, tests, installs },
    dropped,
  );
  const files = uniqueBy(
    [...buildTreeExportFiles(resolution), ...configured, ...changesToSourceTree(resolution), ...installedFiles],
    (file) => file.path,
  );
  reportScratchPaths(resolution, [targets, commands, files, tests, installs]);
  const settings = buildTypeNameSettings(resolution, installs);
  return {
    targets,
    commands,
    files,
    tests,
    installs,
    settings,
    cleanFiles: additionalCleanFiles(resolution),
    leftOut: [...resolution.model.leftOut, ...reasons.values()],
  };
}

/** A project's `check` target often builds helpers that nothing else asks for; the tests take that over. */
function withHelpersOfCheck(tests: Test[], leftOut: readonly BuiltTarget[], targets: readonly BuiltTarget[]): Test[] {
  const builtAnyway = new Set([
    ...tests.flatMap((test) => test.targets),
    ...targets.filter(({ inAll }) => inAll).map(({ name }) => name),
    ...leftOut.map(({ name }) => name),
  ]);
  const checks = leftOut.filter(({ name }) => name === "check" || name === "test");
  const helpers = checks.flatMap(({ after }) => after).filter((name) => !builtAnyway.has(name));
  return helpers.length === 0
    ? tests
    : tests.map((test) => ({ ...test, targets: unique([...test.targets, ...helpers]) }));
}

/** The scratch folder is gone by the time make runs. */
function reportScratchPaths({ anchors, diagnostics }: Resolution, nodes: readonly unknown[]): void {
  const { scratch } = anchors.roots;
  const name = scratch.slice(scratch.lastIndexOf("/") + 1);
  forEachText(nodes, (text, origin) => {
    if (!text.includes(name)) return;
    const line = text.split("\n").find((candidate) => candidate.includes(name)) ?? "";
    diagnostics.error({
      id: "scratch-path",
      message: `a path that exists only while converting would reach the Makefile: ${showText(line.slice(0, 300))}`,
      origin,
      help: "make the project refer to it by way of CMAKE_BINARY_DIR; if it does, report this as a fault of cmake2make",
    });
  });
}
