import type { Target as BuiltTarget } from "../../../ir/targets.js";
import type { Test } from "../../../ir/tests.js";
import type { Text } from "../../../ir/text.js";
import type { Directory } from "../../../model/directory.js";
import type { Test as Declared } from "../../../model/rules.js";
import type { Target } from "../../../model/target.js";
import { type Bytes, upperCase } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { isFile } from "../../../support/host.js";
import { absolute } from "../../../support/paths.js";
import { isOn, splitList } from "../../../support/values.js";
import type { Resolution } from "../../context.js";
import { type GenexContext, GenexObservations } from "../../genex/context.js";
import { evaluateGenex } from "../../genex/evaluate.js";
import { artifactsOf } from "../../targets/index.js";
import { isGenerated } from "../commands/outputs.js";
import { builtNames } from "../commands/recipes.js";

/** ctest starts at the top, and does not look below a directory in which testing is off. */
export function isTested(resolution: Resolution, directory: Directory): boolean {
  const isEnabled = isOn(resolution.model.variable(directory, "CMAKE_TESTING_ENABLED"));
  return isEnabled && (!directory.parent || isTested(resolution, directory.parent));
}

export function appliesToBuildType(resolution: Resolution, configurations: readonly Bytes[]): boolean {
  return configurations.length === 0 || configurations.map(upperCase).includes(upperCase(resolution.config));
}

/** The name of the target that makes each file. */
export type Products = ReadonlyMap<Text, Bytes>;

export function productsOf(targets: readonly BuiltTarget[]): Products {
  return new Map(
    targets.flatMap(({ name, link }) =>
      link ? [link.output, ...link.symlinks.map(({ path }) => path)].map((path) => [path, name] as const) : [],
    ),
  );
}

export function resolveTests(resolution: Resolution, directory: Directory, products: Products): Test[] {
  const { diagnostics, model } = resolution;
  const [first] = directory.tests;
  if (first && !isTested(resolution, directory)) {
    diagnostics.add({
      id: "testing-not-enabled",
      // Where testing is on in the directory itself, ctest can be run from there.
      severity: isOn(model.variable(directory, "CMAKE_TESTING_ENABLED")) ? "warning" : "note",
      message: "ctest does not see this directory's tests from the top of the build, so `make test` has none of them",
      origin: first.origin,
      help: "to keep them, call enable_testing() in the top CMakeLists.txt before any add_subdirectory()",
    });
    return [];
  }
  return directory.tests.flatMap((test) => {
    const { name, configurations, origin } = test;
    if (appliesToBuildType(resolution, configurations))
      return resolveTest(test, { resolution, directory, origin }, products);
    const message = `the test ${name} runs only with BUILD_TYPE set to ${configurations.join(" or ")}`;
    diagnostics.note({ id: "test-configurations", message, origin });
    return [];
  });
}

function resolveTest(test: Declared, place: GenexContext, products: Products): Test {
  const { resolution, directory } = place;
  const { lift } = resolution.anchors;
  const seen = new GenexObservations();
  const context = { ...place, seen };
  const property = (name: Bytes): Bytes => {
    const value = test.properties.get(name) ?? "";
    return test.isOldStyle ? value : evaluateGenex(value, context);
  };
  const folder = absolute(directory.binaryFolder, property("WORKING_DIRECTORY") || ".");
  const [program = "", ...args] = test.isOldStyle ? test.command.map(readAgain) : commandOf(test, context);
  const command = [locateProgram(resolution, folder, program, products), ...args].map(lift);
  const names = test.properties.names().filter((name) => name !== "WORKING_DIRECTORY");
  const properties = new Map(names.map((name) => [name, splitList(property(name)).map(lift)]));
  const labels = [directory.properties.get("LABELS"), resolution.model.variable(directory, "CMAKE_DIRECTORY_LABELS")];
  if (labels.some(Boolean))
    properties.set(
      "LABELS",
      unique([...(properties.get("LABELS") ?? []), ...labels.flatMap((list) => splitList(list))]),
    );
  const named = [...seen.built].flatMap((target) => builtNames(resolution, target));
  return {
    name: test.name,
    command,
    workingDirectory: lift(folder),
    targets: unique([...named, ...command.flatMap((word) => products.get(word) ?? [])]),
    properties,
    origin: test.origin,
  };
}

const ESCAPES: Readonly<Record<string, Bytes>> = { n: "\n", r: "\r", t: "\t", ";": "\\;" };

/** The old signature's arguments reach ctest as CMake code, so one more level of backslashes comes off. */
function readAgain(arg: Bytes): Bytes {
  return arg.replace(/\\([^])/g, (_, char: string) => ESCAPES[char] ?? char);
}

function commandOf(test: Declared, context: GenexContext): Bytes[] {
  const { resolution, directory } = context;
  const [program = "", ...args] = test.command.flatMap((written) => {
    const arg = evaluateGenex(written, context);
    return test.expandLists ? splitList(arg) : [arg];
  });
  const target = resolution.model.findTarget(program, directory);
  if (target?.type !== "EXECUTABLE") return [program, ...args];
  context.seen?.built.add(target);
  return [...launchersOf(test, target, context), artifactsOf(resolution, target).file, ...args];
}

function launchersOf(test: Declared, target: Target, context: GenexContext): Bytes[] {
  const { model } = context.resolution;
  const emulates = !test.policies.isNew(158) || isOn(model.variable(context.directory, "CMAKE_CROSSCOMPILING"));
  return ["TEST_LAUNCHER", ...(emulates ? ["CROSSCOMPILING_EMULATOR"] : [])].flatMap((name) =>
    splitList(evaluateGenex(target.properties.get(name) ?? "", context), test.policies.isNew(178)),
  );
}

/** ctest looks for a program in the test's folder before it searches PATH. */
function locateProgram(resolution: Resolution, folder: Bytes, program: Bytes, products: Products): Bytes {
  const path = absolute(folder, program);
  const isThere = products.has(resolution.anchors.lift(path)) || isGenerated(resolution, path);
  return isThere || isFile(resolution.host, path) ? path : program;
}
