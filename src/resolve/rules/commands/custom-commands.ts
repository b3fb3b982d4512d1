import type { CustomCommand } from "../../../ir/commands.js";
import type { Target } from "../../../ir/targets.js";

import type { Directory } from "../../../model/directory.js";
import type { CustomCommand as Declared } from "../../../model/rules.js";
import { findSourceProperties } from "../../../model/sources.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import { absolute, basename, isInside } from "../../../support/paths.js";
import { isOn } from "../../../support/values.js";
import type { Resolution } from "../../context.js";
import { evaluateGenex } from "../../genex/evaluate.js";
import { inheritedOrder } from "./inherited-order.js";
import { evaluateOutputs } from "./outputs.js";
import { recipeOf } from "./recipes.js";

/** The commands that make files, and the `codegen` target when some of them ask for it. */
export function resolveCustomCommands(
  resolution: Resolution,
  targets: readonly Target[],
): { commands: CustomCommand[]; codegen: Target[] } {
  const declarations = new Map<CustomCommand, Declared>();
  for (const directory of resolution.model.directories) {
    for (const declared of withAppendsJoined(resolution, directory)) {
      const command = resolveCommand(resolution, directory, declared);
      if (command.outputs.length > 0) declarations.set(command, declared);
    }
  }
  for (const command of needlessAmong([...declarations.keys()], targets)) declarations.delete(command);
  const all = [...declarations.keys()];
  const inherited = inheritedOrder(all, targets);
  const commands = all.map((command) => {
    const extra = declarations.get(command)?.dependsExplicitOnly ? [] : (inherited.get(command) ?? []);
    return { ...command, after: unique([...command.after, ...extra]) };
  });
  return { commands, codegen: codegenTarget(all.filter((command) => declarations.get(command)?.codegen)) };
}

/** A command that runs nothing and needs nothing only tells one directory of a file that something else makes. */
function needlessAmong(commands: readonly CustomCommand[], targets: readonly Target[]): CustomCommand[] {
  const isIdle = ({ lines, inputs, after }: CustomCommand): boolean =>
    lines.length + inputs.length + after.length === 0;
  const made = new Set([
    ...targets.flatMap(({ link }) => link?.output ?? []),
    ...commands.flatMap((command) => (isIdle(command) ? [] : command.outputs)),
  ]);
  return commands.filter((command) => isIdle(command) && made.has(command.outputs[0] ?? ""));
}

function withAppendsJoined(resolution: Resolution, directory: Directory): Declared[] {
  const commands: Declared[] = [];
  const byOutput = new Map<Bytes, Declared>();
  for (const declared of directory.customCommands) {
    const { origin, commandLines, depends, implicitDepends } = declared;
    const outputs = evaluateOutputs(declared.outputs, { resolution, directory, origin });
    if (!declared.appends) {
      const copy = { ...declared, commandLines: [], depends: [], implicitDepends: [] };
      commands.push(copy);
      for (const output of outputs) byOutput.set(output, copy);
    }
    const [output] = outputs;
    if (output === undefined) continue;
    const command =
      byOutput.get(output) ??
      fail("bad-arguments", `cannot APPEND, because no command of this directory makes ${basename(output)}`, {
        origin,
      });
    command.commandLines.push(...commandLines);
    command.depends.push(...depends);
    command.implicitDepends.push(...implicitDepends);
  }
  return commands;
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
