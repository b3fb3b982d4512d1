// Some projects name an object file by its place in CMake's build folder, CMakeFiles/TARGET.dir/SOURCE.o.
import type { Recipe } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import { below, objectFile, type Text } from "../ir/text.js";
import { unique } from "../support/collections.js";
import { mapTexts, pathReplacer } from "./map-texts.js";

/** Has recipes and install steps name such files as objects of their target. */
export function withObjectPaths(graph: BuildGraph): BuildGraph {
  let moves: Map<Text, Text> | undefined;
  const moved = <Kind extends Recipe>(recipe: Kind): Kind => {
    const words = [
      ...recipe.inputs,
      ...recipe.lines.flat().map((word) => (typeof word === "string" ? word : word.shell)),
    ];
    if (!words.some((word) => word.includes("/CMakeFiles/"))) return recipe;
    moves ??= objectsByCMakePath(graph);
    const named = [...moves].filter(([path]) => words.some((word) => word.includes(path)));
    const changed = mapTexts(recipe, pathReplacer(new Map(named)));
    return { ...changed, inputs: unique([...changed.inputs, ...named.map(([, object]) => object)]) };
  };
  const targets = graph.targets.map((target) => ({
    ...target,
    beforeLink: target.beforeLink.map(moved),
    afterLink: target.afterLink.map(moved),
    recipe: target.recipe && moved(target.recipe),
  }));
  const commands = graph.commands.map(moved);
  const installs = graph.installs.map((step) =>
    step.kind === "file" && step.from.includes("/CMakeFiles/")
      ? { ...step, from: (moves ??= objectsByCMakePath(graph)).get(step.from) ?? step.from }
      : step,
  );
  return moves ? { ...graph, targets, commands, installs } : graph;
}

function objectsByCMakePath({ targets }: BuildGraph): Map<Text, Text> {
  const pairs = targets.flatMap(({ name, sourceFolder, binaryFolder, compiles }) =>
    compiles
      .flatMap((group) => group.sources)
      .flatMap(({ path }) => {
        const rest = below(binaryFolder, path) ?? below(sourceFolder, path);
        return rest ? [[`${binaryFolder}/CMakeFiles/${name}.dir/${rest}.o`, objectFile(name, path)] as const] : [];
      }),
  );
  return new Map(pairs);
}
