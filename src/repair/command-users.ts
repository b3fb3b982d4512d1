// Which targets make use of which custom commands, and which targets wait for which.
import type { CustomCommand } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import type { Target } from "../ir/targets.js";
import type { Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import { getOrCreate } from "../support/collections.js";
import { declaredFiles, recipesOfTarget } from "./recipes.js";

export class CommandUsers {
  private readonly producers = new Map<Text, CustomCommand>();
  /** By name, and by the path of the product. */
  private readonly targets = new Map<Bytes | Text, Target>();
  private readonly used = new Map<Target, Set<CustomCommand>>();
  private readonly users = new Map<CustomCommand, Target[]>();
  private readonly awaited = new Map<Target, Set<Target>>();

  constructor(
    graph: BuildGraph,
    /** Whether a command and a target are in one directory. */
    readonly isLocal = (command: CustomCommand, target: Target): boolean =>
      command.binaryFolder === target.binaryFolder,
  ) {
    for (const command of graph.commands) for (const file of declaredFiles(command)) this.producers.set(file, command);
    for (const target of graph.targets) {
      this.targets.set(target.name, target);
      if (target.link) this.targets.set(target.link.output, target);
      this.used.set(target, this.commandsBehind(target));
      for (const command of this.used.get(target) ?? []) getOrCreate(this.users, command, () => []).push(target);
    }
  }

  producerOf(file: Text): CustomCommand | undefined {
    return this.producers.get(file);
  }

  /** The targets that need the command's files, directly or through commands of their own directory. */
  usersOf(command: CustomCommand): readonly Target[] {
    return this.users.get(command) ?? [];
  }

  /** Every target that is complete before this one starts. */
  awaitedBy(target: Target): ReadonlySet<Target> {
    return getOrCreate(this.awaited, target, () => this.closure(this.prerequisites(target)));
  }

  /** These targets, and all that they wait for. */
  closure(targets: readonly Target[]): Set<Target> {
    const found = new Set(targets);
    for (const target of found) for (const next of this.prerequisites(target)) found.add(next);
    return found;
  }

  private prerequisites(target: Target): Target[] {
    const commands = [...(this.used.get(target) ?? [])].filter((command) => this.isLocal(command, target));
    const recipes = [...recipesOfTarget(target), ...commands];
    const objects = (target.link?.objects ?? []).flatMap((input) => ("ofTarget" in input ? [input.ofTarget] : []));
    const keys = [
      ...target.after,
      ...target.linked,
      ...objects,
      ...recipes.flatMap(({ after, inputs }) => [...after, ...inputs]),
    ];
    return keys.flatMap((key) => this.targets.get(key) ?? []).filter((other) => other !== target);
  }

  private commandsBehind(target: Target): Set<CustomCommand> {
    const commands = new Set(this.producersOf(filesUsedBy(target)));
    for (const command of commands) {
      // CMake follows DEPENDS only among the commands of the target's own directory.
      if (!this.isLocal(command, target)) continue;
      for (const earlier of this.producersOf(command.inputs)) commands.add(earlier);
    }
    return commands;
  }

  private producersOf(files: readonly Text[]): CustomCommand[] {
    return files.flatMap((file) => this.producers.get(file) ?? []);
  }
}

export function filesUsedBy(target: Target): Text[] {
  return [
    ...target.compiles.flatMap(({ sources }) => sources.flatMap(({ path, depends = [] }) => [path, ...depends])),
    ...target.otherSources,
    ...recipesOfTarget(target).flatMap((recipe) => recipe.inputs),
    ...(target.link?.objects ?? []).flatMap((input) => ("file" in input ? [input.file] : [])),
  ];
}
