import type { Directory } from "../../model/directory.js";
import type { Policies } from "../../model/policies.js";
import type { Target } from "../../model/target.js";
import type { Bytes } from "../../support/bytes.js";
import type { Origin } from "../../support/source.js";
import type { Resolution } from "../context.js";

/** Where a generator expression stands, which decides what it means. */
export interface GenexContext {
  readonly resolution: Resolution;
  /** Where target names and variables are looked up. */
  readonly directory: Directory;
  /** For file(GENERATE): the policies at its call, which CMP0189 goes by. */
  readonly callPolicies?: Policies;
  /** Where errors are reported. */
  readonly origin: Origin;
  /** The target being built, which $<TARGET_PROPERTY:name> reads. */
  readonly head?: Target;
  /** The target whose property holds the text; `head` when left out. */
  readonly current?: Target;
  /** For $<COMPILE_LANGUAGE>. */
  readonly language?: Bytes;
  /** For $<LINK_LANGUAGE>; empty while it is still being worked out from the libraries. */
  readonly linkLanguage?: Bytes;
  /** Set while link libraries are read: for what they pass on to compiles, or for the link itself. */
  readonly libraries?: "compile" | "link";
  /** The target property whose value is being evaluated. */
  readonly property?: PropertyFrame;
  /** What $<INSTALL_PREFIX> gives, where it is allowed. */
  readonly installPrefix?: Bytes;
  /** The texts that $<GENEX_EVAL> is in the middle of. */
  readonly evaluating?: readonly Bytes[];
  /** Filled in while evaluating. */
  readonly seen?: GenexObservations;
}

export interface PropertyFrame {
  readonly target: Target;
  readonly name: Bytes;
  /** The property whose value asked for this one. */
  readonly parent?: PropertyFrame;
}

/** What an evaluation touched. */
export class GenexObservations {
  /** The targets whose files were named, and so must be built first. */
  readonly built = new Set<Target>();
  /** Every target that was named in any way. */
  readonly mentioned = new Set<Target>();
  /** Whether another head target, compile language or link language might give another result. */
  head = false;
  language = false;
  linkLanguage = false;
}
