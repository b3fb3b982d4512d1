// One section for each target.
import type { Recipe } from "../../../ir/commands.js";
import type { Target } from "../../../ir/targets.js";
import { unique } from "../../../support/collections.js";
import { lowerCompiles } from "./compiling.js";
import type { LoweredCommands } from "../commands/custom-commands.js";
import { CONFIGURED } from "../goals.js";
import { lowerLink } from "./linking.js";
import { at, type Lowering } from "../lowering.js";
import { chain, inputsOf, prerequisitesOf, recipeSteps, sharesJobs } from "../commands/recipes.js";
import {
  comment,
  MADE_ELSEWHERE,
  type Rule,
  rule,
  type Section,
  section,
  type Statement,
  use,
} from "../text/syntax.js";
import { commentAbove } from "./target-comments.js";

export function lowerTargets(lowering: Lowering, commands: LoweredCommands): Section[] {
  return inReadingOrder(lowering).flatMap((target) => at(target.origin, () => lowerTarget(lowering, target, commands)));
}

/** As declared, except that make must have read a list of objects before a rule names it. */
function inReadingOrder(lowering: Lowering): Target[] {
  const ordered = new Set<Target>();
  for (const target of lowering.graph.targets) {
    for (const object of target.link?.objects ?? []) {
      if ("ofTarget" in object && object.ofTarget !== target.name) ordered.add(lowering.target(object.ofTarget));
    }
    ordered.add(target);
  }
  return [...ordered];
}

function lowerTarget(lowering: Lowering, target: Target, { outputsOf }: LoweredCommands): Section[] {
  const goal = lowering.goals.of(target.name);
  if (goal === undefined) return [];
  const before = lowering.schedule.beforeCompiling(target);
  const generated = [
    ...before.commands.flatMap((command) => outputsOf.get(command) ?? []),
    ...prerequisitesOf(lowering, before.files),
  ];
  const waitFor = unique([...generated, ...lowering.goalsOf(before.targets)]);
  const orderOnly = [CONFIGURED, ...waitFor];
  const compiles =
    target.compiles.length > 0 ? lowerCompiles(lowering, target, orderOnly) : { variables: [], rules: [] };
  const link = target.link && lowerLink(lowering, target, target.link, target.compiles.length > 0 ? [] : orderOnly);

  if (target.kind === "interface" && waitFor.length === 0) return [];
  const [first, ...rest] = commentAbove(target.origin);
  const isNews = first !== undefined && first !== target.name;
  const heading = comment([isNews ? `${target.name}: ${first}` : target.name, ...rest].join("\n"));
  const variables = [...compiles.variables, ...(link?.variables ?? [])];
  const rules = [...(link?.rules ?? []), ...goalRules(lowering, target, goal, waitFor)];
  return [section(`target ${target.name}`, [heading], variables, compiles.rules, rules)];
}

function goalRules(lowering: Lowering, target: Target, goal: string, waitFor: readonly string[]): Statement[] {
  if (target.link) {
    const product = lowering.spell.prerequisite(target.link.output);
    return product === goal ? [] : afterWriters(lowering, [target], rule([goal], { prerequisites: [product] }));
  }
  if (target.compiles.length > 0) {
    return afterWriters(
      lowering,
      [target],
      rule([goal], { prerequisites: [use(lowering.variableOf(target, "OBJECTS"))] }),
    );
  }
  const recipes = [...target.beforeLink, ...(target.recipe ? [target.recipe] : []), ...target.afterLink];
  const inputs = prerequisitesOf(lowering, recipes.flatMap(inputsOf));
  const after = lowering.goalsOf(recipes.flatMap((recipe) => recipe.after).filter((name) => name !== target.name));
  const recipe = recipes.flatMap((step) => utilityLines(lowering, step));
  const byproducts = recipes.flatMap((step) => step.byproducts);
  for (const path of byproducts) lowering.removeOn("clean", path);
  return [
    rule([goal], {
      prerequisites: unique([...inputs, ...waitFor, ...after]),
      orderOnly: recipe.length > 0 ? [CONFIGURED] : [],
      recipe,
    }),
    ...byproducts.map((path) => rule([lowering.ruleTarget(path)], { prerequisites: [goal], recipe: [MADE_ELSEWHERE] })),
  ];
}

/** The rule of a goal that builds `targets`, behind one rule for each custom target that must run before make looks. */
export function afterWriters(lowering: Lowering, targets: readonly Target[], goal: Rule): Rule[] {
  const writers = lowering.goalsOf(lowering.schedule.undeclaredWriters(targets));
  if (writers.length === 0) return [goal];
  const steps = writers.map((writer) =>
    rule(goal.targets, { prerequisites: [writer], key: `${goal.targets.join()} ${writer}` }),
  );
  return [...steps, goal].map((step) => ({ ...step, doubleColon: true }));
}

function utilityLines(lowering: Lowering, recipe: Recipe): string[] {
  if (recipe.lines.length === 0) return [];
  const { words, column } = chain(recipeSteps(lowering, recipe, recipe.byproducts));
  const message = recipe.comment ? ` && printf '%s\\n' ${lowering.spell.argument(recipe.comment)}` : "";
  return [
    `@mkdir -p $(B)/.cmd${message}`,
    `${sharesJobs(recipe) ? use("share_jobs") : ""}$(Q)${words.join(column ? " \\\n  " : " ")}`,
  ];
}

/** What the default goal asks for: a product, or the goal of a target that has none. */
export function defaultGoals(lowering: Lowering): string[] {
  const wanted = lowering.schedule.defaultTargets().filter((target) => target.kind !== "interface" || target.inAll);
  return lowering.goalsOf(wanted.map((target) => target.name));
}
