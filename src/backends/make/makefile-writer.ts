import { holds, type Samples, SampleSpace } from "../../ir/conditions.js";
import type { SupportFile } from "../../ir/files.js";
import type { BuildGraph, ProjectFacts } from "../../ir/graph.js";
import {
  type Choice,
  isWithin,
  keyOfChoice,
  type Learner,
  type Limit,
  type Outcome,
  type Switch,
} from "../../ir/switches.js";
import { SUPPORT } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import type { Diagnostics, Problem } from "../../support/diagnostics.js";
import { relative } from "../../support/paths.js";
import { lineOf } from "../../support/source.js";
import { CONFIGURED } from "./goals.js";
import { wantsMergedDependencies } from "./targets/header-dependencies.js";
import { printHelpers } from "./finishing/helpers.js";
import { helpRecipeLine } from "./housekeeping.js";
import { HELPERS, lowerGraph, SHARED_FLAGS, SWITCHES } from "./lower-graph.js";
import { Lowering } from "./lowering.js";
import { manifestOf, MARK_LINE, seal } from "./finishing/mark.js";
import { ConditionText } from "./merge/condition-text.js";
import { matches, type Merged, MergedTree } from "./merge/merged-tree.js";
import { type Sample, withPlainDefaults } from "./merge/plain-defaults.js";
import { Renderer } from "./merge/render.js";
import { withoutGroupedTargets } from "./finishing/grouped-targets.js";
import { avoidNameClashes } from "./finishing/name-clashes.js";
import { printRecipeStep, printStatements } from "./text/print.js";
import { shareFlags } from "./finishing/shared-flags.js";
import { SupportFolder } from "./support-folder.js";
import { lowerSwitches, type Refusal, switchHelp } from "./settings/switch-settings.js";
import { factorFolders, shareSources } from "./finishing/tidy-lists.js";
import {
  assign,
  comment,
  flatten,
  mapStatements,
  type Section,
  type Statement,
  type StoredText,
} from "./text/syntax.js";

export interface MakefileOptions {
  /** The way from the Makefile's folder to the source root; empty when they are the same. */
  readonly sourceFolder: Bytes;
  readonly sourceRoot: Bytes;
  /** The default for BUILD_DIR. */
  readonly buildDir: string;
  readonly switches: readonly Switch[];
  /** The arguments of the conversion, as shell words, for whoever converts again. */
  readonly recordedArguments: readonly Bytes[];
  readonly diagnostics: Diagnostics;
}

export interface MakeOutput {
  readonly makefile: Bytes;
  readonly supportFiles: readonly SupportFile[];
}

/** What is known only when all configurations have been seen. */
export interface Conclusions {
  readonly limits: readonly Limit[];
  /** The project's options that are not among the switches. */
  readonly frozenOptions: readonly string[];
}

/** Takes the graph of each configuration, the default first, and writes one Makefile for them all. */
export class MakefileWriter implements Learner {
  private space = new SampleSpace();
  private readonly samples: Sample[] = [];
  private readonly tree = new MergedTree();
  private readonly support = new SupportFolder();
  private readonly lowered = new Map<string, readonly Section[]>();
  private readonly failures = new Map<Bytes, Samples>();
  private buildable: Samples = 0n;
  private first: Lowering | undefined;
  private hasAwkwardNames = false;
  private fitted: { merged: readonly Merged[]; refusals: readonly Refusal[] } | undefined;

  constructor(private readonly options: MakefileOptions) {}

  add(choice: Choice, outcome: Outcome): boolean {
    const sample = this.space.add(choice);
    if ("refusal" in outcome) {
      const reason = this.reasonOf(outcome.refusal);
      this.failures.set(reason, (this.failures.get(reason) ?? 0n) | sample);
      this.samples.push({ choice, result: reason });
      return this.refuses(choice);
    }
    const fresh =
      "sameAs" in outcome
        ? this.lowered.get(keyOfChoice(outcome.sameAs))
        : this.lower(outcome.graph, outcome.followsBuildType);
    const sections = this.tree.add(sample, fresh ?? []);
    this.lowered.set(keyOfChoice(choice), sections);
    this.samples.push({ choice, result: sections });
    this.buildable |= sample;
    return this.fitted !== undefined && matches(this.fitted.merged, choice, sections);
  }

  fit(limits: readonly Limit[]): { merged: readonly Merged[]; refusals: readonly Refusal[] } {
    const among = this.space.where((choice) => isWithin(limits, choice));
    const refusals = [...this.failures].map(([reason, samples]) => ({
      reason,
      when: this.space.cover(samples & among, this.buildable & among),
    }));
    return (this.fitted = { merged: this.tree.merge(this.space, among), refusals });
  }

  refuses(choice: Choice): boolean {
    return this.fitted?.refusals.some(({ when }) => holds({ alternatives: when, isNegated: false }, choice)) ?? false;
  }

  write({ limits, frozenOptions }: Conclusions): MakeOutput {
    const { first, support, options, hasAwkwardNames } = this;
    const { switches, choices } = withPlainDefaults(options.switches, this.samples);
    this.space = new SampleSpace();
    for (const choice of choices) this.space.add(choice);
    if (!first) throw new Error("there is no configuration to write");
    const { merged, refusals } = this.fit(limits);
    const text = new ConditionText(switches);
    const renderer = new Renderer(text);
    const rendered = withoutIdleWait(renderer.sections(merged));
    const stored = mapStatements(rendered, (statement) =>
      statement.kind === "stored" ? keepText(support, statement) : statement,
    );
    const sections = withoutGroupedTargets(shareFlags(shareSources(stored), SHARED_FLAGS, renderer.isUnconditional));
    const printed = sections.map(({ statements }) => printStatements(factorFolders(renderer.expandLists(statements))));
    const fill = (key: string, source: string): string =>
      (printed[sections.findIndex((part) => part.key === key)] = source);

    const helpEnd = switchHelp(switches)
      .map((line) => `${printRecipeStep(helpRecipeLine(line))}\n`)
      .join("");
    const body = printed.join("") + helpEnd;
    const settings = fill(
      SWITCHES,
      printStatements(lowerSwitches({ switches, frozenOptions, refusals, limits, text })),
    );
    const { mergesDependencies } = first.options;
    fill(HELPERS, printHelpers(body + settings, { spell: first.spell, support, mergesDependencies, hasAwkwardNames }));
    const makefile =
      [header(first.graph.project, options.recordedArguments), ...printed.filter(Boolean)].join("\n") + helpEnd;
    const optionNames = [...switches.filter(({ kind }) => kind === "option").map(({ name }) => name), ...frozenOptions];
    const files = support.usedBy(makefile);
    const finished = avoidNameClashes(makefile, optionNames);
    if (/[^\0-\xff]/.test(finished)) throw new Error("a hole was left in the Makefile");
    return {
      makefile: seal(finished),
      supportFiles: files.length > 0 ? [...files, manifestOf(files)] : [],
    };
  }

  private lower(graph: BuildGraph, followsBuildType: boolean): Section[] {
    const { options, support } = this;
    const mergesDependencies =
      this.first?.options.mergesDependencies ?? wantsMergedDependencies(graph, options.sourceFolder);
    const keepsOptions = options.switches.some(({ kind }) => kind === "option");
    const lowering = new Lowering(graph, {
      ...options,
      support,
      mergesDependencies,
      keepsOptions,
      defaultGraph: this.first?.graph ?? graph,
    });
    this.first ??= lowering;
    for (const file of graph.supportFiles) support.add(file);
    const sections = lowerGraph(lowering, { buildDir: options.buildDir, followsBuildType });
    this.hasAwkwardNames ||= lowering.hasAwkwardNames;
    return sections;
  }

  private reasonOf({ message, origin }: Problem): Bytes {
    const place = origin
      ? `${relative(this.options.sourceRoot, origin.range.file.path)}:${lineOf(origin.range)}: `
      : "";
    return place + message.slice(0, 200);
  }
}

function header({ name, version, languages }: ProjectFacts, recorded: readonly Bytes[]): string {
  const compilers = [...(languages.includes("C") ? ["C"] : []), ...(languages.includes("CXX") ? ["C++"] : [])];
  const needs = compilers.length > 0 ? ` and a ${compilers.join(" and ")} compiler` : "";
  const title = comment(
    `${[name, version].filter(Boolean).join(" ")}. Needs GNU Make 3.81 or later${needs}; try "make help".`,
  );
  const command = recorded.length > 0 ? [comment(`Converted with: cmake2make ${recorded.join(" ")}`).text] : [];
  return `${[title.text, MARK_LINE, ...command].join("\n")}\n`;
}

/** Where nothing is configured, nothing need wait for it. */
function withoutIdleWait(sections: readonly Section[]): readonly Section[] {
  const isGoal = (statement: Statement): boolean => statement.kind === "rule" && statement.targets[0] === CONFIGURED;
  if (sections.some((part) => flatten(part.statements).some(isGoal))) return sections;
  const without = (words: readonly string[]): string[] => words.filter((word) => word !== CONFIGURED);
  return mapStatements(sections, (statement) =>
    statement.kind === "rule"
      ? { ...statement, prerequisites: without(statement.prerequisites), orderOnly: without(statement.orderOnly) }
      : statement,
  );
}

function keepText(support: SupportFolder, { name, text, variable, conditions, gap }: StoredText): Statement {
  if (support.add({ name, content: `${text}\n` }) !== `${SUPPORT}/${name}`)
    throw new Error(`two texts are stored as ${name}`);
  return { ...assign(variable, "=", conditions, { share: variable }), gap };
}
