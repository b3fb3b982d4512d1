// Custom commands, and the custom targets that keep a shared one from running twice.
import type { CommandLine, CustomCommand, Recipe } from "../../../ir/commands.js";
import type { BuildGraph } from "../../../ir/graph.js";
import { quoteText } from "../../../ir/shell-text.js";
import type { Target } from "../../../ir/targets.js";
import { BUILD, CMAKE, type Text } from "../../../ir/text.js";
import { CommandUsers } from "../../../repair/command-users.js";
import { mapRecipes } from "../../../repair/recipes.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, unique } from "../../../support/collections.js";
import { basename } from "../../../support/paths.js";
import { generatorName, isPlainWord, RULE_KEYWORD, SHELL_OPERATOR } from "../spelling.js";
import { call, section, type Speller } from "./speller.js";

/** Everything of a recipe but what it makes. A build event has no DEPENDS. */
export function recipeArguments(recipe: Recipe, spell: Speller, isEvent = false): Bytes[] {
  const { lines, workingDirectory, inputs, after, byproducts, comment } = recipe;
  const named = lines.flat().map((word) => spell.targetOf(typeof word === "string" ? word : word.shell)?.name);
  const depends = [
    ...inputs.map((path) => spell.targetOf(path)?.name ?? spell.source(path)),
    ...after.filter((name) => !named.includes(name)),
  ];
  return [
    ...section(
      "BYPRODUCTS",
      byproducts.map((path) => spell.argument(path)),
    ),
    ...lines.flatMap((line) => ["COMMAND", ...commandWords(line, spell)]),
    ...section("DEPENDS", isEvent ? [] : unique(depends)),
    ...section(
      "WORKING_DIRECTORY",
      workingDirectory === BUILD || lines.length === 0 ? [] : [spell.argument(workingDirectory)],
    ),
    ...section("COMMENT", comment ? [spell.plain(comment)] : []),
    ...(lines.length > 0 ? ["VERBATIM"] : []),
  ];
}

/** A line that VERBATIM cannot express word by word is handed to the shell whole. */
function commandWords(line: CommandLine, spell: Speller): Bytes[] {
  const fits = line.every((word) =>
    typeof word === "string"
      ? !SHELL_OPERATOR.test(word) && !RULE_KEYWORD.test(word) && word !== ""
      : SHELL_OPERATOR.test(word.shell) || isPlainWord(word.shell),
  );
  if (fits) return line.map((word) => spell.word(typeof word === "string" ? word : word.shell));
  const script = line.map((word) => (typeof word === "string" ? quoteText(word) || "''" : word.shell)).join(" ");
  return ["sh", "-c", spell.argument(script.replace(/[\uE000-\uE002]/g, "'$&'"))];
}

export function customCommand(command: CustomCommand, spell: Speller): Bytes[] {
  const paths = (texts: readonly Text[]): Bytes[] => texts.map((path) => spell.argument(path));
  const depfile = section("DEPFILE", paths(command.depfile === undefined ? [] : [command.depfile]));
  const symbolic = paths(command.symbolicOutputs);
  return [
    call("add_custom_command", ["OUTPUT", ...paths(command.outputs), ...depfile, ...recipeArguments(command, spell)]),
    ...(symbolic.length > 0
      ? [call("set_source_files_properties", [...symbolic, "PROPERTIES", "SYMBOLIC", "ON"])]
      : []),
  ];
}

/** CMake's clean deletes every OUTPUT, so a stamp stands in for the files that are checked in. */
export function withStamps(graph: BuildGraph, kept: ReadonlySet<Text>): BuildGraph {
  const stamps = new Map<Text, Text>();
  const commands = graph.commands.map((command) => {
    const { checkedIn, binaryFolder, outputs, byproducts, lines } = command;
    if (checkedIn.length === 0) return command;
    const stamp = `${binaryFolder}/${basename(checkedIn[0] ?? "")}.stamp`;
    for (const path of checkedIn) stamps.set(path, stamp);
    const declared = (paths: readonly Text[]): Text[] => paths.filter((path) => !checkedIn.includes(path));
    return {
      ...command,
      outputs: [stamp, ...declared(outputs)],
      byproducts: declared(byproducts),
      lines: [...lines, [CMAKE, "-E", "touch", stamp]],
    };
  });
  if (kept.size === 0) return graph;
  const stampsOf = (paths: readonly Text[]): Text[] => unique(paths.flatMap((path) => stamps.get(path) ?? []));
  const targets = graph.targets.map((target) => ({
    ...target,
    compiles: target.compiles.map((group) => ({
      ...group,
      sources: group.sources.map((source) => {
        const { path, depends = [] } = source;
        return { ...source, depends: [...depends, ...stampsOf([path, ...depends, ...target.otherSources])] };
      }),
    })),
  }));
  return mapRecipes({ ...graph, targets, commands }, (recipe) => ({
    ...recipe,
    inputs: [...recipe.inputs, ...stampsOf(recipe.inputs)],
    byproducts: recipe.byproducts.filter((path) => !kept.has(path)),
  }));
}

/** Who must wait for whom, once all targets are in one directory and an archive no longer names what it needs. */
export class Ordering {
  private readonly users: CommandUsers;
  private readonly owners = new Map<CustomCommand, Bytes>();
  private readonly waits = new Map<Target, Bytes[]>();
  private readonly targets: ReadonlyMap<Bytes, Target>;

  constructor(graph: BuildGraph) {
    this.targets = new Map(graph.targets.map((target) => [target.name, target]));
    this.users = new CommandUsers(graph, () => true);
    const taken = new Set(this.targets.keys());
    for (const command of graph.commands) {
      const direct = this.users.usersOf(command);
      // What a program links is built before it anyway, but an interface library is not on its link line.
      const waitsFor = (target: Target, user: Target): boolean =>
        (user.kind === "interface" || !target.link || target.kind === "static") && target.linked.includes(user.name);
      const waiting = unique([
        ...direct,
        ...graph.targets.filter((target) => direct.some((user) => waitsFor(target, user))),
      ]);
      if (waiting.length < 2 || command.symbolicOutputs.length > 0) continue;
      const owner = generatorName(command.outputs[0] ?? "", taken);
      this.owners.set(command, owner);
      for (const target of waiting) getOrCreate(this.waits, target, () => []).push(owner);
    }
  }

  ownerOf(command: CustomCommand, spell: Speller): Bytes[] {
    const owner = this.owners.get(command);
    if (owner === undefined) return [];
    const earlier = command.inputs.flatMap((input) => this.owners.get(this.users.producerOf(input) ?? command) ?? []);
    const awaited = unique(earlier).filter((name) => name !== owner);
    return [
      call("add_custom_target", [owner, "DEPENDS", spell.argument(command.outputs[0] ?? "")]),
      ...(awaited.length > 0 ? [call("add_dependencies", [owner, ...awaited])] : []),
    ];
  }

  awaitedBy(target: Target): Bytes[] {
    const inherited = target.linked.flatMap((name) => this.targets.get(name)?.after ?? []);
    const ofEvents = [...target.beforeLink, ...target.afterLink].flatMap(({ after }) => after);
    return unique([...target.after, ...inherited, ...ofEvents, ...(this.waits.get(target) ?? [])]).filter(
      (name) => name !== target.name,
    );
  }
}
