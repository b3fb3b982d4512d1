// What can differ between the configurations that one Makefile serves.
import type { Bytes } from "../support/bytes.js";
import type { Problem } from "../support/diagnostics.js";
import type { BuildGraph } from "./graph.js";

export interface Switch {
  /** The make variable. */
  readonly name: string;
  /** `prefix` tells apart the prefixes that a project treats specially; `depth` counts the folders in LIBDIR. */
  readonly kind: "build-type" | "option" | "prefix" | "depth";
  /** The default first. For an option, "" leaves the choice to the project. */
  readonly values: readonly Bytes[];
  readonly description: Bytes;
  /** For an option whose default is "": what the project chose when it was converted. */
  readonly usualValue?: Bytes;
}

/** The value of a `prefix` switch for every prefix that is not special. */
export const ANY_PREFIX = "any-other-prefix";

/** The only value of a `depth` switch when nothing depends on the depth. */
export const ANY_DEPTH = "any";

/** For each switch, the index of its value. A switch beyond the end has its default. */
export type Choice = readonly number[];

export function keyOfChoice(choice: Choice): string {
  return choice.join().replace(/(^|,)0(,0)*$/, "");
}

/** What came of evaluating one choice. */
export type Outcome =
  | {
      readonly graph: BuildGraph;
      /** False when the project overruled the build type that was asked for. */
      readonly followsBuildType: boolean;
    }
  | { readonly refusal: Problem }
  /** It differs from an earlier choice only in switches that the project then ignored. */
  | { readonly sameAs: Choice };

/** Learns from outcomes how the result depends on the switches. The make back end is one. */
export interface Learner {
  /** Says whether the outcome is what the last `fit` foretold. */
  add(choice: Choice, outcome: Outcome): boolean;
  /** Learns from the choices so far, but for those that the Makefile will not accept. */
  fit(limits: readonly Limit[]): void;
  /** Whether the last `fit` expects the project to fail. */
  refuses(choice: Choice): boolean;
}

/** No more than `most` of these switches may leave their defaults together: other choices were not derived. */
export interface Limit {
  readonly switches: readonly number[];
  readonly most: number;
}

export function isWithin(limits: readonly Limit[], choice: Choice): boolean {
  return limits.every(({ switches, most }) => switches.filter((index) => choice[index]).length <= most);
}
