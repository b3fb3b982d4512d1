// What must be finished before what. CMake orders whole targets; a flat Makefile needs only the files that matter.
import type { CustomCommand } from "../../../ir/commands.js";
import type { BuildGraph } from "../../../ir/graph.js";
import type { Target } from "../../../ir/targets.js";
import { below, BUILD, type Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, unique } from "../../../support/collections.js";

/** The Makefile has a rule for this file, which some projects copy or hand to a tool. */
export const DATABASE: Text = `${BUILD}/compile_commands.json`;

/** The files that a target reads, as far as the project says. */
function inputsOf(target: Target): Text[] {
  const recipes = [...target.beforeLink, ...target.afterLink, ...(target.recipe ? [target.recipe] : [])];
  return [
    ...target.compiles.flatMap((group) => group.sources.flatMap((source) => [source.path, ...(source.depends ?? [])])),
    ...target.otherSources,
    ...(target.link?.depends ?? []),
    ...(target.link?.objects.flatMap((object) => ("file" in object ? [object.file] : [])) ?? []),
    ...recipes.flatMap((recipe) => recipe.inputs),
  ];
}

function generatedSourcesOf(target: Target): Text[] {
  return target.compiles.flatMap((group) =>
    group.sources.filter((source) => source.isGenerated).map(({ path }) => path),
  );
}

function productsOf(target: Target): Text[] {
  const recipes = [...target.beforeLink, ...target.afterLink, ...(target.recipe ? [target.recipe] : [])];
  return [
    ...(target.link ? [target.link.output, ...target.link.symlinks.map((link) => link.path)] : []),
    ...target.compiles.flatMap((group) => group.sources.flatMap((source) => source.precompiledAs ?? [])),
    ...recipes.flatMap((recipe) => recipe.byproducts),
  ];
}

function mayWriteUndeclared({ recipe }: Target): boolean {
  return recipe !== undefined && recipe.lines.length > 0 && recipe.byproducts.length === 0;
}

export class Schedule {
  /** The custom commands that some target needs, in order of declaration. */
  readonly commands: CustomCommand[];
  /** Generated files that are read but that no rule makes, with the targets that may write them in passing. */
  readonly orphans = new Map<Text, Bytes[]>();
  private readonly targets: ReadonlyMap<Bytes, Target>;
  private readonly commandOf = new Map<Text, CustomCommand>();
  private readonly makerOf = new Map<Text, Target>();
  private readonly configured: ReadonlySet<Text>;
  private readonly generated: ReadonlySet<Text>;
  private readonly direct = new Map<Target, CustomCommand[]>();
  private readonly libraries = new Map<Target, Target[]>();
  private readonly reached = new Map<Bytes, Set<Bytes>>();
  private readonly users = new Map<CustomCommand, Set<Target>>();
  private readonly hasUndeclaredWriters: boolean;
  private readonly read = new Set<Text>();

  constructor(private readonly graph: BuildGraph) {
    this.targets = new Map(graph.targets.map((target) => [target.name, target]));
    const awaited = new Set(graph.targets.flatMap((target) => target.after));
    this.hasUndeclaredWriters = graph.targets.some((target) => awaited.has(target.name) && mayWriteUndeclared(target));
    this.generated = new Set(graph.targets.flatMap(generatedSourcesOf));
    this.configured = new Set([DATABASE, ...graph.files.map((file) => file.path)]);
    for (const command of graph.commands) {
      for (const path of [...command.outputs, ...command.byproducts]) this.commandOf.set(path, command);
    }
    for (const target of graph.targets) for (const path of productsOf(target)) this.makerOf.set(path, target);
    for (const target of graph.targets) this.direct.set(target, this.follow(target, inputsOf(target)));
    this.commands = graph.commands.filter((command) => this.users.has(command));
  }

  isRead(path: Text): boolean {
    return this.read.has(path);
  }

  /** Whether a rule that runs after configuring makes this file. */
  hasProducer(path: Text): boolean {
    const command = this.commandOf.get(path);
    return (command !== undefined && this.users.has(command)) || this.makerOf.has(path);
  }

  /** The targets of the default build. A library brings the ones it links, even if they are excluded from it. */
  defaultTargets(): Target[] {
    const wanted = new Set(
      this.withLinked(this.graph.targets.filter((target) => target.inAll).map(({ name }) => name)),
    );
    return this.graph.targets.filter((target) => wanted.has(target.name));
  }

  /** What a compile waits for: whatever may write a header, for this target or for one that it links. */
  beforeCompiling(target: Target): { commands: CustomCommand[]; files: Text[]; targets: Bytes[] } {
    const linked = this.librariesBelow(target);
    const family = [target, ...linked];
    const withEvents = linked.filter((other) => other.beforeLink.length + other.afterLink.length > 0);
    const targets = [
      ...this.withLinked(family.flatMap((member) => member.after)),
      ...withEvents.map(({ name }) => name),
    ];
    return {
      commands: unique(family.flatMap((member) => this.direct.get(member) ?? [])),
      files: target.otherSources.filter((path) => this.makerOf.has(path) && this.makerOf.get(path) !== target),
      targets: unique([...target.after, ...this.notWaitingFor(target, targets)]),
    };
  }

  /**
   * The custom targets that may rewrite a header of these targets without saying so, those that others wait for
   * first. make notes a file's time as soon as it meets the file, so it must not meet any before they have run.
   */
  undeclaredWriters(targets: readonly Target[]): Bytes[] {
    if (!this.hasUndeclaredWriters) return [];
    const seen = new Set<Target>();
    const writers: Bytes[] = [];
    const visit = (target: Target, isAwaited: boolean): void => {
      if (seen.has(target)) return;
      if (isAwaited || target.kind !== "utility") seen.add(target);
      for (const name of [...target.after, ...target.linked]) {
        const other = this.targets.get(name);
        if (other) visit(other, isAwaited || target.compiles.length > 0);
      }
      if (isAwaited && mayWriteUndeclared(target)) writers.push(target.name);
    };
    for (const target of targets) visit(target, false);
    return writers;
  }

  /** The targets that a command waits for: its own, and those that every target that uses it waits for. */
  beforeCommand(command: CustomCommand): Bytes[] {
    const [first = [], ...others] = [...(this.users.get(command) ?? [])].map((user) => this.dependenciesOf(user));
    return unique([
      ...this.withLinked(command.after),
      ...first.filter((name) => others.every((list) => list.includes(name))),
    ]);
  }

  /** The named targets, and the static libraries that they would bring along. */
  withLinked(names: readonly Bytes[]): Bytes[] {
    return unique(
      names.flatMap((name) => {
        const target = this.targets.get(name);
        const isLinkedAlready = target?.kind === "executable" || target?.kind === "shared" || target?.kind === "module";
        return [name, ...(isLinkedAlready ? [] : (target?.linked ?? []))];
      }),
    );
  }

  /** What a target links, and what those link in private: CMake builds them all first. */
  private librariesBelow(target: Target): Target[] {
    return getOrCreate(this.libraries, target, () => {
      const linked = target.linked.flatMap((name) => this.targets.get(name) ?? []);
      const shared = linked.filter(
        (other) => other.link && other.kind !== "static" && !other.linked.includes(target.name),
      );
      return unique([...linked, ...shared.flatMap((other) => this.librariesBelow(other))]);
    });
  }

  private dependenciesOf(target: Target): Bytes[] {
    return unique([
      ...target.after,
      ...this.notWaitingFor(target, [...this.withLinked(target.after), ...target.linked]),
    ]);
  }

  /** Static libraries may link each other in a cycle, and then neither can wait for the other. */
  private notWaitingFor(target: Target, names: readonly Bytes[]): Bytes[] {
    return unique(names).filter((name) => !this.reachedFrom(name).has(target.name));
  }

  /** A target, and all that it links or waits for, however indirectly. */
  private reachedFrom(name: Bytes): ReadonlySet<Bytes> {
    return getOrCreate(this.reached, name, () => {
      const reached = new Set([name]);
      for (const next of reached) {
        const { linked = [], after = [] } = this.targets.get(next) ?? {};
        for (const other of [...linked, ...after]) reached.add(other);
      }
      return reached;
    });
  }

  /** Notes that `user` needs these files and all that they are made from. Gives the commands that make them. */
  private follow(user: Target, paths: readonly Text[]): CustomCommand[] {
    const commands = new Set<CustomCommand>();
    for (const path of paths) {
      const command = this.commandOf.get(path);
      if (command) {
        commands.add(command);
        this.read.add(path);
      } else if (this.makerOf.has(path)) this.read.add(path);
      else if ((below(BUILD, path) || this.generated.has(path)) && !this.configured.has(path))
        getOrCreate(this.orphans, path, () => this.dependenciesOf(user));
    }
    for (const command of commands) {
      const users = getOrCreate(this.users, command, () => new Set());
      if (users.has(user)) continue;
      users.add(user);
      this.follow(user, command.inputs);
    }
    return [...commands];
  }
}
