import { REWRITE_RULES } from "../backends/cmake/rule-ids.js";
import { type Bytes, toBuffer, toUnicode } from "../support/bytes.js";
import type { Diagnostics } from "../support/diagnostics.js";
import type { Host } from "../support/host.js";
import { dirname, isInside, relative } from "../support/paths.js";
import { SystemHost } from "../support/system/system-host.js";
import type { Change, ChangeSet } from "./changes/change-set.js";
import { warnOfIgnoredFiles } from "./changes/git.js";
import { writeChanges } from "./changes/write-changes.js";
import { collecting } from "./collecting.js";
import type { Draft, DraftRequest } from "./draft.js";
import { hasErrors, type Message } from "./messages.js";
import { absolutePath, type KeptOptions, type ProjectOptions } from "./options.js";
import type { ProjectSummary } from "./project/describe.js";
import { sourceRootOf } from "./project/source-root.js";
import { keptOrFresh } from "./reuse/kept-drafts.js";
import { layoutOf, makefilePath } from "./to-make/layout.js";
import { changesFor, refuseToLoseEdits } from "./to-make/output-files.js";
import { noteOtherOptions, warnIfShadowed } from "./to-make/surroundings.js";
import { UsageError } from "./usage-error.js";

export interface ConvertOptions extends ProjectOptions {
  /** "make" when left out. */
  readonly to?: "make" | "cmake";
  /** The Makefile or its folder; for "cmake", the folder to write to. In the source folder when left out. */
  readonly output?: string;
  /** "write" when left out. The others write nothing; under "check", a change is a failure. */
  readonly mode?: "write" | "dry-run" | "check";
  /** Asks for the patch, which a dry run always has. */
  readonly patch?: boolean;
  /** The folder that the patch's paths should start from; the source folder when left out. */
  readonly patchRoot?: string;
  /** Makes it an error when the project builds, tests and installs nothing. */
  readonly requireTargets?: boolean;
  /** Replaces a file that is not our own unedited output. */
  readonly force?: boolean;
  /** Makes every warning an error. */
  readonly strict?: boolean;
  readonly keepOptions?: KeptOptions;
  /** For "cmake": one fresh CMakeLists.txt from the build graph. */
  readonly flat?: boolean;
  /** For "cmake": the ids of the only rules to apply. */
  readonly only?: readonly string[];
  /** For "cmake": the ids of rules to leave out. */
  readonly skip?: readonly string[];
  /** For "cmake": also formats the lines that no rule touches. */
  readonly format?: boolean;
}

export interface Conversion {
  readonly job: "convert";
  /** False after an error, and when "check" found a change. */
  readonly ok: boolean;
  readonly verdict: "written" | "would-change" | "up-to-date" | "failed";
  readonly to: "make" | "cmake";
  /** The absolute folder of the top CMakeLists.txt. */
  readonly source: string;
  /** For "make": where the Makefile is or would be, relative to `source`. */
  readonly makefile?: string;
  /** Absent when the project could not be evaluated. */
  readonly project?: ProjectSummary;
  readonly changes: readonly FileChange[];
  /** The faults that were mended and, for "cmake", the other rewrites. The faults are among the diagnostics too. */
  readonly repairs: readonly Message[];
  readonly diagnostics: readonly Message[];
  readonly patch?: {
    /** Bytes, because the project's files need not be UTF-8. */
    readonly bytes: Uint8Array;
    /** The absolute folder to apply it in. */
    readonly root: string;
  };
}

export interface FileChange {
  /** Relative to the folder of the top CMakeLists.txt. */
  readonly path: string;
  readonly kind: "created" | "changed" | "removed";
  /** In the new file. */
  readonly lines: number;
}

/** Converts one project. A fault of the project is in the result; only wrong options throw, with a UsageError. */
export function convert(options: ConvertOptions = {}): Promise<Conversion> {
  return convertAs(undefined, options);
}

/** `build` is a name for exactly this program. With one, results are kept for later runs of it. */
export async function convertAs(build: string | undefined, options: ConvertOptions): Promise<Conversion> {
  checkCombination(options);
  const { to = "make", mode = "write" } = options;
  const host = new SystemHost();
  const source = sourceRootOf(host, options.source);
  const makefile = to === "make" ? makefilePath(host, source, options.output) : undefined;
  const request = { source, layout: makefile === undefined ? undefined : layoutOf(host, source, makefile), options };
  const mayKeep = build !== undefined && to === "make" && options.exec !== false && !options.fetch && !options.observe;
  const draft = await (mayKeep ? keptOrFresh(host, build, request, freshDraft) : freshDraft(request));
  const { project, repairs = [] } = draft;
  const settled = await collecting({ source }, (found) => settle(host, draft, makefile, options, found));
  const { value: changes } = settled;
  const messages = [...draft.messages, ...settled.messages];
  const diagnostics = options.strict && !changes ? messages.map(asError) : messages;
  const verdict = !changes || hasErrors(diagnostics) ? "failed" : verdictOf(changes, mode);
  const wantsPatch = changes && (options.patch || mode === "dry-run");
  return {
    job: "convert",
    ok: verdict !== "failed" && !(mode === "check" && verdict === "would-change"),
    verdict,
    to,
    source: toUnicode(source),
    ...(makefile !== undefined && { makefile: toUnicode(relative(source, makefile)) }),
    ...(project && { project }),
    changes: (changes ?? []).map((change) => describeChange(change, source)),
    repairs,
    diagnostics,
    ...(wantsPatch && { patch: await patchOf(changes, patchHome(source, makefile, options)) }),
  };
}

/** Loading the evaluator takes longer than using a kept draft. */
async function freshDraft(request: DraftRequest): Promise<Draft> {
  return (await import("./draft.js")).makeDraft(request);
}

/** Holds a draft against the files that are there, and writes it if it may. Undefined when it is refused. */
async function settle(
  host: Host,
  draft: Draft,
  makefile: Bytes | undefined,
  options: ConvertOptions,
  diagnostics: Diagnostics,
): Promise<ChangeSet | undefined> {
  const { mode = "write" } = options;
  const changes = makefile !== undefined && draft.output ? changesFor(host, makefile, draft.output) : draft.changes;
  if (!changes) return undefined;
  if (makefile !== undefined) {
    if (mode === "write" && !options.force) refuseToLoseEdits(host, makefile, changes, diagnostics);
    warnIfShadowed(host, makefile, diagnostics);
    noteOtherOptions(changes, makefile, diagnostics);
  }
  const isRefused = options.strict && [...draft.messages, ...diagnostics.all].some(failsWhenStrict);
  if (hasErrors(draft.messages) || diagnostics.hasErrors || isRefused) return undefined;
  if (mode === "write") await writeChanges(host, changes);
  if (mode !== "check") warnOfIgnoredFiles(host, changes, diagnostics);
  return changes;
}

export function checkCombination(options: ConvertOptions): void {
  const { to = "make", flat, only, skip, format, keepOptions } = options;
  const forCMake = Object.entries({ flat, only, skip, format }).find(([, value]) => value);
  if (to === "make" && forCMake) throw new UsageError(`--${forCMake[0]} needs --to cmake`);
  if (to === "cmake" && keepOptions?.length) throw new UsageError("options are kept in a Makefile, not by --to cmake");
  const unknown = [...(only ?? []), ...(skip ?? [])].find((id) => !Object.hasOwn(REWRITE_RULES, id));
  if (unknown !== undefined) {
    throw new UsageError(`there is no rule "${unknown}"; the rules are ${Object.keys(REWRITE_RULES).join(", ")}`);
  }
  if (flat && (only || skip)) throw new UsageError("--flat writes a fresh file, so --only and --skip do not apply");
  if (flat && options.output === undefined) throw new UsageError("--flat needs -o with the folder to write to");
  if (options.observe && options.exec === false) throw new UsageError("--observe runs commands; --no-exec forbids it");
}

function verdictOf(changes: ChangeSet, mode: ConvertOptions["mode"]): Conversion["verdict"] {
  return changes.length === 0 ? "up-to-date" : mode === "write" ? "written" : "would-change";
}

/** A message(WARNING) is the project's word to its users, and no doubt about the conversion. */
function failsWhenStrict({ severity, id }: Pick<Message, "severity" | "id">): boolean {
  return severity === "warning" && id !== "project-warning";
}

function asError(message: Message): Message {
  if (!failsWhenStrict(message)) return message;
  return { ...message, severity: "error", notes: [...message.notes, "--strict makes this warning an error"] };
}

function describeChange({ path, before, after }: Change, source: Bytes): FileChange {
  return {
    path: toUnicode(relative(source, path)),
    kind: !before ? "created" : after ? "changed" : "removed",
    lines: after?.content.match(/\n|[^\n]$/g)?.length ?? 0,
  };
}

/** A patch's paths start from the source folder, unless the output goes elsewhere. */
function patchHome(source: Bytes, makefile: Bytes | undefined, { output, patchRoot }: ConvertOptions): Bytes {
  if (patchRoot !== undefined) return absolutePath(patchRoot);
  const folder = makefile !== undefined ? dirname(makefile) : output === undefined ? source : absolutePath(output);
  return isInside(source, folder) ? source : folder;
}

async function patchOf(changes: ChangeSet, home: Bytes): Promise<Conversion["patch"]> {
  const { makePatch } = await import("./changes/patch.js");
  const { text, root } = makePatch(new SystemHost(), changes, home);
  return { bytes: toBuffer(text), root: toUnicode(root) };
}
