import type { CustomCommand, Recipe } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import type { Target } from "../ir/targets.js";
import type { Text } from "../ir/text.js";

export function isCustomCommand(recipe: Recipe): recipe is CustomCommand {
  return "outputs" in recipe;
}

export function recipesOfTarget({ beforeLink, afterLink, recipe }: Target): Recipe[] {
  return [...beforeLink, ...afterLink, ...(recipe ? [recipe] : [])];
}

export function recipesOf(graph: BuildGraph): Recipe[] {
  return [...graph.commands, ...graph.targets.flatMap(recipesOfTarget)];
}

/** Its OUTPUT and BYPRODUCTS. */
export function declaredFiles(recipe: Recipe): Text[] {
  return [...(isCustomCommand(recipe) ? recipe.outputs : []), ...recipe.byproducts];
}

export function wordsOf(recipe: Recipe): Text[] {
  return recipe.lines.flat().map((word) => (typeof word === "string" ? word : word.shell));
}

export function mapRecipes(graph: BuildGraph, change: <Kind extends Recipe>(recipe: Kind) => Kind): BuildGraph {
  const targets = graph.targets.map((target) => ({
    ...target,
    beforeLink: target.beforeLink.map(change),
    afterLink: target.afterLink.map(change),
    ...(target.recipe && { recipe: change(target.recipe) }),
  }));
  return { ...graph, targets, commands: graph.commands.map(change) };
}
