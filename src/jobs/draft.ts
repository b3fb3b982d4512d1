// The half of a conversion that needs the project evaluated. What it gives is plain data.
import type { MakeOutput } from "../backends/make/index.js";
import { isRepair } from "../repair/findings.js";
import type { Bytes } from "../support/bytes.js";
import { type Diagnostic, type Diagnostics, ProjectError } from "../support/diagnostics.js";
import type { Environment, Host } from "../support/host.js";
import { SystemHost } from "../support/system/system-host.js";
import type { ChangeSet } from "./changes/change-set.js";
import type { ConvertOptions } from "./convert.js";
import { type Message, toMessage } from "./messages.js";
import { type Described, describeProject, type ProjectSummary } from "./project/describe.js";
import { inWorkspace } from "./project/in-workspace.js";
import { warnOfMistypedDefinitions } from "./project/mistyped-definitions.js";
import type { Workspace } from "./project/workspace.js";
import type { Journal } from "./reuse/journal.js";
import { RecordingHost } from "./reuse/recording-host.js";
import type { Layout } from "./to-make/layout.js";
import { type Derived, deriveMakefile } from "./to-make/plan-makefile.js";

export interface DraftRequest {
  readonly source: Bytes;
  /** For a Makefile. */
  readonly layout: Layout | undefined;
  readonly options: ConvertOptions;
  readonly journal?: Journal;
}

/** After a fatal error it has only messages. */
export interface Draft {
  readonly project?: ProjectSummary;
  readonly repairs?: readonly Message[];
  readonly messages: readonly Message[];
  /** Of the make back end. */
  readonly output?: MakeOutput;
  /** Of the CMake back end. */
  readonly changes?: ChangeSet;
}

/** What a back end wants done, and the build that it stands for. */
export interface Plan extends Described {
  readonly changes: ChangeSet;
  /** Each edit of the project's own files. */
  readonly rewrites?: readonly Diagnostic[];
}

export async function makeDraft({ source, layout, options, journal }: DraftRequest): Promise<Draft> {
  const host = (environment?: Environment): Host => {
    const system = new SystemHost(environment);
    return journal ? new RecordingHost(system, journal) : system;
  };
  const work = async (workspace: Workspace, diagnostics: Diagnostics): Promise<Omit<Draft, "messages">> => {
    const { roots } = workspace;
    if (journal) journal.scratch = roots.scratch;
    const plan: Partial<Plan> & Derived = await planConversion(workspace, diagnostics, layout, options);
    const project = describeProject(plan, roots);
    const repairs = (plan.rewrites ?? diagnostics.all.filter(isRepair)).map((repair) => toMessage(repair, roots));
    if (options.requireTargets) requireTargets(project, diagnostics);
    warnOfMistypedDefinitions(workspace, plan.model, diagnostics);
    return { project, repairs, output: plan.output, changes: plan.changes };
  };
  const { value, messages } = await inWorkspace(options, work, { source, host });
  return { ...value, messages };
}

async function planConversion(
  workspace: Workspace,
  diagnostics: Diagnostics,
  layout: Layout | undefined,
  options: ConvertOptions,
): Promise<Plan | Derived> {
  // The CMake back end is loaded on demand, like the rules and the formatter behind it.
  if (layout === undefined && !options.flat) {
    return (await import("./to-cmake/in-place.js")).planRewrites(workspace, diagnostics, options);
  }
  const plan = async (evaluated: Workspace): Promise<Plan | Derived> =>
    layout === undefined
      ? (await import("./to-cmake/flat.js")).planFlatListfile(evaluated, diagnostics, options)
      : deriveMakefile(evaluated, diagnostics, layout, options);
  try {
    return await plan(workspace);
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    const { retryWithoutMachinePaths } = await import("./to-cmake/machine-paths.js");
    return (await retryWithoutMachinePaths(workspace, diagnostics, plan)) ?? Promise.reject(error);
  }
}

function requireTargets({ targets, tests, installs }: ProjectSummary, diagnostics: Diagnostics): void {
  if (targets.length > 0 || tests.length > 0 || installs) return;
  diagnostics.error({ id: "empty-project", message: "the project has nothing to build, test or install" });
}
