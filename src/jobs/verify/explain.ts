// Finds the line of CMake behind each difference, and says once what many sources have in common.
import type { BuildGraph } from "../../ir/graph.js";
import type { Flag, Target } from "../../ir/targets.js";
import { showText } from "../../ir/text.js";
import { type Bytes, toUnicode } from "../../support/bytes.js";
import { groupBy } from "../../support/collections.js";
import type { Origin } from "../../support/source.js";
import type { Check, CheckName, Difference } from "../../verify/difference.js";
import { type Location, locate, type MessageRoots } from "../messages.js";

export interface VerifiedDifference {
  readonly check: CheckName;
  /** The sources, products, files or tests that differ in this one way. */
  readonly subjects: readonly string[];
  /** What is wrong with each, as the rest of a sentence. */
  readonly problem: string;
  readonly targets: readonly string[];
  /** The arguments, lines or facts that only CMake's side has. */
  readonly cmake: readonly string[];
  readonly make: readonly string[];
  readonly location?: Location;
}

export function explainDifferences(
  checks: readonly Check[],
  graph: BuildGraph | undefined,
  roots: MessageRoots,
): VerifiedDifference[] {
  return checks.flatMap(({ name, differences }) =>
    [...groupBy(differences, ({ problem, cmake, make }) => JSON.stringify([problem, cmake, make])).values()].flatMap(
      (group) =>
        group.slice(0, 1).map((first) => {
          const origin = graph && originOf(first, graph);
          return {
            check: name,
            subjects: group.map(({ subject }) => toUnicode(subject)),
            problem: first.problem,
            targets: [...new Set(group.flatMap(({ target }) => (target ? toUnicode(target) : [])))],
            cmake: (first.cmake ?? []).map(toUnicode),
            make: (first.make ?? []).map(toUnicode),
            ...(origin && { location: locate(origin.range, roots) }),
          };
        }),
    ),
  );
}

function originOf(difference: Difference, graph: BuildGraph): Origin | undefined {
  const { subject } = difference;
  const isSubject = (path: string): boolean => showText(path) === subject;
  const target = graph.targets.find(({ name, link }) => name === difference.target || (link && isSubject(link.output)));
  if (target) return flagBehind(difference, target)?.origin ?? target.origin;
  const prefix = showText(graph.project.prefix);
  const installs = (destination: string): boolean =>
    `${subject}/`.startsWith(`${showText(destination).replace("<prefix>", prefix)}/`);
  return (
    graph.files.find(({ path }) => isSubject(path)) ??
    graph.commands.find(({ outputs, byproducts }) => [...outputs, ...byproducts].some(isSubject)) ??
    graph.tests.find(({ name }) => subject === `test ${name}`) ??
    graph.installs.findLast((step) => "destination" in step && installs(step.destination))
  )?.origin;
}

function flagBehind({ cmake = [], make = [] }: Difference, { compiles, link }: Target): Flag | undefined {
  const bare = (word: Bytes): Bytes => word.replace(/^(-D|-I|-isystem)/, "");
  const words = new Set([...cmake, ...make].map(bare));
  const flags = [
    ...compiles.flatMap((group) => [...group.defines, ...group.includes, ...group.flags]),
    ...(link ? [...link.flags, ...link.libraries] : []),
  ];
  const isNamed = (text: Bytes): boolean =>
    words.has(bare(text)) ||
    (text.startsWith("-l") && [...words].some((word) => word.includes(`/lib${text.slice(2)}.`)));
  return flags.find((flag) => flag.origin && isNamed(showText(flag.text)));
}
