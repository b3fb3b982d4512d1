// CMake runs a command as part of the targets of its directory that use it, and so after whatever those depend on.
// Projects rely on that, and in a flat Makefile it has to be said.
import type { CustomCommand } from "../../../ir/commands.js";
import type { Target } from "../../../ir/targets.js";
import type { Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { stronglyConnected } from "../../../support/components.js";

/** The targets that each command waits for. Of several users only the dependencies that all share count. */
export function inheritedOrder(
  commands: readonly CustomCommand[],
  targets: readonly Target[],
): Map<CustomCommand, Bytes[]> {
  const order = new Map<CustomCommand, Bytes[]>();
  if (commands.length === 0) return order;
  const makers = new Map<Text, CustomCommand>();
  for (const command of commands) {
    for (const output of [...command.outputs, ...command.byproducts])
      makers.set(command.binaryFolder + output, command);
  }
  const uses = targets.map((target) => ({ target, used: [...commandsUsedBy(target, makers)] }));
  const circleOf = circlesAmong(uses);
  const interfaces = new Set(targets.filter(({ kind }) => kind === "interface").map(({ name }) => name));
  for (const { target, used } of uses.filter((use) => use.used.length > 0)) {
    const dependencies = [...target.after, ...target.linked.filter((name) => !interfaces.has(name))];
    const before = new Set(dependencies.filter((name) => circleOf.get(name) !== circleOf.get(target.name)));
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

/** Targets that need each other, as static libraries may, get the same number. None of them can wait for another. */
function circlesAmong(
  uses: readonly { target: Target; used: readonly CustomCommand[] }[],
): Map<Bytes | undefined, number> {
  const positions = new Map(uses.map(({ target }, at) => [target.name, at]));
  const edges = uses.map(({ target, used }) =>
    [...target.after, ...target.linked, ...used.flatMap(({ after }) => after)].flatMap(
      (name) => positions.get(name) ?? [],
    ),
  );
  return new Map(
    stronglyConnected(edges).flatMap((members, circle) => members.map((at) => [uses[at]?.target.name, circle])),
  );
}
