// How make learns which headers each object read.
//
// A small project includes the compiler's file for each object. In a large one that is most of the time of a
// build with nothing to do, so each link merges its target's files into one without repeats. A target whose merged
// file is not current, after a failed or interrupted build, is read through the same script when make starts.
import type { BuildGraph } from "../../../ir/graph.js";
import type { Target } from "../../../ir/targets.js";
import type { Lowering } from "../lowering.js";
import { assign, call, comment, line, rule, type Section, section, use } from "../text/syntax.js";

const MOST_OBJECTS_UNMERGED = 100;

/** Compilers write these into dependency files as they are, and make then misreads them. */
const BREAKS_DEPENDENCY_FILES = /[:%=|]/;

export function wantsMergedDependencies(graph: BuildGraph, sourceFolder: string): boolean {
  const groups = graph.targets.flatMap((target) => target.compiles);
  const paths = groups.flatMap((group) => group.sources.map((source) => source.path));
  // Absolute paths in a dependency file may hold anything, and are wrong once the project has moved.
  if (paths.length > MOST_OBJECTS_UNMERGED || graph.targets.some((target) => target.seesItsPaths)) return true;
  const folders = groups.flatMap((group) => group.includes.map((folder) => folder.text));
  const headers = graph.targets.flatMap((target) => target.otherSources);
  return [sourceFolder, ...paths, ...folders, ...headers].some((path) => BREAKS_DEPENDENCY_FILES.test(path));
}

/** The recipe lines that merge the dependency files of targets whose objects are all up to date. */
export function mergeSteps(lowering: Lowering, targets: readonly Target[]): string[] {
  if (!lowering.options.mergesDependencies) return [];
  return targets.map((target) => call("merge", lowering.objectsOf(target).folderName));
}

export function lowerHeaderDependencies(lowering: Lowering): Section[] {
  const compiled = lowering.graph.targets.filter((target) => target.compiles.length > 0);
  if (compiled.length === 0) return [];
  const objects = compiled.flatMap((target) => [
    use(lowering.variableOf(target, "OBJECTS")),
    ...target.compiles.flatMap((group) =>
      group.sources.flatMap((source) => source.precompiledAs ?? []).map(lowering.spell.prerequisite),
    ),
  ]);
  const heading = [comment("Header dependencies, as the compiler found them")];
  const all = assign("OBJECTS", "=", objects);
  if (!lowering.options.mergesDependencies) {
    const unfinished = "$(filter-out $(FINISHED:.d=),$(OBJECTS))";
    const statements = [all, assign("FINISHED", ":=", ["$(wildcard $(OBJECTS:=.d))"]), line("-include $(FINISHED)")];
    return [section("header dependencies", heading, [...statements, rule([unfinished], { prerequisites: ["FORCE"] })])];
  }
  return [
    section("header dependencies", heading, [
      all,
      assign("MERGED", ":=", []),
      line("-include $(wildcard $(B)/.obj/*/.merged)"),
      assign("UNMERGED", ":=", ["$(filter-out $(MERGED:%=$(B)/.obj/%),$(wildcard $(B)/.obj/*))"]),
      line("$(if $(UNMERGED),$(eval $(subst ;,$(newline),$(shell $(call headers_in,$(UNMERGED)) -v one_line=1))))"),
    ]),
  ];
}
