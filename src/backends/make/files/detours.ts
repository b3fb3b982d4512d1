// CMake makes the binary folder of every subdirectory, so a path such as sub/../file works even if nothing is in sub.
import type { BuildGraph } from "../../../ir/graph.js";
import { BUILD, type Text } from "../../../ir/text.js";
import { unique } from "../../../support/collections.js";
import { textOfWord } from "../commands/recipes.js";

const DETOUR = new RegExp(`${BUILD}(?:/(?!\\.\\./)[\\w.+-]+)+(?=/\\.\\.(?![\\w.]))`, "g");

/** The folders of the build tree that paths enter only to leave again. */
export function detoursOf({ targets, commands, tests, files }: BuildGraph): Text[] {
  const recipes = [
    ...commands,
    ...targets.flatMap(({ recipe, beforeLink, afterLink }) => [recipe ?? [], beforeLink, afterLink].flat()),
  ];
  const flags = targets.flatMap(({ compiles, link }) =>
    [...compiles.flatMap((group) => [group.defines, group.flags]), link?.flags ?? [], link?.libraries ?? []].flat(),
  );
  const texts = [
    ...flags.map(({ text }) => text),
    ...recipes.flatMap(({ lines }) => lines.flat().map(textOfWord)),
    ...tests.flatMap(({ command }) => command),
    ...files.flatMap(({ content }) => (content.kind === "configured" ? content.values.map(({ value }) => value) : [])),
  ];
  return unique(texts.filter((text) => text.includes("/..")).flatMap((text) => text.match(DETOUR) ?? []));
}
