import type { Bytes } from "../support/bytes.js";
import { groupBy } from "../support/collections.js";
import { type Check, type Difference, differenceIn } from "./difference.js";
import type { Compile, Invocations, Link } from "./invocations.js";

export function compareCommands(cmake: Invocations, make: Invocations): Check[] {
  const twins = pairCompiles(cmake.compiles, make.compiles);
  return [
    { name: "compiles", compared: cmake.compiles.length, differences: compareCompiles(cmake, make, twins) },
    { name: "links", compared: cmake.links.length, differences: compareLinks(cmake, make, twins) },
  ];
}

/** For each of CMake's compiles, the Makefile's of the same source: in the same target, or failing that, in any. */
function pairCompiles(cmake: readonly Compile[], make: readonly Compile[]): Map<Compile, Compile> {
  const twins = new Map<Compile, Compile>();
  const unpaired = groupBy(make, (compile) => compile.source);
  const likenesses: ((a: Compile, b: Compile) => boolean)[] = [
    (a, b) => a.target === b.target,
    (a, b) => a.words.join("\0") === b.words.join("\0"),
    () => true,
  ];
  for (const isAlike of likenesses) {
    for (const compile of cmake.filter((each) => !twins.has(each))) {
      const candidates = unpaired.get(compile.source) ?? [];
      const at = candidates.findIndex((candidate) => isAlike(compile, candidate));
      for (const twin of at < 0 ? [] : candidates.splice(at, 1)) twins.set(compile, twin);
    }
  }
  return twins;
}

function compareCompiles(cmake: Invocations, make: Invocations, twins: ReadonlyMap<Compile, Compile>): Difference[] {
  const paired = new Set(twins.values());
  const about = ({ source, target }: Compile): { subject: Bytes; target: Bytes } => ({ subject: source, target });
  return [
    ...cmake.compiles.flatMap((compile) => {
      const twin = twins.get(compile);
      if (!twin) return { ...about(compile), problem: "is compiled only by CMake" };
      return differenceIn(about(compile), "compiler arguments", compile.words, twin.words);
    }),
    ...make.compiles
      .filter((compile) => !paired.has(compile))
      .map((compile) => ({ ...about(compile), problem: "is compiled only by the Makefile" })),
  ];
}

function compareLinks(cmake: Invocations, make: Invocations, twins: ReadonlyMap<Compile, Compile>): Difference[] {
  const nameOf = ({ source, target }: Compile): Bytes => `${source} (of ${target})`;
  const cmakeNames = new Map(cmake.compiles.map((compile) => [compile.object, nameOf(compile)]));
  const makeNames = new Map([...twins].map(([compile, twin]) => [twin.object, nameOf(compile)]));
  const objects = (link: Link, names: Map<Bytes, Bytes>): Bytes[] =>
    link.objects.map((object) => names.get(object) ?? object);
  const unpaired = new Map(make.links.map((link) => [link.output, link]));
  const differences = cmake.links.flatMap((link): Difference[] => {
    const about = { subject: link.output, target: link.target };
    const twin = unpaired.get(link.output);
    if (!twin) return [{ ...about, problem: "is linked only by CMake" }];
    unpaired.delete(link.output);
    const isDefault = cmake.inAll.has(link.output);
    const problem = `is in the default build only of ${isDefault ? "CMake" : "the Makefile"}`;
    return [
      ...differenceIn(about, "linker arguments", link.words, twin.words),
      ...differenceIn(about, "objects", objects(link, cmakeNames), objects(twin, makeNames)),
      ...(isDefault === make.inAll.has(link.output) ? [] : [{ ...about, problem }]),
    ];
  });
  return [
    ...differences,
    ...[...unpaired.keys()].map((subject) => ({ subject, problem: "is linked only by the Makefile" })),
  ];
}
