// Which files the custom commands and file(GENERATE) make.
import type { Directory } from "../../../model/directory.js";
import { GENERATE_REQUESTS } from "../../../model/generate-requests.js";
import type { Slot } from "../../../model/model.js";
import type { CustomCommand } from "../../../model/rules.js";
import type { Bytes } from "../../../support/bytes.js";
import { absolute } from "../../../support/paths.js";
import { hasGenex } from "../../../syntax/parse-genex.js";
import type { Resolution } from "../../context.js";
import type { GenexContext } from "../../genex/context.js";
import { evaluateGenexList } from "../../genex/evaluate.js";
import { generatedPaths } from "../files/generate.js";

const GENERATED: Slot<{ paths?: Set<Bytes> }> = { create: () => ({}) };
const MAIN_DEPENDENCIES: Slot<Map<Directory, Map<Bytes, CustomCommand>>> = { create: () => new Map() };

/** Outputs or byproducts as absolute paths. */
export function evaluateOutputs(names: readonly Bytes[], context: GenexContext): Bytes[] {
  const paths = names.flatMap((name) => (hasGenex(name) ? evaluateGenexList(name, context) : [name]));
  return paths.map((path) => absolute(context.directory.binaryFolder, path));
}

/** Whether a custom command or file(GENERATE) makes the file at this absolute path. */
export function isGenerated(resolution: Resolution, path: Bytes): boolean {
  const memo = resolution.state(GENERATED);
  if (memo.paths) return memo.paths.has(path);
  // Filled in place, because the name given to file(GENERATE) can depend on a target, and so on its sources.
  const paths = (memo.paths = new Set());
  for (const directory of resolution.model.directories) {
    for (const { outputs, byproducts, origin } of commandsOf(directory)) {
      for (const made of evaluateOutputs([...outputs, ...byproducts], { resolution, directory, origin }))
        paths.add(made);
    }
  }
  for (const request of resolution.model.state(GENERATE_REQUESTS)) {
    for (const made of generatedPaths(resolution, request)) paths.add(made);
  }
  return paths.has(path);
}

function commandsOf(directory: Directory): CustomCommand[] {
  const ofTargets = directory.targets.flatMap(({ utilityCommand, buildEvents }) => [
    ...(utilityCommand ? [utilityCommand] : []),
    ...buildEvents.map((event) => event.command),
  ]);
  return [...directory.customCommands, ...ofTargets];
}

/** The file that a name in DEPENDS means, when it is not a target. */
export function dependencyPath(resolution: Resolution, directory: Directory, name: Bytes): Bytes {
  const inSource = absolute(directory.sourceFolder, name);
  const inBinary = absolute(directory.binaryFolder, name);
  if (name.startsWith("/") || isGenerated(resolution, inBinary)) return inBinary;
  return isGenerated(resolution, inSource) || resolution.host.status(inSource) ? inSource : inBinary;
}

/**
 * The outputs of the command whose MAIN_DEPENDENCY this source is. A target that lists the source runs that
 * command in place of compiling it.
 */
export function outputsOfMainDependency(
  resolution: Resolution,
  directory: Directory,
  path: Bytes,
): Bytes[] | undefined {
  if (directory.customCommands.length === 0) return undefined;
  const memo = resolution.state(MAIN_DEPENDENCIES);
  let commands = memo.get(directory);
  if (!commands) {
    memo.set(directory, (commands = new Map()));
    for (const command of directory.customCommands.toReversed()) {
      if (command.mainDependency) commands.set(dependencyPath(resolution, directory, command.mainDependency), command);
    }
  }
  const command = commands.get(path);
  return command && evaluateOutputs(command.outputs, { resolution, directory, origin: command.origin });
}
