// The configurations that one Makefile serves: build types, kept options and install folders.
import type { Definition } from "../evaluate/startup.js";
import { type BuildGraph, STANDARD_BUILD_TYPES } from "../ir/graph.js";
import type { Choice, Learner, Limit, Outcome, Switch } from "../ir/switches.js";
import type { Model } from "../model/model.js";
import type { Bytes } from "../support/bytes.js";
import { unique } from "../support/collections.js";
import { type Diagnostic, Diagnostics, fail } from "../support/diagnostics.js";
import { didYouMean } from "../support/suggestions.js";
import { explore } from "./explore.js";
import { groupsOfSwitches } from "./influence.js";
import {
  followInstallFolders,
  type InstallFolders,
  NO_INSTALL_FOLDERS,
  PREFIX_REFUSAL,
  requestFor,
  withPrefixHoles,
} from "./install-folders.js";
import { keepsItsDefault, optionNamesOf, switchOf, withUnset } from "./options.js";
import { type Deriver, type Run, runOnce, type RunRequest } from "./run.js";

const BUILD_TYPE = "CMAKE_BUILD_TYPE";

export interface ConfigurationRequest<Result extends Learner> {
  readonly deriver: Deriver;
  readonly keep: "all" | readonly Bytes[];
  /** Names that mean something else in a Makefile. */
  readonly reserved: ReadonlySet<string>;
  readonly createLearner: (switches: readonly Switch[], frozenOptions: readonly string[]) => Result;
  readonly diagnostics: Diagnostics;
  /** Called after the project's own configuration has been evaluated, and before each other one. */
  readonly onProgress: (count: number) => void;
}

export interface Configurations<Result> {
  readonly learner: Result;
  readonly limits: readonly Limit[];
  readonly keptOptions: readonly Bytes[];
  /** Of the default configuration. */
  readonly graph: BuildGraph;
  readonly model: Model;
}

/** Thrown when an evaluation shows that the switches are not what they seemed, to start again with these. */
class SwitchesChanged extends Error {}

export function deriveConfigurations<Result extends Learner>(
  request: ConfigurationRequest<Result>,
): Configurations<Result> {
  const family = new Family(request);
  for (;;) {
    try {
      return family.explore(request.createLearner);
    } catch (error) {
      if (!(error instanceof SwitchesChanged)) throw error;
    }
  }
}

class Family {
  private readonly base: Run;
  private readonly buildType: Switch;
  private readonly folders: InstallFolders;
  private readonly options = new Map<Bytes, Switch>();
  private readonly knownOptions = new Set<Bytes>();
  /** The latest evaluation, whose build folder still stands. */
  private latest: { key: string; run: Run; diagnostics: Diagnostics };
  private evaluations = 0;
  private optionsChanged = false;

  constructor(private readonly request: Omit<ConfigurationRequest<Learner>, "createLearner">) {
    const { deriver, diagnostics } = request;
    this.base = runOnce(deriver, { definitions: [] }, diagnostics);
    this.latest = { key: "[]", run: this.base, diagnostics };
    const values = unique([this.base.graph.project.buildType, ...STANDARD_BUILD_TYPES]);
    this.buildType = { name: "BUILD_TYPE", kind: "build-type", values, description: "" };
    this.folders = diagnostics.hasErrors
      ? NO_INSTALL_FOLDERS
      : followInstallFolders(this.base, (marked) => this.attempt(marked).run);
    this.noteOptions(this.base);
  }

  explore<Result extends Learner>(
    createLearner: ConfigurationRequest<Result>["createLearner"],
  ): Configurations<Result> {
    const { deriver, diagnostics } = this.request;
    const isBroken = diagnostics.hasErrors;
    const { prefix, depth } = this.folders;
    const switches = isBroken
      ? []
      : [this.buildType, ...this.options.values(), ...[prefix, depth].filter((one) => one !== undefined)];
    const frozen = [...this.knownOptions].filter((name) => !this.options.has(name) && !this.request.reserved.has(name));
    const learner = createLearner(switches, frozen);
    const ignoringBuildType = new Map<string, Outcome>();
    let graph: BuildGraph | undefined;
    this.optionsChanged = false;
    const evaluate = (choice: Choice): Outcome => {
      // What the options show one at a time is gathered before starting again, so that it takes few starts.
      if (this.optionsChanged && choice.filter(Boolean).length > 1) throw new SwitchesChanged();
      const key = choice.slice(1).join();
      const { outcome, readsBuildType } = ignoringBuildType.has(key)
        ? { outcome: ignoringBuildType.get(key), readsBuildType: false }
        : this.evaluate(switches, choice);
      if (!outcome) throw new Error("a configuration has no outcome");
      if (!readsBuildType && choice[0] === 0) ignoringBuildType.set(key, outcome);
      if ("graph" in outcome) graph ??= outcome.graph;
      return outcome;
    };
    const variables = switches.map(
      ({ name, kind }) =>
        ({ "build-type": BUILD_TYPE, option: name, prefix: "CMAKE_INSTALL_PREFIX", depth: "CMAKE_INSTALL_LIBDIR" })[
          kind
        ],
    );
    const limits = explore({
      switches,
      evaluate,
      learner,
      groups: () => groupsOfSwitches(deriver.listfiles(), variables),
    });
    if (this.optionsChanged) throw new SwitchesChanged();
    if (!isBroken) this.checkKeptNames();
    return {
      learner,
      limits,
      keptOptions: [...this.options.keys()],
      graph: graph ?? this.base.graph,
      model: this.base.resolution.model,
    };
  }

  private evaluate(switches: readonly Switch[], choice: Choice): { outcome: Outcome; readsBuildType: boolean } {
    const valueOf = (wanted: Switch | undefined): Bytes | undefined =>
      wanted?.values[choice[switches.indexOf(wanted)] ?? 0];
    const prefix = valueOf(this.folders.prefix);
    if (this.folders.refused.has(prefix ?? "")) return { outcome: { refusal: PREFIX_REFUSAL }, readsBuildType: false };
    const changed = switches.filter(
      ({ kind }, index) => choice[index] !== 0 && (kind === "option" || kind === "build-type"),
    );
    const definitions = changed.map((one): Definition => ({
      name: one.kind === "option" ? one.name : BUILD_TYPE,
      value: valueOf(one) ?? "",
    }));
    const folders = requestFor(this.folders.marksPrefix ? prefix : undefined, valueOf(this.folders.depth));
    const { run, diagnostics } = this.attempt({
      definitions: [...definitions, ...folders.definitions],
      markers: folders.markers,
    });
    const finished = run && diagnostics.capture(() => this.request.deriver.finish(run.graph, run.resolution));
    const isDefault = choice.every((value) => value === 0);
    this.report(diagnostics, definitions, isDefault);
    const error = diagnostics.all.find(({ severity }) => severity === "error");
    if (!run || !finished || (error && !isDefault)) {
      return { outcome: { refusal: error ?? { id: "internal", message: "no graph" } }, readsBuildType: true };
    }
    this.noteOptions(run, changed);
    const readsBuildType = run.used.has(BUILD_TYPE);
    const graph = {
      ...withPrefixHoles(finished, prefix),
      project: { ...finished.project, prefix: this.base.graph.project.prefix },
    };
    return {
      outcome: { graph, followsBuildType: !readsBuildType || run.graph.project.buildType === valueOf(this.buildType) },
      readsBuildType,
    };
  }

  private attempt(request: RunRequest): { run: Run | undefined; diagnostics: Diagnostics } {
    const key = JSON.stringify(request.definitions);
    if (key === this.latest.key) return this.latest;
    this.request.onProgress(++this.evaluations);
    const diagnostics = new Diagnostics();
    const run = diagnostics.capture(() => runOnce(this.request.deriver, request, diagnostics));
    this.latest = { key: run ? key : "", run: run ?? this.base, diagnostics };
    return { run, diagnostics };
  }

  /** Passes on what another configuration has to say, once, and names the simplest one that says it. */
  private report(found: Diagnostics, definitions: readonly Definition[], isDefault: boolean): void {
    const { diagnostics } = this.request;
    if (found === diagnostics) return;
    const isNew = (diagnostic: Diagnostic): boolean =>
      !diagnostics.all.some(({ id, origin }) => id === diagnostic.id && origin?.range === diagnostic.origin?.range);
    const where = definitions.map(({ name, value }) => `${name}=${value}`).join(" ");
    for (const diagnostic of found.all.filter(isNew)) {
      if (isDefault) diagnostics.add(diagnostic);
      else if (diagnostic.severity === "warning" && diagnostic.id !== "project-warning" && !found.hasErrors) {
        diagnostics.add({
          ...diagnostic,
          notes: [...(diagnostic.notes ?? []), ...(where ? [`this is with ${where}`] : [])],
        });
      } else if (diagnostic.severity === "error" && definitions.length <= 1) {
        diagnostics.note({ ...diagnostic, notes: [`the Makefile refuses ${where || "this prefix"}`] });
      }
    }
  }

  /** Learns of options that only some configurations declare, and of defaults that follow other options. */
  private noteOptions(run: Run, explicit: readonly Switch[] = []): void {
    const { keep, reserved } = this.request;
    for (const name of unique([...optionNamesOf(run), ...(keep === "all" ? [] : keep)])) {
      const kept = this.options.get(name);
      const isWanted = keep === "all" ? !reserved.has(name) : keep.includes(name) && !reserved.has(name);
      const fresh = !kept && isWanted ? switchOf(name, run) : undefined;
      const isMisjudged = kept && !explicit.some((one) => one.name === name) && !keepsItsDefault(kept, run);
      const replacement = fresh ?? (isMisjudged ? withUnset(kept) : undefined);
      if (replacement) this.options.set(name, replacement);
      const isNewlyFrozen = !this.knownOptions.has(name) && optionNamesOf(run).includes(name);
      if (isNewlyFrozen) this.knownOptions.add(name);
      this.optionsChanged ||= replacement !== undefined || (isNewlyFrozen && this.options.size > 0);
    }
  }

  private checkKeptNames(): void {
    const { keep, reserved } = this.request;
    for (const name of keep === "all" ? [] : keep.filter((wanted) => !this.options.has(wanted))) {
      if (reserved.has(name))
        fail(
          "cannot-keep-option",
          `the option ${name} cannot be kept, because ${name} is a setting of the Makefile itself`,
        );
      if (this.knownOptions.has(name)) {
        fail("cannot-keep-option", `${name} is neither a boolean nor a choice among strings`, {
          help: `list its values with set_property(CACHE ${name} PROPERTY STRINGS ...), or fix it with -D${name}=VALUE`,
        });
      }
      fail("unknown-option", `the project has no option ${name}`, { help: didYouMean(name, [...this.knownOptions]) });
    }
  }
}
