// Faults that show only in the whole graph.
import type { Bytes } from "../support/bytes.js";
import { stronglyConnected } from "../support/components.js";
import type { Problem } from "../support/diagnostics.js";
import { lineOf, type Origin } from "../support/source.js";
import type { BuildGraph } from "./graph.js";
import type { Target } from "./targets.js";
import { showText, type Text } from "./text.js";

/** A target, or a command that makes files. */
interface Step {
  readonly label: Bytes;
  readonly origin: Origin;
  readonly target?: Target;
  readonly outputs: readonly Text[];
  readonly inputs: readonly Text[];
  readonly after: readonly Bytes[];
}

/** Files with two producers, and cycles of dependencies. */
export function validateGraph(graph: BuildGraph): Problem[] {
  const steps = [
    ...graph.targets.map(stepOfTarget),
    ...graph.commands.map(({ origin, outputs, byproducts, inputs, after }) => ({
      label: showText(outputs[0] ?? ""),
      origin,
      outputs: [...outputs, ...byproducts],
      inputs,
      after,
    })),
  ];
  const producers = new Map<Text, number>();
  const problems: Problem[] = [];
  for (const [index, step] of steps.entries()) {
    for (const output of step.outputs) {
      const first = steps[producers.get(output) ?? index] ?? step;
      if (first === step) producers.set(output, index);
      else problems.push(secondProducer(output, first, step));
    }
  }
  return [...problems, ...cyclesOf(steps, producers)];
}

function stepOfTarget(target: Target): Step {
  const { link, compiles, otherSources, recipe } = target;
  const sources = compiles.flatMap((group) => group.sources.flatMap(({ path, depends = [] }) => [path, ...depends]));
  return {
    label: target.name,
    origin: target.origin,
    target,
    outputs: link ? [link.output, ...link.symlinks.map(({ path }) => path)] : [],
    inputs: [...sources, ...otherSources, ...(recipe?.inputs ?? [])],
    after: target.after,
  };
}

function secondProducer(output: Text, first: Step, second: Step): Problem {
  const { range } = first.origin;
  return {
    id: "duplicate-output",
    message: `${showText(output)} is made twice`,
    origin: second.origin,
    notes: [`the other rule that makes it is at ${range.file.path}:${lineOf(range)}`],
    help: second.target ? "give one of them another OUTPUT_NAME or output folder" : "give each command its own output",
  };
}

/** Archives may need each other, because none needs another to be built. */
function waitsForLibraries({ kind }: Target): boolean {
  return kind === "executable" || kind === "shared" || kind === "module";
}

function cyclesOf(steps: readonly Step[], producers: ReadonlyMap<Text, number>): Problem[] {
  const byName = new Map(steps.flatMap(({ target }, index) => (target ? [[target.name, index] as const] : [])));
  const edges = steps.map(({ target, inputs, after }) => {
    const awaited = [...after, ...(target && waitsForLibraries(target) ? target.linked : [])];
    return [...inputs.map((input) => producers.get(input)), ...awaited.map((name) => byName.get(name))].filter(
      (index) => index !== undefined,
    );
  });
  return stronglyConnected(edges)
    .filter((members) => members.length > 1)
    .map((members) => {
      const cycle = shortestCycle(edges, members).flatMap((index) => steps[index] ?? []);
      return {
        id: "dependency-cycle",
        message: `these depend on each other in a circle: ${cycle.map(({ label }) => label).join(" -> ")}`,
        origin: cycle[0]?.origin,
        help: "remove one of the dependencies; only static libraries may link each other in a circle",
      };
    });
}

/** From the first member back to it. */
function shortestCycle(edges: readonly (readonly number[])[], [start = 0]: readonly number[]): number[] {
  const cameFrom = new Map<number, number>();
  const queue = [start];
  for (const node of queue) {
    for (const next of edges[node] ?? []) {
      if (next === node || cameFrom.has(next)) continue;
      cameFrom.set(next, node);
      queue.push(next);
    }
  }
  const cycle = [start];
  for (let node = cameFrom.get(start); node !== undefined && node !== start; node = cameFrom.get(node))
    cycle.push(node);
  return [...cycle, start].reverse();
}
