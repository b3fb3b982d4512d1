// The steps of an external project: custom commands that each touch a stamp, and wait for other steps' stamps.
import type { Slot } from "../../../model/model.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { parseKeywords } from "../../../support/keywords.js";
import { isOn } from "../../../support/values.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { flatten } from "../authoring.js";

export interface Step {
  readonly name: Bytes;
  readonly folder?: Bytes;
  readonly lines: readonly (readonly Bytes[])[];
  readonly environmentChanges?: readonly Bytes[];
  readonly files?: readonly Bytes[];
  readonly byproducts?: readonly Bytes[];
  readonly comment?: Bytes;
  readonly runsAlways?: boolean;
}

/** The last step, which waits for all that the project's own target must run. */
export const DONE = "done";

export const EXTERNAL_PROJECTS: Slot<Map<Bytes, Steps>> = { create: () => new Map() };

export class Steps {
  private readonly stamps = new Map<Bytes, Bytes>();
  /** The usual steps in their order. One with nothing to do has no command, so its neighbours stand in for it. */
  private readonly chain: Bytes[] = [];
  /** The targets that every step waits for. */
  readonly awaited: Bytes[] = [];

  constructor(
    private readonly cmake: Interpreter,
    readonly project: Bytes,
    private readonly stampFolder: Bytes,
    /** Replaces <SOURCE_DIR> and its like. */
    private readonly fill: (word: Bytes) => Bytes,
  ) {}

  append(step: Step): void {
    if (step.lines.length > 0 || step.name === DONE) this.define(step, this.chain.slice(-1));
    this.chain.push(step.name);
  }

  define(step: Step, dependees: readonly Bytes[]): void {
    const { name, folder, environmentChanges = [], files = [], byproducts = [], comment, runsAlways } = step;
    const { cmake, fill } = this;
    const stamp = `${this.stampFolder}/${this.project}-${name}`;
    const changes = environmentChanges.flatMap((change) => ["--modify", change]);
    const launcher = changes.length > 0 ? [cmake.variables.text("CMAKE_COMMAND"), "-E", "env", ...changes, "--"] : [];
    const lines = [...step.lines.map((line) => [...launcher, ...line]), ...(runsAlways ? [] : [["touch", stamp]])];
    cmake.call(
      "add_custom_command",
      ...["OUTPUT", stamp],
      ...lines.flatMap((line) => ["COMMAND", ...line.map(fill)]),
      ...["DEPENDS", ...dependees.flatMap((dependee) => this.stampOf(dependee, "earlier")), ...files],
      ...["BYPRODUCTS", ...byproducts.map(fill)],
      ...(folder === undefined ? [] : ["WORKING_DIRECTORY", fill(folder)]),
      ...(comment === undefined ? [] : ["COMMENT", fill(comment)]),
      "VERBATIM",
    );
    if (runsAlways) cmake.call("set_property", "SOURCE", stamp, "PROPERTY", "SYMBOLIC", "1");
    this.stamps.set(name, stamp);
  }

  putBefore(name: Bytes, dependers: readonly Bytes[]): void {
    for (const stamp of dependers.flatMap((depender) => this.stampOf(depender, "later"))) {
      this.cmake.call("add_custom_command", "OUTPUT", stamp, "APPEND", "DEPENDS", ...this.stampOf(name, "earlier"));
    }
  }

  addTarget(target: Bytes, step: Bytes, ...options: Bytes[]): void {
    const { cmake } = this;
    if (cmake.model.findTarget(target, cmake.directory) && step !== DONE) return;
    cmake.call("add_custom_target", target, ...options, "DEPENDS", ...this.stampOf(step, "earlier"));
    if (this.awaited.length > 0) cmake.call("add_dependencies", target, ...this.awaited);
  }

  private stampOf(name: Bytes, standIn: "earlier" | "later"): Bytes[] {
    const at = this.chain.indexOf(name);
    if (at < 0 && !this.stamps.has(name)) {
      fail("bad-arguments", `${this.project} has no step "${name}"`, { help: "add a step before those that name it" });
    }
    const nearest =
      at < 0 ? [name] : standIn === "later" ? this.chain.slice(at) : this.chain.slice(0, at + 1).reverse();
    return nearest.flatMap((step) => this.stamps.get(step) ?? []).slice(0, 1);
  }
}

function stepsOf(call: Call, cmake: Interpreter, name: Bytes): Steps {
  return (
    cmake.model.state(EXTERNAL_PROJECTS).get(name) ?? badArguments(call, `there is no external project ${name}`, name)
  );
}

const STEP_KEYWORDS = {
  COMMAND: "lists",
  COMMENT: "value",
  DEPENDEES: "list",
  DEPENDERS: "list",
  DEPENDS: "list",
  ENVIRONMENT_MODIFICATION: "list",
  INDEPENDENT: "value",
  BYPRODUCTS: "list",
  ALWAYS: "value",
  JOB_SERVER_AWARE: "value",
  EXCLUDE_FROM_MAIN: "value",
  WORKING_DIRECTORY: "value",
  LOG: "value",
  USES_TERMINAL: "value",
} as const;

const addStep: Command = {
  name: "externalproject_add_step",
  keywords: STEP_KEYWORDS,
  run(call, cmake) {
    const [project, name, ...args] = expectArguments(call, 2);
    const steps = stepsOf(call, cmake, project);
    const options = parseKeywords(STEP_KEYWORDS, flatten(args));
    const step: Step = {
      name,
      folder: options.WORKING_DIRECTORY,
      lines: (options.COMMAND ?? []).filter((line) => line.length > 0),
      environmentChanges: options.ENVIRONMENT_MODIFICATION,
      files: options.DEPENDS,
      byproducts: options.BYPRODUCTS,
      comment: options.COMMENT,
      runsAlways: isOn(options.ALWAYS),
    };
    // The first step makes the folder of the stamps.
    steps.define(step, options.DEPENDEES ?? ["mkdir"]);
    steps.putBefore(name, [...(options.DEPENDERS ?? []), ...(isOn(options.EXCLUDE_FROM_MAIN) ? [] : [DONE])]);
  },
};

const addStepTargets: Command = {
  name: "externalproject_add_steptargets",
  keywords: { NO_DEPENDS: "flag" },
  run(call, cmake) {
    const [project, ...names] = expectArguments(call, 1);
    const steps = stepsOf(call, cmake, project);
    for (const name of flatten(names)) if (name !== "NO_DEPENDS") steps.addTarget(`${project}-${name}`, name);
  },
};

const addStepDependencies: Command = {
  name: "externalproject_add_stepdependencies",
  run(call, cmake) {
    const [project, step, ...targets] = expectArguments(call, 2);
    const waiting = [project, `${project}-${step}`].filter((name) => cmake.model.findTarget(name, cmake.directory));
    stepsOf(call, cmake, project).awaited.push(...flatten(targets));
    for (const name of waiting) cmake.call("add_dependencies", name, ...flatten(targets));
  },
};

export const STEP_COMMANDS: readonly Command[] = [addStep, addStepTargets, addStepDependencies];
