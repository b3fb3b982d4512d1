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
  readonly properties: Properties;
}

const ENTRY_LISTS =
  /^(INCLUDE_DIRECTORIES|COMPILE_(OPTIONS|FEATURES|DEFINITIONS)|LINK_(OPTIONS|DIRECTORIES)|(INTERFACE_)?LINK_LIBRARIES)$/;

/** Sources, flags and libraries are properties under CMake's own names, with generator expressions unevaluated. */
export class Target {
  readonly properties = new Properties(ENTRY_LISTS);
  /** From add_dependencies. */
  readonly dependencies: Traced[] = [];
  readonly buildEvents: BuildEvent[] = [];
  readonly fileSets = new Map<Bytes, FileSet>();
  /** Those of its own include folders that were given as SYSTEM. */
  readonly systemIncludes = new Set<Bytes>();
  /** What an add_custom_target runs. */
  utilityCommand?: CustomCommand;
  /** Which signature target_link_libraries was first called with; the two must not be mixed. */
  linkSignature?: { readonly keyword: boolean; readonly origin: Origin };
  imported = false;

  constructor(
    readonly name: Bytes,
    readonly type: TargetType,
    readonly directory: Directory,
    readonly policies: Policies,
    readonly origin: Origin,
  ) {}
}

/** Whether building the target runs a linker or an archiver. */
export function hasProduct(target: Target): boolean {
  return target.type === "EXECUTABLE" || /^(STATIC|SHARED|MODULE)_/.test(target.type);
}

export function compilesSources(target: Target): boolean {
  return hasProduct(target) || target.type === "OBJECT_LIBRARY";
}
