import type { BuildGraph } from "../../ir/graph.js";
import type { Target } from "../../ir/targets.js";
import { below, BUILD, showText, type Text } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate } from "../../support/collections.js";
import { type Diagnostics, ProjectError } from "../../support/diagnostics.js";
import { dirname } from "../../support/paths.js";
import type { Origin } from "../../support/source.js";
import { Goals } from "./goals.js";
import { Names } from "./text/names.js";
import { layOutObjects, type ObjectLayout } from "./targets/object-layout.js";
import { Schedule } from "./commands/schedule.js";
import { Spelling } from "./text/spelling.js";
import type { SupportFolder } from "./support-folder.js";

/** What the lowerings of all configurations share. */
export interface LoweringOptions {
  /** The way from the Makefile's folder to the source root; empty when they are the same. */
  readonly sourceFolder: Bytes;
  /** The source root on this machine, for naming CMake files relative to it. */
  readonly sourceRoot: Bytes;
  /** Whether header dependencies are merged into one file a target; see header-dependencies.ts. */
  readonly mergesDependencies: boolean;
  /**
   * Whether options are kept. What several options may each change must then be in separate words or lines, or
   * the Makefile would need a version of it for each combination.
   */
  readonly keepsOptions: boolean;
  readonly defaultGraph: BuildGraph;
  readonly support: SupportFolder;
  readonly diagnostics: Diagnostics;
}

/** Does `work`, and reports a fault in it at the command that declared what is being lowered. */
export function at<T>(origin: Origin | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof ProjectError ? new ProjectError({ origin, ...error.problem }) : error;
  }
}

function plainSettingsOf({ settings }: BuildGraph): Set<string> {
  const isPlain = (words: readonly Text[]): boolean => words.length <= 1 && /^[\w.+-]*$/.test(words.join());
  const plain = settings.filter(({ byBuildType }) => byBuildType && [...byBuildType.values()].every(isPlain));
  return new Set(["B", "LIBDIR", ...plain.map(({ name }) => name)]);
}

/** What every part of the back end needs while it turns one graph into make syntax. */
export class Lowering {
  readonly spell: Spelling;
  /** Variable names. */
  readonly names: Names;
  readonly goals: Goals;
  readonly schedule: Schedule;
  readonly support: SupportFolder;
  readonly diagnostics: Diagnostics;
  /** Whether some rule makes or compiles a file whose name needs quoting, which the canned recipes must then do. */
  hasAwkwardNames = false;
  /** Shell words for the files that `clean` removes, and for those that only `distclean` does. */
  readonly removedBy = { clean: new Set<string>(), distclean: new Set<string>() };
  readonly buildFolders = new Set<string>();
  /** More prerequisites of the CONFIGURED goal, which every compile and command waits for. */
  readonly beforeBuilding: string[] = [];
  /** Lines for `make help`: a setting or goal, and what it does. */
  readonly help: (readonly [name: string, description: string])[] = [];
  private readonly targets: ReadonlyMap<Bytes, Target>;
  private readonly layouts = new Map<Target, ObjectLayout>();
  private readonly variables = new Map<string, string>();

  constructor(
    readonly graph: BuildGraph,
    readonly options: LoweringOptions,
  ) {
    this.targets = new Map(graph.targets.map((target) => [target.name, target]));
    this.spell = new Spelling(
      options.sourceFolder,
      plainSettingsOf(graph),
      (name) => this.goals.of(name) ?? name,
      (name, source) => this.objectsOf(this.target(name)).pathOf(source),
    );
    this.names = new Names(graph.settings.map((setting) => setting.name));
    this.goals = new Goals(graph, this.spell, options.diagnostics);
    this.schedule = new Schedule(graph);
    this.support = options.support;
    this.diagnostics = options.diagnostics;
  }

  findTarget(name: Bytes): Target | undefined {
    return this.targets.get(name);
  }

  target(name: Bytes): Target {
    const target = this.targets.get(name);
    if (!target) throw new Error(`the graph refers to a target "${name}" that it does not have`);
    return target;
  }

  objectsOf(target: Target): ObjectLayout {
    return getOrCreate(this.layouts, target, () => layOutObjects(target, this.spell));
  }

  /** The name of one of a target's variables, such as greet_OBJECTS. Asking again gives the same name. */
  variableOf(target: Target, role: string): string {
    return getOrCreate(this.variables, `${target.name} ${role}`, () => this.names.claim(target.name, `_${role}`));
  }

  /** A file as the target of a rule. */
  ruleTarget(path: Text): string {
    this.hasAwkwardNames ||= !this.spell.isPlain(path);
    return this.spell.target(path);
  }

  /** The goals that complete these targets. */
  goalsOf(targets: readonly Bytes[]): string[] {
    return targets.flatMap((name) => this.goals.of(name) ?? []);
  }

  /** Where the product lies that gets installed: the second link, for a target that needs one. */
  installedProduct(target: Target, product: Text): Text {
    if (!target.link?.installRpath || product !== target.link.output) return product;
    return `${BUILD}/.obj/${this.objectsOf(target).folderName}/.install/${product.slice(product.lastIndexOf("/") + 1)}`;
  }

  /** A variable named after a file: by its name alone while that is enough, and then with its folder. */
  nameAfter(path: Text, suffix: string): string {
    const [name = "", folder = ""] = showText(path)
      .replace(/^<\w+>/, "top")
      .split("/")
      .reverse();
    return this.names.claim(this.names.isFree(name + suffix) ? name : `${folder}_${name}`, suffix);
  }

  /** Spells a path in the build folder, and notes its folder as one that `distclean` removes when it is empty. */
  inBuild(path: Text): string {
    const folder = below(BUILD, dirname(path));
    if (folder && !folder.startsWith(".obj") && !folder.startsWith("..") && this.spell.isPlain(folder))
      this.buildFolders.add(this.spell.file(folder));
    return this.spell.file(path);
  }

  /** Has `clean` or `distclean` remove a file, unless it lies outside the build folder. */
  removeOn(goal: "clean" | "distclean", path: Text): void {
    const rest = below(BUILD, path);
    if (rest && !rest.startsWith(".obj/") && !rest.startsWith("../")) this.removedBy[goal].add(this.inBuild(path));
  }
}
