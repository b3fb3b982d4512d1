// The names by which make's user asks for targets.
import type { BuildGraph } from "../../ir/graph.js";
import type { Target } from "../../ir/targets.js";
import type { Bytes } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import { safeName } from "./text/names.js";
import type { Spelling } from "./text/spelling.js";

/** Waits for every file that CMake would have written before the build. */
export const CONFIGURED = "configured";

// prettier-ignore
const OWN_GOALS = [
  "all", "test", "install", "install-strip", "uninstall", "clean", "distclean", "help", "compile_commands.json",
  "FORCE", "Makefile", CONFIGURED, "all-objects",
];

export class Goals {
  private readonly taken = new Set(OWN_GOALS);
  private readonly ofTargets = new Map<Bytes, string>();

  constructor(graph: BuildGraph, spell: Spelling, diagnostics: Diagnostics) {
    // A phony goal named like a file would make that file always out of date.
    for (const name of filesBesideMakefile(graph, spell)) this.taken.add(name);
    for (const target of graph.targets) {
      const isOwnProduct = target.link !== undefined && spell.fromMakefile(target.link.output) === target.name;
      const isFree = !this.taken.has(target.name) && (target.name !== "check" || target.kind === "utility");
      const goal = isOwnProduct ? target.name : this.claim(isFree ? target.name : `target-${target.name}`);
      this.ofTargets.set(target.name, goal);
      if (goal !== target.name) diagnostics.note(renamed(target, goal));
    }
  }

  of(target: Bytes): string | undefined {
    return this.ofTargets.get(target);
  }

  /** Whether a target of the project has this name, as it may have `check`. */
  isTaken(goal: string): boolean {
    return this.taken.has(goal);
  }

  /** A goal with this name, or the nearest that is free. */
  claim(wanted: Bytes): string {
    const safe = safeName(wanted);
    let goal = safe;
    for (let count = 2; this.taken.has(goal); count++) goal = `${safe}-${count}`;
    this.taken.add(goal);
    return goal;
  }
}

function renamed({ name, origin }: Target, goal: string): Parameters<Diagnostics["note"]>[0] {
  return {
    id: "renamed-goal",
    message: `"${name}" means something else to make, so this target is "make ${goal}"`,
    origin,
  };
}

function filesBesideMakefile(graph: BuildGraph, spell: Spelling): Bytes[] {
  const names = new Set(graph.targets.map((target) => target.name));
  const recipes = [...graph.commands, ...graph.targets.flatMap((target) => target.recipe ?? [])];
  return [
    ...recipes.flatMap((recipe) => [...recipe.inputs, ...recipe.byproducts]),
    ...graph.commands.flatMap((command) => command.outputs),
    ...graph.files.map((file) => file.path),
    ...graph.targets.flatMap((target) =>
      target.compiles.flatMap((group) => group.sources.map((source) => source.path)),
    ),
  ]
    .filter((path) => names.has(path.slice(2)))
    .map((path) => spell.fromMakefile(path));
}
