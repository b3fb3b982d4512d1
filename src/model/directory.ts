import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { InstallRule } from "./install.js";
import { Policies } from "./policies.js";
import { Properties, type Traced } from "./properties.js";
import type { CustomCommand, Test } from "./rules.js";
import type { Target } from "./target.js";

/** One CMakeLists.txt and what it declared. */
export class Directory {
  readonly properties = new Properties();
  readonly children: Directory[] = [];
  /** What to run once the listfile has ended: entering the children from subdirs(). */
  readonly postponed: (() => void)[] = [];
  /** Each argument of add_definitions, and whether it went into COMPILE_DEFINITIONS or stays a piece of shell text. */
  readonly definitions: (Traced & { readonly isFlag: boolean })[] = [];
  /** The targets declared here, imported ones apart. */
  readonly targets: Target[] = [];
  readonly importedTargets: Target[] = [];
  /** Imported targets, and aliases of them, that are visible here but not everywhere. */
  readonly localTargets = new Map<Bytes, Target>();
  /** The folders given to include_directories(SYSTEM), here or in a parent. */
  readonly systemIncludes = new Set<Bytes>();
  /** By absolute path, or by the name as written while its folder is still undecided. */
  readonly sourceProperties = new Map<Bytes, Properties>();
  readonly customCommands: CustomCommand[] = [];
  readonly tests: Test[] = [];
  /** In order, with an entry for each subdirectory where it was added. */
  readonly installRules: (InstallRule | Directory)[] = [];
  /** The variables as they stood when the listfile ended; see Model.variable. */
  variables: ReadonlyMap<Bytes, Bytes | undefined> = new Map();
  /** The policies as they stood when the listfile ended. */
  policies = new Policies();

  constructor(
    readonly sourceFolder: Bytes,
    readonly binaryFolder: Bytes,
    readonly parent?: Directory,
    /** The add_subdirectory call. */
    readonly origin?: Origin,
  ) {}
}
