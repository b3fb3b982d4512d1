import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Directory } from "./directory.js";
import type { Policies } from "./policies.js";
import { Properties, type Traced } from "./properties.js";
import type { BuildEvent, CustomCommand } from "./rules.js";

export type TargetType =
  | "EXECUTABLE"
  | "STATIC_LIBRARY"
  | "SHARED_LIBRARY"
  | "MODULE_LIBRARY"
  | "OBJECT_LIBRARY"
  | "INTERFACE_LIBRARY"
  | "UNKNOWN_LIBRARY"
  | "UTILITY";

export interface FileSet {
  readonly name: Bytes;
  readonly type: Bytes;
  readonly visibility: "PRIVATE" | "PUBLIC" | "INTERFACE";
  /** Absolute, unless they start with a generator expression. */
  readonly baseDirectories: Traced[];
  readonly files: Traced[];
}

/** Sources, flags and libraries are properties under CMake's own names, with generator expressions unevaluated. */
export class Target {
  readonly properties = new Properties();
  /** From add_dependencies. */
  readonly dependencies: Traced[] = [];
  readonly buildEvents: BuildEvent[] = [];
  readonly fileSets = new Map<Bytes, FileSet>();
  /** What an add_custom_target runs. */
  utilityCommand?: CustomCommand;
  imported = false;

  constructor(
    readonly name: Bytes,
    readonly type: TargetType,
    readonly directory: Directory,
    readonly policies: Policies,
    readonly origin: Origin,
  ) {}
}
