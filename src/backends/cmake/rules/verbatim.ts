import type { Word } from "../../../ir/commands.js";
import { recipesOf } from "../../../repair/recipes.js";
import { groupBy } from "../../../support/collections.js";
import { argumentsOf } from "../../../syntax/tree.js";
import { nameOf, type Project } from "../edit/project.js";
import { slotsAfter } from "../edit/references.js";
import { originOf, type Rewrite } from "../edit/rewrite.js";
import { appendSection } from "../edit/text-edits.js";
import { isAlsoCalledElsewhere, unevaluatedCommands, variableSetElsewhere } from "../edit/unevaluated.js";
import { isPlainWord, SHELL_OPERATOR } from "../spelling.js";

function meansTheSame(word: Word): boolean {
  return typeof word === "string" || isPlainWord(word.shell) || SHELL_OPERATOR.test(word.shell);
}

export function addVerbatim(project: Project): Rewrite[] {
  // Lines that another platform appends would be read under the first command's VERBATIM.
  const appendsElsewhere = project
    .memo(unevaluatedCommands)
    .some((node) => nameOf(node) === "add_custom_command" && argumentsOf(node).some(({ value }) => value === "APPEND"));
  const sites = groupBy(recipesOf(project.evaluation.graph), ({ origin }) => project.executionAt(origin)?.node);
  return [...sites].flatMap(([node, recipes]) => {
    if (!node || !project.listfileOf(node) || !nameOf(node).startsWith("add_custom_")) return [];
    const executions = project.executionsOf(node);
    const words = recipes.flatMap(({ lines }) => lines.flat());
    if (words.length === 0 || !words.every(meansTheSame) || executions.some(({ args }) => args.includes("VERBATIM")))
      return [];
    const written = argumentsOf(node);
    const commandWords = executions.flatMap((execution) =>
      slotsAfter(execution, "COMMAND", "ARGS").flatMap(({ at }) => execution.nodes[at] ?? []),
    );
    const isEmptyHere = written.some((argument) => !executions.some(({ nodes }) => nodes.includes(argument)));
    const mayDiffer =
      isEmptyHere ||
      variableSetElsewhere(project, commandWords) !== undefined ||
      executions.some(({ origin }) => isAlsoCalledElsewhere(project, origin)) ||
      (appendsElsewhere && nameOf(node) === "add_custom_command");
    return mayDiffer ? [] : [{ origin: originOf(node), ways: [[appendSection(node, "VERBATIM")]] }];
  });
}
