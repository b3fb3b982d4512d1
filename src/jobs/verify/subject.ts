// What verify puts to the test: a Makefile that is there, or a fresh conversion of a copy.
import { readMark } from "../../backends/make/index.js";
import { type Bytes, toUnicode } from "../../support/bytes.js";
import { type Host, isFile } from "../../support/host.js";
import { isInside, relative } from "../../support/paths.js";
import type { Mirror } from "../../verify/mirror.js";
import { writeChanges } from "../changes/write-changes.js";
import type { Plan } from "../draft.js";
import { absolutePath, type ProjectOptions } from "../options.js";
import { pathsAbove } from "../project/above-root.js";
import type { ProjectRun } from "../collecting.js";
import { inWorkspace } from "../project/in-workspace.js";
import { planMakefile } from "../to-make/plan-makefile.js";
import { type RecordedOptions, readRecordedOptions } from "../to-make/recorded-options.js";
import { UsageError } from "../usage-error.js";
import type { VerifyOptions } from "./verify.js";

export interface Subject {
  /** The user's source folder. */
  readonly source: Bytes;
  /** The Makefile, relative to that; undefined for a fresh conversion. */
  readonly existing: Bytes | undefined;
  /** What it is, or was, converted with. */
  readonly options: ProjectOptions & RecordedOptions;
}

export function chooseSubject(host: Host, source: Bytes, options: VerifyOptions): Subject {
  const existing = existingMakefile(host, source, options);
  if (existing === undefined) return { source, existing, options };
  const recorded = readRecordedOptions(host.readFile(`${source}/${existing}`) ?? "", source);
  return {
    source,
    existing,
    options: {
      ...options,
      definitions: { ...recorded.definitions, ...options.definitions },
      preset: options.preset ?? recorded.preset,
      toolchain: options.toolchain ?? recorded.toolchain,
      cmakeVersion: recorded.cmakeVersion,
      keepOptions: recorded.keepOptions?.length ? recorded.keepOptions : options.keepOptions,
    },
  };
}

/** The subject's options, with each path into the project leading into a copy of it. */
export function optionsIn(copy: Bytes, { source, options }: Subject): Subject["options"] {
  const [from, to] = [toUnicode(source), toUnicode(copy)];
  const moved = (path: string): string => (`${path}/`.startsWith(`${from}/`) ? to + path.slice(from.length) : path);
  const definitions = Object.entries(options.definitions ?? {});
  return {
    ...options,
    definitions: Object.fromEntries(definitions.map(([key, value]) => [key, value.split(";").map(moved).join(";")])),
    toolchain: options.toolchain && moved(toUnicode(absolutePath(options.toolchain))),
  };
}

/** Converts the copy; with a Makefile already there, only to learn which line of CMake is behind what. */
export function convertCopy(mirror: Mirror, subject: Subject, referenceVersion: string): Promise<ProjectRun<Plan>> {
  const { existing } = subject;
  const options = {
    ...optionsIn(mirror.source, subject),
    ...(existing === undefined && { cmakeVersion: referenceVersion }),
  };
  return inWorkspace(
    options,
    async (workspace, diagnostics) => {
      const path = `${mirror.source}/${existing ?? "Makefile"}`;
      const plan = planMakefile(workspace, diagnostics, path, options);
      // Evaluating need not have looked at an include folder.
      for (const way of pathsAbove(plan.graph)) mirror.reach(mirror.source + way, { withContents: true });
      if (existing === undefined && !diagnostics.hasErrors) await writeChanges(workspace.host, plan.changes);
      return plan;
    },
    mirror,
  );
}

function existingMakefile(host: Host, source: Bytes, { makefile, fresh }: VerifyOptions): Bytes | undefined {
  if (makefile === undefined)
    return !fresh && readMark(host.readFile(`${source}/Makefile`) ?? "") ? "Makefile" : undefined;
  const path = absolutePath(makefile);
  if (!isFile(host, path)) throw new UsageError(`${makefile} does not exist`);
  if (!isInside(source, path)) throw new UsageError(`${makefile} is outside the project, and verify copies only that`);
  return relative(source, path);
}
