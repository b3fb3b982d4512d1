import { commandsOf, textOf } from "../../../syntax/tree.js";
import { nameOf, type Project } from "../edit/project.js";
import { leftOut, originOf, type Rewrite } from "../edit/rewrite.js";
import { commentsAbove, insertLinesBefore, removeLines, trailingComment } from "../edit/text-edits.js";

export function minimumRequiredFirst(project: Project): Rewrite[] {
  return project.evaluation.listfiles.flatMap((listfile) => {
    const commands = commandsOf(listfile);
    const first = commands.find((node) => nameOf(node) === "project");
    const minimum = commands.find((node) => nameOf(node) === "cmake_minimum_required");
    if (!first || !minimum || minimum.range.start < first.range.start) return [];
    const origin = originOf(minimum);
    if ([first, minimum].some((node) => project.enclosuresOf(node).length > 0)) {
      return [leftOut(origin, "one of the two commands is inside a block")];
    }
    // It resets every policy, so one that was set before it would start to count.
    if (commands.slice(0, commands.indexOf(minimum)).some((node) => nameOf(node) === "cmake_policy")) {
      return [leftOut(origin, "a cmake_policy() comes before it")];
    }
    const comments = commentsAbove(listfile, minimum);
    const lines = [...comments.map((range) => textOf({ range })), textOf(minimum) + trailingComment(minimum.range)];
    const moved = { ...minimum.range, start: (comments[0] ?? minimum.range).start };
    return [{ origin, ways: [[insertLinesBefore(first, lines), removeLines(moved)]] }];
  });
}
