// CMake copies a command's rule into each target of its directory that uses it, and into no other. These are the
// faults that follow. A flat Makefile has one rule for all, so the graph itself needs no change.
import type { CustomCommand } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import type { Target } from "../ir/targets.js";
import { showText, type Text } from "../ir/text.js";
import { sameItems } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostics.js";
import { CommandUsers } from "./command-users.js";
import { type Repair, REPAIR_HELP } from "./findings.js";
import { declaredFiles } from "./recipes.js";

type OrderRepair = Extract<Repair, { id: "shared-output" | "cross-directory-output" }>;

export function checkBuildOrder(
  graph: BuildGraph,
  unwritten: ReadonlySet<Text>,
): { repairs: Repair[]; doubts: Diagnostic[] } {
  const users = new CommandUsers(graph);
  const builtByDefault = users.closure(graph.targets.filter((target) => target.inAll));
  const repairs = graph.commands.flatMap((command) => {
    const alwaysRuns = command.symbolicOutputs.length > 0 || command.outputs.some((path) => unwritten.has(path));
    const race = alwaysRuns || command.lines.length === 0 ? undefined : findRace(command, users, builtByDefault);
    return [findStrangers(command, users), race].filter((repair) => repair !== undefined);
  });
  // Ordering the last command of a chain orders the ones before it.
  const isImplied = (repair: OrderRepair): boolean =>
    repairs.some(
      (later) =>
        later.id === repair.id &&
        sameItems(later.consumers, repair.consumers) &&
        later.command.binaryFolder === repair.command.binaryFolder &&
        later.command.inputs.some((input) => users.producerOf(input) === repair.command),
    );
  return { repairs: repairs.filter((repair) => !isImplied(repair)), doubts: findUnused(graph, users) };
}

function localUsers(command: CustomCommand, users: CommandUsers): Target[] {
  return users.usersOf(command).filter((target) => users.isLocal(command, target));
}

function ownerAmong(targets: readonly Target[], command: CustomCommand): Target | undefined {
  const files = declaredFiles(command);
  return targets.find(
    ({ kind, recipe, after, otherSources }) =>
      kind === "utility" &&
      after.length === 0 &&
      !recipe?.lines.length &&
      [...(recipe?.inputs ?? []), ...otherSources].every((input) => files.includes(input)),
  );
}

function findRace(
  command: CustomCommand,
  users: CommandUsers,
  builtByDefault: ReadonlySet<Target>,
): OrderRepair | undefined {
  const local = localUsers(command, users);
  // A custom target that is only built on request is seldom built along with another.
  const together = local.filter((target) => target.kind !== "utility" || builtByDefault.has(target));
  if (together.length < 2) return undefined;
  const first = together.filter(
    (target) => !local.some((other) => users.awaitedBy(target).has(other) && other !== target),
  );
  if (first.length < 2) return undefined;
  const owner = ownerAmong(local, command);
  const names = first.map((target) => target.name);
  return {
    id: "shared-output",
    severity: "warning",
    message: `${nameOf(command)} is used by targets that do not wait for each other: ${names.join(", ")}`,
    notes: ["under CMake's Makefiles each runs the command, both at once with make -j"],
    help: REPAIR_HELP,
    origin: command.origin,
    command,
    consumers: names.filter((name) => name !== owner?.name),
    owner: owner?.name,
  };
}

function findStrangers(command: CustomCommand, users: CommandUsers): OrderRepair | undefined {
  const local = localUsers(command, users);
  const consumers = users
    .usersOf(command)
    .filter((target) => !local.includes(target) && !local.some((other) => users.awaitedBy(target).has(other)))
    .map((target) => target.name);
  if (consumers.length === 0) return undefined;
  return {
    id: "cross-directory-output",
    severity: "warning",
    message: `${nameOf(command)} is used by targets of another directory: ${consumers.join(", ")}`,
    notes: ["CMake gives the rule only to targets of the directory that declares it"],
    help: REPAIR_HELP,
    origin: command.origin,
    command,
    consumers,
    owner: ownerAmong(local, command)?.name,
  };
}

function findUnused(graph: BuildGraph, users: CommandUsers): Diagnostic[] {
  const inputs = [
    ...graph.commands.flatMap(({ inputs }) => inputs),
    ...graph.targets.flatMap(({ link }) => link?.depends ?? []),
  ];
  const needed = new Set(inputs.map((input) => users.producerOf(input)));
  return graph.commands
    .filter((command) => users.usersOf(command).length === 0 && !needed.has(command))
    .map((command) => ({
      id: "unused-output",
      severity: "warning",
      message: `nothing uses ${nameOf(command)}, so the command never runs`,
      origin: command.origin,
      help: "list the file among a target's sources, or in the DEPENDS of a custom target",
    }));
}

function nameOf(command: CustomCommand): string {
  return showText(command.outputs[0] ?? "");
}
