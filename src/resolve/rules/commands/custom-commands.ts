import type { CustomCommand } from "../../../ir/commands.js";
import type { Target } from "../../../ir/targets.js";
import type { Text } from "../../../ir/text.js";
import type { Directory } from "../../../model/directory.js";
import type { CustomCommand as Declared } from "../../../model/rules.js";
import { findSourceProperties } from "../../../model/sources.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { absolute, isInside } from "../../../support/paths.js";
import { isOn } from "../../../support/values.js";
import type { Resolution } from "../../context.js";
import { evaluateGenex } from "../../genex/evaluate.js";
import { evaluateOutputs } from "./outputs.js";
import { recipeOf } from "./recipes.js";

/** The commands that make files, and the `codegen` target when some of them ask for it. */
export function resolveCustomCommands(
  resolution: Resolution,
  targets: readonly Target[],
): { commands: CustomCommand[]; codegen: Target[] } {
  const declarations = new Map<CustomCommand, Declared>();
  for (const directory of resolution.model.directories) {
    for (const declared of directory.customCommands) {
      const command = resolveCommand(resolution, directory, declared);
      if (command.outputs.length > 0) declarations.set(command, declared);
    }
  }
  const all = [...declarations.keys()];
  const inherited = inheritedOrder(all, targets);
  const commands = all.map((command) => {
    const extra = declarations.get(command)?.dependsExplicitOnly ? [] : (inherited.get(command) ?? []);
    return { ...command, after: unique([...command.after, ...extra]) };
  });
  return { commands, codegen: codegenTarget(all.filter((command) => declarations.get(command)?.codegen)) };
}

function resolveCommand(resolution: Resolution, directory: Directory, declared: Declared): CustomCommand {
  const { host, anchors } = resolution;
  const { lift, roots } = anchors;
  const context = { resolution, directory, origin: declared.origin };
  const outputs = unique(evaluateOutputs(declared.outputs, context));
  const depfile = evaluateGenex(declared.depfile ?? "", context);
  const isSymbolic = (path: Bytes): boolean => isOn(findSourceProperties(directory, path)?.get("SYMBOLIC"));
  const isCheckedIn = (path: Bytes): boolean =>
    !isInside(roots.scratch, path) && host.base.linkStatus(path) !== undefined;
  return {
    ...recipeOf(resolution, directory, declared),
    outputs: outputs.map(lift),
    symbolicOutputs: outputs.filter(isSymbolic).map(lift),
    depfile: depfile === "" ? undefined : lift(absolute(directory.binaryFolder, depfile)),
    sourceFolder: lift(directory.sourceFolder),
    binaryFolder: lift(directory.binaryFolder),
    checkedIn: [...outputs, ...evaluateOutputs(declared.byproducts, context)].filter(isCheckedIn).map(lift),
  };
}

/**
 * CMake runs a command as part of the targets of its directory that use it, and so after whatever they depend on.
 * Projects rely on that. Of several users only the dependencies that all share count, which keeps out cycles.
 */
function inheritedOrder(commands: readonly CustomCommand[], targets: readonly Target[]): Map<CustomCommand, Bytes[]> {
  const order = new Map<CustomCommand, Bytes[]>();
  if (commands.length === 0) return order;
  const makers = new Map<Text, CustomCommand>();
  for (const command of commands) {
    for (const output of [...command.outputs, ...command.byproducts])
      makers.set(command.binaryFolder + output, command);
  }
  const byName = new Map(targets.map((target) => [target.name, target]));
  for (const target of targets) {
    const used = commandsUsedBy(target, makers);
    const before = new Set(used.size === 0 ? [] : dependenciesOf(target, byName));
    for (const command of used)
      order.set(
        command,
        (order.get(command) ?? [...before]).filter((name) => before.has(name)),
      );
  }
  return order;
}

function commandsUsedBy(target: Target, makers: ReadonlyMap<Text, CustomCommand>): Set<CustomCommand> {
  const used = new Set<CustomCommand>();
  const need = (path: Text): void => {
    const command = makers.get(target.binaryFolder + path);
    if (command) used.add(command);
  };
  for (const { sources } of target.compiles) {
    for (const source of sources) [source.path, ...(source.depends ?? [])].forEach(need);
  }
  for (const object of target.link?.objects ?? []) if ("file" in object) need(object.file);
  [...target.otherSources, ...(target.recipe?.inputs ?? []), ...(target.link?.depends ?? [])].forEach(need);
  for (const command of used) command.inputs.forEach(need);
  return used;
}

function dependenciesOf(target: Target, byName: ReadonlyMap<Bytes, Target>): Bytes[] {
  const isBuiltFirst = (name: Bytes): boolean => {
    const library = byName.get(name);
    return library !== undefined && library.kind !== "interface" && !library.linked.includes(target.name);
  };
  return [...target.after, ...target.linked.filter(isBuiltFirst)].filter((name) => name !== target.name);
}

function codegenTarget(commands: readonly CustomCommand[]): Target[] {
  return commands.slice(0, 1).map(({ origin, sourceFolder, binaryFolder }) => ({
    name: "codegen",
    kind: "utility",
    origin,
    sourceFolder,
    binaryFolder,
    inAll: false,
    compiles: [],
    otherSources: commands.flatMap((command) => command.outputs),
    after: [],
    linked: [],
    beforeLink: [],
    afterLink: [],
  }));
}
