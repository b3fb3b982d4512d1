import { STANDARD_BUILD_TYPES } from "../../ir/graph.js";
import { toUnicode } from "../../support/bytes.js";
import { SystemHost } from "../../support/system/system-host.js";
import { compareVersions, isOn, splitList } from "../../support/values.js";
import type { Contest } from "../../verify/compare-builds.js";
import type { CheckName } from "../../verify/difference.js";
import { OLDEST_POLICIES } from "../../verify/reference.js";
import { eachAlone, randomCombinations, type Switch, without } from "../../verify/settings.js";
import { configuredTrial, defaultTrial, otherTrial, type Trial } from "../../verify/trials.js";
import type { Plan } from "../draft.js";
import { type Message, remark } from "../messages.js";
import type { KeptOptions, ProjectOptions } from "../options.js";
import { inScratch } from "../project/in-workspace.js";
import { sourceRootOf } from "../project/source-root.js";
import { UsageError } from "../usage-error.js";
import { explainDifferences, type VerifiedDifference } from "./explain.js";
import { type Prepared, prepareContest } from "./prepare-contest.js";
import { chooseSubject, type Subject } from "./subject.js";

export interface VerifyOptions extends Omit<ProjectOptions, "cmakeVersion" | "exec"> {
  /** Compares commands and configured files, and builds nothing. */
  readonly quick?: boolean;
  /** The reference; "cmake" on PATH when left out. */
  readonly cmake?: string;
  /** A build folder that CMake has configured with the same definitions. It is only read; implies `quick`. */
  readonly cmakeBuild?: string;
  /** GNU Make; "make" on PATH when left out. */
  readonly make?: string;
  /** The Makefile to check, inside the project. When left out: our own if it is there, or else a fresh conversion. */
  readonly makefile?: string;
  /** Converts afresh even when our Makefile is there. */
  readonly fresh?: boolean;
  /** Also tries the standard build types. */
  readonly buildTypes?: boolean;
  /** Also tries each of these options switched alone, and random combinations of them. */
  readonly keepOptions?: KeptOptions;
  /** How many combinations that CMake accepts; 20 when left out. */
  readonly combinations?: number;
  readonly seed?: number;
  /** For both builds; the number of processors when left out. */
  readonly jobs?: number;
}

export interface Verification {
  readonly job: "verify";
  readonly ok: boolean;
  /**
   * "other-version" when the Makefile follows another version of CMake, and differs from the reference where the same
   * conversion for the reference's version does not. "failed" when there was nothing to compare.
   */
  readonly verdict: "agrees" | "other-version" | "differs" | "failed";
  /** The absolute folder of the top CMakeLists.txt. */
  readonly source: string;
  readonly cmakeVersion?: string;
  /** The existing Makefile that was checked, relative to `source`; absent for a fresh conversion. */
  readonly makefile?: string;
  /** The default settings first. */
  readonly trials: readonly VerifiedTrial[];
  readonly diagnostics: readonly Message[];
}

export interface VerifiedTrial {
  /** As given to make. */
  readonly settings: Readonly<Record<string, string>>;
  readonly outcome: Trial["outcome"];
  readonly checks: readonly { readonly name: CheckName; readonly compared: number; readonly differing: number }[];
  readonly differences: readonly VerifiedDifference[];
}

const EDITED_OR_STALE = remark(
  "note",
  "stale-makefile",
  "the Makefile is not what converting gives today: it was edited, or the project has changed",
  "cmake2make --dry-run shows how it differs; verify --fresh checks a new conversion instead",
);
const DEFAULT_COMBINATIONS = 20;
/** How many combinations are drawn for each that is wanted, where CMake rejects most. */
const DRAWS_FOR_EACH = 5;

/** Holds a Makefile against real CMake, in copies of the project. */
export async function verify(options: VerifyOptions = {}): Promise<Verification> {
  checkCombination(options);
  const host = new SystemHost();
  const subject = chooseSubject(host, sourceRootOf(host, options.source), options);
  const { verification, plan } = await examine(subject, options);
  if (verification.verdict !== "differs" || subject.existing === undefined || !plan) return verification;
  if (plan.changes.length > 0) return withNote(verification, EDITED_OR_STALE);
  const { makefile, cmakeVersion: reference = "" } = verification;
  const own = versionFollowed(plan, reference);
  if (own === reference) return verification;
  // Two versions of CMake differ from each other, and the Makefile can only agree with one.
  const { verification: again } = await examine({ ...subject, existing: undefined }, options);
  if (!again.ok) return verification;
  const message = `${makefile} follows CMake ${own}, and differs from ${reference}`;
  const help = `to judge the Makefile itself, name CMake ${own} with --cmake PATH`;
  return withNote({ ...again, verdict: "other-version", makefile }, remark("note", "other-version", message, help));
}

/** A project too old for CMake 4 is converted with the policies that CMake 3 gave it. */
function versionFollowed({ model }: Plan, reference: string): string {
  const asked = model.variable(model.root, "CMAKE_MINIMUM_REQUIRED_VERSION") ?? "";
  const isTooOld = compareVersions(asked, OLDEST_POLICIES) < 0 && compareVersions(reference, "4") >= 0;
  return isTooOld ? "3" : model.cmakeVersion;
}

async function examine(subject: Subject, options: VerifyOptions): Promise<{ verification: Verification; plan?: Plan }> {
  const messages: Message[] = [];
  let prepared: Prepared | undefined;
  const run = await inScratch(subject.source, async (scratch) => {
    prepared = await prepareContest(scratch, subject, options, messages);
    if (!prepared) return undefined;
    const { contest, plan, roots } = prepared;
    return runTrials(contest, plan, options).map((trial) =>
      describeTrial(trial, explainDifferences(trial.checks, plan?.graph, roots)),
    );
  });
  const trials = run.value ?? [];
  const verdict = !run.value ? "failed" : trials.some((trial) => trial.outcome === "differs") ? "differs" : "agrees";
  const verification: Verification = {
    job: "verify",
    ok: verdict === "agrees",
    verdict,
    source: toUnicode(subject.source),
    ...(prepared && { cmakeVersion: prepared.contest.program.version }),
    ...(subject.existing !== undefined && { makefile: toUnicode(subject.existing) }),
    trials,
    diagnostics: [...messages, ...run.messages],
  };
  return { verification, plan: prepared?.plan };
}

function withNote(verification: Verification, note: Message): Verification {
  return { ...verification, diagnostics: [...verification.diagnostics, note] };
}

function checkCombination({ cmakeBuild, buildTypes, keepOptions, makefile, fresh }: VerifyOptions): void {
  if (cmakeBuild !== undefined && (buildTypes || keepOptions?.length)) {
    throw new UsageError("--cmake-build holds one configuration, so it cannot check other build types or options");
  }
  if (makefile !== undefined && fresh) throw new UsageError("--makefile and --fresh exclude each other");
}

function runTrials(contest: Contest, plan: Plan | undefined, options: VerifyOptions): Trial[] {
  if (options.cmakeBuild !== undefined) return [configuredTrial(contest)];
  const otherTypes = STANDARD_BUILD_TYPES.filter((type) => type !== plan?.graph.project.buildType);
  const buildTypes = options.buildTypes ? [{ name: "BUILD_TYPE", otherValues: otherTypes }] : [];
  const switches = [...buildTypes, ...(plan ? keptSwitches(plan, options.keepOptions) : [])];
  const trials = [defaultTrial(contest, options.quick ?? false)];
  trials.push(...eachAlone(switches).map((settings) => otherTrial(contest, settings)));
  const rejected = trials.filter(({ outcome }) => outcome === "rejected").flatMap(({ settings }) => settings);
  let wanted = options.combinations ?? DEFAULT_COMBINATIONS;
  let draws = wanted * DRAWS_FOR_EACH;
  for (const settings of randomCombinations(without(switches, rejected), options.seed ?? 1)) {
    if (wanted === 0 || draws-- === 0) break;
    const trial = otherTrial(contest, settings);
    if (trial.outcome !== "rejected") wanted--;
    trials.push(trial);
  }
  return trials;
}

function keptSwitches({ model, keptOptions = [] }: Plan, wanted: KeptOptions = []): Switch[] {
  return keptOptions
    .filter((name) => wanted === "all" || wanted.includes(toUnicode(name)))
    .map((name) => {
      const entry = model.cache.get(name);
      const choices = splitList(entry?.properties.get("STRINGS"));
      const otherChoices = choices.filter((choice) => choice !== entry?.value);
      return { name, otherValues: choices.length > 0 ? otherChoices : [isOn(entry?.value) ? "OFF" : "ON"] };
    });
}

function describeTrial({ settings, outcome, checks }: Trial, differences: VerifiedDifference[]): VerifiedTrial {
  return {
    settings: Object.fromEntries(settings.map(([name, value]) => [toUnicode(name), toUnicode(value)])),
    outcome,
    checks: checks.map(({ name, compared, differences }) => ({
      name,
      compared,
      differing: new Set(differences.map(({ subject, target }) => `${target} ${subject}`)).size,
    })),
    differences,
  };
}
