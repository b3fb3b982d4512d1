// Rules that change how a command is written, and not what it does.
import { argumentsOf, type CommandNode } from "../../../syntax/tree.js";
import { nameOf, type Project } from "../edit/project.js";
import { originOf, type Rewrite } from "../edit/rewrite.js";

/** A function keeps the spelling of its definition, and a name such as FetchContent_Declare its capitals. */
export function lowerCaseCommands(project: Project): Rewrite[] {
  const definitions = project.commands.filter((node) => /^(function|macro)$/.test(nameOf(node)));
  const defined = new Map(
    definitions.map((node) => argumentsOf(node)[0]?.value ?? "").map((name) => [name.toLowerCase(), name]),
  );
  const isWanted = (node: CommandNode): boolean => {
    const name = nameOf(node);
    if (defined.has(name)) return defined.get(name) === name;
    return !/^[A-Z][a-z]+[A-Z]\w*_[A-Z]/.test(node.name);
  };
  return project.commands
    .filter((node) => node.name !== nameOf(node) && isWanted(node))
    .map((node) => {
      const range = { ...node.range, end: node.range.start + node.name.length };
      return { origin: originOf(node), ways: [[{ range, text: nameOf(node) }]] };
    });
}

export function bareEnds(project: Project): Rewrite[] {
  return project.commands
    .filter((node) => /^(else|end(if|foreach|while|function|macro))$/.test(nameOf(node)))
    .filter(({ elements }) => elements.length > 0 && elements.every(({ kind }) => kind === "argument"))
    .map((node) => {
      const { file, start, end } = node.range;
      const range = { file, start: file.text.indexOf("(", start) + 1, end: end - 1 };
      return { origin: originOf(node), ways: [[{ range, text: "" }]] };
    });
}
