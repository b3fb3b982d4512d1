// The checks that a project made, and how their answers were used.
import type { Bytes } from "../support/bytes.js";
import type { Question } from "../support/question.js";
import type { Origin } from "../support/source.js";
import type { Model, Slot } from "./model.js";

export interface Check {
  /** The variable that receives the answer. */
  readonly name: Bytes;
  readonly question: Question;
  /** CMake regular expressions; a match in the compiler's messages makes the answer no. */
  readonly rejects?: readonly Bytes[];
  readonly run?: CheckRun;
  /** "yes", "no", a size, or what `run` says. */
  readonly answer: Bytes;
  readonly results: readonly CheckResult[];
  /** Whether the compiler read files that configuring wrote. */
  readonly readsGenerated: boolean;
  readonly origin: Origin;
  /** Set once anything but a template has read a result. */
  steers: boolean;
  /** Set once flags have been marked with its name. */
  addsFlags?: boolean;
  /** Which variables each configure_file() call read. */
  readonly templates: Map<Origin, Set<Bytes>>;
}

export interface CheckRun {
  /** The answer is whether the program succeeds, or "exit N", or "exit N: its output". */
  reports: "success" | "status" | "output";
  readonly args: readonly Bytes[];
  readonly output: Bytes;
}

/** A variable's value for each answer. In `yes`, % stands for the size. */
export interface CheckResult {
  readonly variable: Bytes;
  readonly yes: Bytes;
  readonly no: Bytes;
}

export const CHECKS: Slot<Check[]> = { create: () => [] };

/** One way that the compiler or its target can be. */
export interface Alternative {
  /** For people: "GCC", "Linux". */
  readonly label: Bytes;
  /** A preprocessor condition. */
  readonly condition: Bytes;
  /** The variables by which a project sees it. */
  readonly values: Readonly<Record<Bytes, Bytes | undefined>>;
}

/** Something about the compiler or its target that a project can look at, such as the size of a pointer. */
export interface ToolchainFact {
  /** For people: "the compiler". */
  readonly subject: Bytes;
  readonly language: Bytes;
  /** Shell text: the project's flags at the time, which may choose the target. */
  readonly flags: Bytes;
  readonly actual: Alternative;
  readonly others: readonly Alternative[];
  /** The others under which the project has done the same so far. */
  harmless: readonly Alternative[];
  /** Where it first did not. */
  origin?: Origin;
}

/** By the name of each variable that shows the fact. */
export const TOOLCHAIN_FACTS: Slot<Map<Bytes, ToolchainFact>> = { create: () => new Map() };

/** Notes that the project relied on a variable. `agrees` says whether it would have done the same in another case. */
export function relyOnFact(
  model: Model,
  variable: Bytes,
  origin: Origin,
  agrees: (other: Alternative) => boolean = () => false,
): void {
  const fact = model.state(TOOLCHAIN_FACTS).get(variable);
  if (!fact) return;
  const harmless = fact.harmless.filter(agrees);
  if (harmless.length < fact.others.length) fact.origin ??= origin;
  fact.harmless = harmless;
}

/** Files that only record the size of a pointer, by path: the text for any size, so that make can put in its own. */
export const POINTER_SIZE_FILES: Slot<Map<Bytes, PointerSizeFile>> = { create: () => new Map() };

export interface PointerSizeFile {
  readonly size: Bytes;
  readonly textFor: (size: Bytes) => Bytes;
  readonly origin: Origin;
}
