// The configurations that one Makefile serves: build types, kept options and install folders.
import type { Definition } from "../evaluate/startup.js";
import { type BuildGraph, STANDARD_BUILD_TYPES } from "../ir/graph.js";
import type { Choice, Learner, Limit, Outcome, Switch } from "../ir/switches.js";
import type { Model } from "../model/model.js";
import type { Bytes } from "../support/bytes.js";
import { unique } from "../support/collections.js";
import { type Diagnostic, Diagnostics } from "../support/diagnostics.js";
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
import { type OptionRequest, Options } from "./options.js";
import { BUILD_TYPE, type Deriver, type Run, runOnce, type RunRequest } from "./run.js";

export interface ConfigurationRequest extends OptionRequest {
  readonly deriver: Deriver;
  readonly diagnostics: Diagnostics;
  /** Called before each evaluation after the first. */
  readonly onProgress: (count: number) => void;
}

export interface Explored {
  readonly limits: readonly Limit[];
  readonly keptOptions: readonly Bytes[];
  readonly frozenOptions: readonly Bytes[];
  /** Of the default configuration. */
  readonly graph: BuildGraph;
  readonly model: Model;
}

/** Positions among the values of a switch. */
type Alike = readonly number[] | "all";

interface Attempt {
  /** Undefined when the project stopped with an error. */
  readonly run: Run | undefined;
  readonly diagnostics: Diagnostics;
}

/** Evaluates the project as it is configured; `explore` then evaluates the other configurations. */
export class Configurations {
  /** Grows while exploring, when an option turns out to declare others or to change their defaults. */
  readonly switches: Switch[] = [];
  private readonly base: Run;
  private readonly folders: InstallFolders;
  private readonly options: Options;
  /** Evaluated choices, with the values of each switch that would have made no difference to them. */
  private readonly seen: { choice: Choice; alike: readonly Alike[] }[] = [];
  /** The latest evaluation, whose build folder still stands. */
  private latest: Attempt & { readonly key: string };
  private evaluations = 1;
  private graph: BuildGraph | undefined;

  constructor(private readonly request: ConfigurationRequest) {
    const { deriver, diagnostics } = request;
    this.base = runOnce(deriver, { definitions: [] }, diagnostics);
    this.latest = { key: "[]", run: this.base, diagnostics };
    this.folders = diagnostics.hasErrors
      ? NO_INSTALL_FOLDERS
      : followInstallFolders(this.base, (marked) => this.attempt(marked).run);
    const values = unique([this.base.graph.project.buildType, ...STANDARD_BUILD_TYPES]);
    this.switches.push({ name: "BUILD_TYPE", kind: "build-type", values, description: "" });
    this.switches.push(...[this.folders.prefix, this.folders.depth].filter((one) => one !== undefined));
    this.options = new Options(request, this.switches);
    this.options.learnFrom(this.base, []);
  }

  explore(learner: Learner): Explored {
    const { switches, options, base, request } = this;
    const groups = (): number[][] => groupsOfSwitches(request.deriver.listfiles(), switches.map(variableOf));
    const limits = request.diagnostics.hasErrors
      ? []
      : explore({ switches, evaluate: (choice) => this.outcomeOf(choice), learner, groups });
    if (!request.diagnostics.hasErrors) options.checkRequest();
    return {
      limits,
      keptOptions: options.kept,
      frozenOptions: options.frozen,
      graph: this.graph ?? base.graph,
      model: base.resolution.model,
    };
  }

  private outcomeOf(choice: Choice): Outcome {
    const prefix = this.valueOf(this.folders.prefix, choice);
    if (this.folders.refused.has(prefix ?? "")) return { refusal: PREFIX_REFUSAL };
    const twin = this.seen.find((earlier) =>
      choice.every((value, index) => {
        const alike = earlier.alike[index] ?? [];
        return value === (earlier.choice[index] ?? 0) || alike === "all" || alike.includes(value);
      }),
    );
    if (twin) return { sameAs: twin.choice };

    const changed = this.switches.filter(
      ({ kind }, index) => choice[index] && (kind === "option" || kind === "build-type"),
    );
    const definitions = changed.map((one): Definition => ({
      name: variableOf(one),
      value: this.valueOf(one, choice) ?? "",
    }));
    const folders = requestFor(this.folders.marksPrefix ? prefix : undefined, this.valueOf(this.folders.depth, choice));
    const { run, diagnostics } = this.attempt({ ...folders, definitions: [...definitions, ...folders.definitions] });
    const finished = run && diagnostics.capture(() => this.request.deriver.finish(run.graph, run.resolution));
    const isDefault = !choice.some(Boolean);
    this.report(diagnostics, definitions, isDefault);
    const refusal = diagnostics.all.find(({ severity }) => severity === "error");
    if (refusal) return { refusal };
    if (!run || !finished) throw new Error("an evaluation stopped without an error");

    this.options.learnFrom(run, changed);
    const alike = this.switches.map((one) => valuesAlike(one, run));
    if (alike.some((values) => values.length > 0)) {
      this.seen.push({ choice: this.switches.map((_, index) => choice[index] ?? 0), alike });
    }
    const project = { ...finished.project, prefix: this.base.graph.project.prefix };
    const graph = { ...withPrefixHoles(finished, prefix), project };
    this.graph ??= graph;
    return {
      graph,
      followsBuildType: !run.used.has(BUILD_TYPE) || project.buildType === this.valueOf(this.switches[0], choice),
    };
  }

  private valueOf(wanted: Switch | undefined, choice: Choice): Bytes | undefined {
    return wanted?.values[choice[this.switches.indexOf(wanted)] ?? 0];
  }

  private attempt(request: RunRequest): Attempt {
    const key = JSON.stringify(request.definitions);
    if (key !== this.latest.key) {
      this.request.onProgress(++this.evaluations);
      const diagnostics = new Diagnostics();
      this.latest = {
        key,
        run: diagnostics.capture(() => runOnce(this.request.deriver, request, diagnostics)),
        diagnostics,
      };
    }
    return this.latest;
  }

  /** Passes on what another configuration has to say, once, and names the simplest one that says it. */
  private report(found: Diagnostics, definitions: readonly Definition[], isDefault: boolean): void {
    const { diagnostics } = this.request;
    const isNew = ({ id, origin }: Diagnostic): boolean =>
      !diagnostics.all.some((known) => known.id === id && known.origin?.range === origin?.range);
    const where = definitions.map(({ name, value }) => `${name}=${value}`).join(" ");
    for (const diagnostic of found.all.filter(isNew)) {
      const { severity, id, notes = [] } = diagnostic;
      if (isDefault) diagnostics.add(diagnostic);
      else if (severity === "error" && definitions.length <= 1) {
        diagnostics.note({
          ...diagnostic,
          notes: [`the Makefile refuses ${where || "the install folders that lead here"}`],
        });
      } else if (severity === "warning" && id !== "project-warning" && !found.hasErrors) {
        diagnostics.add({ ...diagnostic, notes: where ? [...notes, `this is with ${where}`] : notes });
      }
    }
  }
}

/** The CMake variable that a switch sets. */
function variableOf({ name, kind }: Switch): Bytes {
  return { "build-type": BUILD_TYPE, option: name, prefix: "CMAKE_INSTALL_PREFIX", depth: "CMAKE_INSTALL_LIBDIR" }[
    kind
  ];
}

function valuesAlike({ kind, name, values }: Switch, { used, resolution, suitsBuildType }: Run): Alike {
  if (kind === "option") return used.has(name) || resolution.model.cache.get(name)?.declared ? [] : "all";
  if (kind !== "build-type") return [];
  if (!used.has(BUILD_TYPE)) return "all";
  // The first is the project's own choice, which it may reach by another way.
  return values.flatMap((value, index) => (index > 0 && suitsBuildType(value) ? [index] : []));
}
