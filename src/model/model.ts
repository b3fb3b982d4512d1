import type { Bytes } from "../support/bytes.js";
import { getOrCreate } from "../support/collections.js";
import type { Problem } from "../support/diagnostics.js";
import type { Origin } from "../support/source.js";
import { compareVersions } from "../support/values.js";
import { Directory } from "./directory.js";
import { Properties, type Traced } from "./properties.js";
import type { Target } from "./target.js";
import type { Provenance } from "./written-files.js";

export type CacheType = "BOOL" | "PATH" | "FILEPATH" | "STRING" | "INTERNAL" | "STATIC" | "UNINITIALIZED";

export interface CacheEntry {
  value: Bytes;
  type: CacheType;
  help: Bytes;
  /** ADVANCED and STRINGS. */
  readonly properties: Map<Bytes, Bytes>;
  /** The project's command that declared the entry, with the value it proposed. */
  declared?: { readonly origin: Origin; readonly value: Bytes };
}

/** All that a reader learns from a value, as something that compares with `===`. */
export type ValueTest = (value: Bytes | undefined) => unknown;

/** A key for state that one family of commands keeps, and its resolver reads. */
export interface Slot<State> {
  readonly create: () => State;
}

/** Everything that evaluating a project declares. Mutable while that runs; resolve/ only reads it. */
export class Model {
  readonly root: Directory;
  /** In the order they were entered, the root first. */
  readonly directories: Directory[];
  /** Every target that is visible everywhere, in order of declaration. */
  readonly targets = new Map<Bytes, Target>();
  readonly aliases = new Map<Bytes, Target>();
  readonly properties = new Properties();
  readonly cache = new Map<Bytes, CacheEntry>();
  /** C, CXX, ASM and so on, in the order they were enabled. */
  readonly languages = new Set<Bytes>();
  /** By absolute path; the last write wins. */
  readonly writtenFiles = new Map<Bytes, Provenance>();
  /** What belongs to CMake itself and has no place in a Makefile: CPack, dashboards. Reported, never silent. */
  readonly leftOut: Problem[] = [];
  /** What commands worked out that may lead from the build tree to the source tree, or back. */
  readonly relativePaths: Traced[] = [];
  /** Called for each variable read through `variable`. */
  onRead?: (name: Bytes, test?: ValueTest) => void;
  private readonly versionsHad = new Map<Bytes, boolean>();
  private readonly slots = new Map<Slot<unknown>, unknown>();

  constructor(
    sourceRoot: Bytes,
    buildRoot: Bytes,
    /** The version of CMake that the project sees. */
    readonly cmakeVersion: Bytes,
  ) {
    this.root = new Directory(sourceRoot, buildRoot);
    this.directories = [this.root];
  }

  /** Whether the project sees this version of CMake or a later one. */
  hasVersion(version: Bytes): boolean {
    return getOrCreate(this.versionsHad, version, () => compareVersions(this.cmakeVersion, version) >= 0);
  }

  /** The target that a name or alias means in a directory. */
  findTarget(name: Bytes, from: Directory): Target | undefined {
    return from.localTargets.get(name) ?? this.aliases.get(name) ?? this.targets.get(name);
  }

  /** False for an imported target that only its directory and those below can name. */
  isGlobal(target: Target): boolean {
    return this.targets.get(target.name) === target;
  }

  /** A variable as the generate step sees it: the directory's last value, or else the cache's. */
  variable(directory: Directory, name: Bytes, test?: ValueTest): Bytes | undefined {
    this.onRead?.(name, test);
    return directory.variables.get(name) ?? this.cache.get(name)?.value;
  }

  state<State>(slot: Slot<State>): State {
    if (!this.slots.has(slot)) this.slots.set(slot, slot.create());
    return this.slots.get(slot) as State;
  }
}
