// Where object files lie: in a folder for each target, in a tree that mirrors the sources.
import type { Source, Target } from "../../../ir/targets.js";
import { BUILD, fillHoles, setting, type Text } from "../../../ir/text.js";
import { getOrCreate } from "../../../support/collections.js";
import { Names, safeName } from "../text/names.js";
import type { Spelling } from "../text/spelling.js";

export interface ObjectLayout {
  /** The name of the target's folder in .obj. */
  readonly folderName: string;
  /** The sources that become objects, in link order. */
  readonly sources: readonly Source[];
  /** `$(B)/.obj/name/%.o`, where % is the source as the Makefile spells it. Missing when a pattern cannot say it. */
  readonly pattern?: string;
  pathOf(source: Text): Text;
}

export function layOutObjects(target: Target, spell: Spelling): ObjectLayout {
  const folderName = safeName(target.name);
  const folder = `${BUILD}/.obj/${folderName}/`;
  const sources = sourcesInOrder(target).filter((source) => source.precompiledAs === undefined);
  if (!sources.every((source) => spell.isPlain(source.path))) {
    const names = new Names([]);
    const paths = new Map<Text, Text>();
    const pathOf = (source: Text): Text =>
      getOrCreate(paths, source, () => folder + names.claim(fillHoles(source, () => "").slice(1), ".o"));
    for (const source of sources) pathOf(source.path);
    return { folderName, sources, pathOf };
  }
  // A source above the Makefile starts with ../, which must not lead its object out of the folder.
  const climb = sources.reduce((most, { path }) => Math.max(most, levelsUp(spell.fromMakefile(path))), 0);
  const start = folder + "_/".repeat(climb);
  return {
    folderName,
    sources,
    pattern: `${spell.prerequisite(start)}%.o`,
    pathOf: (source) => `${start}${spell.fromMakefile(source).replace(BUILD, setting("B"))}.o`,
  };
}

function sourcesInOrder(target: Target): Source[] {
  return target.compiles.flatMap((group) => group.sources).sort((a, b) => a.position - b.position);
}

function levelsUp(path: Text): number {
  return path.includes("../") ? path.split("/").filter((part) => part === "..").length : 0;
}
