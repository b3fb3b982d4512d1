// The cmake program's modes that configure and build, for a project that calls them while configuring.
import type { Model, Slot } from "../../../../model/model.js";
import type { Bytes } from "../../../../support/bytes.js";
import { type Diagnostics, fail } from "../../../../support/diagnostics.js";
import { isFile } from "../../../../support/host.js";
import { isInside } from "../../../../support/paths.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { evaluateProject } from "../../../evaluate-project.js";
import { buildDownloadProject, DOWNLOADS, OTHER_PROJECT_HELP } from "../../../modules/fetching/download-project.js";
import { parseDefinition } from "../../../startup.js";
import type { Invocation } from "./cmake-tools.js";

/** By build folder. */
const CONFIGURED: Slot<Map<Bytes, Model>> = { create: () => new Map() };

const WITH_VALUE = /^-([DGSBHAT])(.*)$/s;
const WITHOUT_EFFECT = /^(-W[\w=-]+|--no-warn-unused-cli|--fresh)$/;

function unsupportedCall(args: readonly Bytes[]): never {
  return fail("unsupported", `the project runs "cmake ${args.join(" ")}" while it is configured`, {
    notes: ["cmake -E and cmake -P are understood, and so is a project that only downloads"],
    help: OTHER_PROJECT_HELP,
  });
}

export function configureProject(invocation: Invocation, args: readonly Bytes[], diagnostics: Diagnostics): number {
  const { cmake, path, print } = invocation;
  const options = optionsOf(args);
  const last = (...letters: string[]): Bytes => options.findLast(([letter]) => letters.includes(letter))?.[1] ?? ".";
  const [sourceRoot, buildRoot] = [path(last("S", "H", "")), path(last("B"))];
  const isOwn = buildRoot === cmake.model.root.binaryFolder || !isInside(cmake.session.options.scratch, buildRoot);
  if (cmake.mode === "script" || isOwn || !isFile(cmake.host, `${sourceRoot}/CMakeLists.txt`)) unsupportedCall(args);
  const definitions = options.flatMap(([letter, text]) => (letter === "D" && parseDefinition(text)) || []);
  const prepare = (inner: Interpreter): void => void (inner.model.state(DOWNLOADS).waiting = []);
  const request = { sourceRoot, buildRoot, definitions, prepare, budget: cmake.budget };
  const session = cmake.session.printingTo(print);
  const model = diagnostics.capture(() => evaluateProject(session, cmake.library, request, diagnostics));
  if (!model || diagnostics.hasErrors) return 1;
  // Of any other project, CMake would have left files that the caller may go on to read.
  if (model.state(DOWNLOADS).waiting?.length === 0) unsupportedCall(args);
  cmake.model.state(CONFIGURED).set(buildRoot, model);
  return 0;
}

export function buildProject({ cmake, path }: Invocation, args: readonly Bytes[]): number {
  const model = cmake.model.state(CONFIGURED).get(path(args[1] ?? "")) ?? unsupportedCall(args);
  buildDownloadProject(cmake, model);
  return 0;
}

/** Pairs of an option's letter and its value. The source folder may stand without a letter. */
function optionsOf(args: readonly Bytes[]): [string, Bytes][] {
  const rest = args.filter((arg) => !WITHOUT_EFFECT.test(arg));
  const options: [string, Bytes][] = [];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const [, letter = "", value = arg] = WITH_VALUE.exec(arg) ?? [];
    if (letter === "" && arg.startsWith("-")) unsupportedCall(args);
    options.push([letter, letter !== "" && value === "" ? (rest.shift() ?? "") : value]);
  }
  return options;
}
