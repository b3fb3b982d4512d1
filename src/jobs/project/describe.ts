// A build graph as plain data, for summaries, reports and the library's callers.
import type { BuildGraph } from "../../ir/graph.js";
import type { Target, TargetKind } from "../../ir/targets.js";
import { BUILD, below, fillHoles, showText, type Text } from "../../ir/text.js";
import { FROZEN_FACTS } from "../../model/frozen-facts.js";
import type { Model } from "../../model/model.js";
import { type Bytes, toUnicode } from "../../support/bytes.js";
import { uniqueBy } from "../../support/collections.js";
import { splitList } from "../../support/values.js";
import { type Location, locate, type Message, type MessageRoots, readable, toMessage } from "../messages.js";

export interface ProjectSummary {
  readonly name: string;
  readonly version: string;
  /** The default; empty when there is none. */
  readonly buildType: string;
  /** The version of CMake that the project saw. */
  readonly cmakeVersion: string;
  readonly languages: readonly string[];
  readonly targets: readonly TargetSummary[];
  readonly tests: readonly string[];
  readonly installs: boolean;
  readonly options: readonly OptionSummary[];
  readonly probes: readonly ProbeSummary[];
  readonly dependencies: readonly DependencySummary[];
  readonly frozen: readonly FrozenSummary[];
  /** What belongs to CMake itself and has no place in a Makefile. */
  readonly leftOut: readonly Message[];
}

export interface TargetSummary {
  readonly name: string;
  readonly kind: TargetKind;
  /** The program or library, relative to the build folder. */
  readonly product?: string;
  readonly sourceCount: number;
  /** Whether the default build asks for it. */
  readonly inAll: boolean;
  /** The targets it links or waits for, without those that come through another of them. */
  readonly dependsOn: readonly string[];
  readonly location: Location;
}

export interface OptionSummary {
  readonly name: string;
  readonly value: string;
  readonly description: string;
  /** Whether make can switch it. */
  readonly kept: boolean;
}

export interface ProbeSummary {
  readonly name: string;
  readonly answer: string;
  /** True when make takes the answer it gets; false when make insists on the recorded one. */
  readonly kept: boolean;
  readonly location: Location;
}

/** An outside library, as the Makefile's setting that names it. */
export interface DependencySummary {
  readonly name: string;
  readonly value: string;
  readonly description: string;
}

/** Something that the project looked at while it was converted, and that make will not look at again. */
export interface FrozenSummary {
  readonly kind: "process" | "glob" | "environment" | "timestamp" | "random" | "host";
  /** The command line, pattern, variable name, format or query. */
  readonly subject: string;
  readonly location: Location;
}

export interface Described {
  readonly graph: BuildGraph;
  readonly model: Model;
  readonly keptOptions?: readonly Bytes[];
}

export function describeProject({ graph, model, keptOptions = [] }: Described, roots: MessageRoots): ProjectSummary {
  const { project } = graph;
  const targets = new Map(graph.targets.map((target) => [target.name, target]));
  const generatorsOf = generatorFinder(graph);
  const defaults = new Map(graph.settings.map(({ name, value }) => [name, value.join(" ")]));
  const productOf = (path: Text): string =>
    toUnicode(
      fillHoles(below(BUILD, path) ?? path, (hole) =>
        hole.kind === "setting" ? (defaults.get(hole.name) ?? "") : "<source>",
      ),
    );
  return {
    name: toUnicode(project.name),
    version: toUnicode(project.version),
    buildType: toUnicode(project.buildType),
    cmakeVersion: model.cmakeVersion,
    languages: project.languages,
    targets: graph.targets.map((target) => ({
      name: toUnicode(target.name),
      kind: target.kind,
      ...(target.link && { product: productOf(target.link.output) }),
      sourceCount: target.compiles.reduce((sum, group) => sum + group.sources.length, 0),
      inAll: target.inAll,
      dependsOn: nearestDependencies(target, generatorsOf(target), targets).map(toUnicode),
      location: locate(target.origin.range, roots),
    })),
    tests: graph.tests.map((test) => toUnicode(test.name)),
    installs: graph.installs.length > 0,
    options: describeOptions(model, keptOptions),
    probes: graph.probes.map((probe) => ({
      name: toUnicode(probe.name),
      answer: toUnicode(probe.answer),
      kept: !probe.isAssumed,
      location: locate(probe.origin.range, roots),
    })),
    dependencies: graph.settings
      .filter((setting) => setting.kind === "dependency")
      .map(({ name, value, description }) => ({
        name,
        value: value.map(shown).join(" "),
        description: toUnicode(description),
      })),
    frozen: uniqueBy(model.state(FROZEN_FACTS), ({ kind, subject }) => `${kind} ${subject}`).map((fact) => ({
      kind: fact.kind,
      subject: readable(fact.subject.replaceAll(`${roots.source}/`, ""), roots),
      location: locate(fact.origin.range, roots),
    })),
    leftOut: graph.leftOut.map((problem) => toMessage({ ...problem, severity: "note" }, roots)),
  };
}

export function shown(text: Text): string {
  return toUnicode(showText(text));
}

/** The project's own switches and choices, and whatever else the user chose to keep. */
function describeOptions(model: Model, kept: readonly Bytes[]): OptionSummary[] {
  return [...model.cache]
    .filter(([name, { type, properties, declared }]) => {
      const isChoice = type === "BOOL" || splitList(properties.get("STRINGS")).length > 0;
      return kept.includes(name) || (isChoice && declared !== undefined && !name.startsWith("CMAKE_"));
    })
    .map(([name, { value, help }]) => ({
      name: toUnicode(name),
      value: toUnicode(value),
      description: toUnicode(help),
      kept: kept.includes(name),
    }));
}

/** For a target, the targets whose programs make its sources. */
function generatorFinder({ targets, commands }: BuildGraph): (target: Target) => Bytes[] {
  const owners = new Map(targets.flatMap(({ name, link }) => (link ? [[link.output, name] as const] : [])));
  const makers = new Map(commands.flatMap((command) => command.outputs.map((output) => [output, command] as const)));
  return ({ compiles, otherSources, recipe }) =>
    [...compiles.flatMap((group) => group.sources.map(({ path }) => path)), ...otherSources, ...(recipe?.inputs ?? [])]
      .flatMap((path) => makers.get(path) ?? [])
      .flatMap(({ after, inputs }) => [...after, ...inputs.flatMap((input) => owners.get(input) ?? [])]);
}

function nearestDependencies(
  target: Target,
  generators: readonly Bytes[],
  targets: ReadonlyMap<Bytes, Target>,
): Bytes[] {
  const linkedBy = (name: Bytes): readonly Bytes[] => targets.get(name)?.linked ?? [];
  const widestFirst = [...target.linked, ...target.after, ...generators].sort(
    (a, b) => linkedBy(b).length - linkedBy(a).length,
  );
  const reached = new Set([target.name]);
  return widestFirst.filter((name) => {
    if (reached.has(name)) return false;
    reached.add(name);
    // In a cycle each member would otherwise leave the libraries beyond it to the other.
    if (!linkedBy(name).includes(target.name)) for (const further of linkedBy(name)) reached.add(further);
    return true;
  });
}
