// A CMakeLists.txt in build/cmake has its sources above it. How far up a project reaches shows only in its graph.
import type { BuildGraph } from "../../ir/graph.js";
import { SOURCE, type Text } from "../../ir/text.js";
import { recipesOf, wordsOf } from "../../repair/recipes.js";
import type { Bytes } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import type { Problem } from "../../support/diagnostics.js";

/** The paths above the source folder that the build reads, each as "/../...". */
export function pathsAbove(graph: BuildGraph): Bytes[] {
  const groups = graph.targets.flatMap((target) => target.compiles);
  const texts = [
    ...groups.flatMap((group) => [...group.includes.map(({ text }) => text), ...group.sources.map(({ path }) => path)]),
    ...recipesOf(graph).flatMap((recipe) => [...recipe.inputs, ...wordsOf(recipe)]),
    ...graph.files.flatMap(({ content }) => (content.kind === "configured" ? content.template : [])),
    ...graph.tests.flatMap((test) => test.command),
    ...graph.installs.flatMap((step) => ("from" in step ? (step.from ?? []) : [])),
  ];
  return unique(texts.flatMap((text) => (typeof text === "string" && levelOf(text) > 0 ? text.slice(1) : [])));
}

/** What configuring writes higher up than the build reads is among somebody else's files. */
export function writesOutside(graph: BuildGraph): Problem[] {
  const above = graph.files.filter(({ path }) => levelOf(path) > 0);
  if (above.length === 0) return [];
  const reach = pathsAbove(graph).reduce((most, path) => Math.max(most, levelOf(SOURCE + path)), 0);
  return above
    .filter(({ path }) => levelOf(path) > reach)
    .map(({ path, origin }) => ({
      id: "write-outside",
      message: `the project writes to ${path.slice(2)}, outside its source and build folders`,
      origin,
      help: "make the write conditional, or point it into the build folder",
    }));
}

/** How many folders above the source folder a path starts. */
function levelOf(path: Text): number {
  const climb = path.startsWith(SOURCE) ? /^(\/\.\.(?=\/|$))*/.exec(path.slice(1))?.[0] : undefined;
  return (climb?.length ?? 0) / "/..".length;
}
