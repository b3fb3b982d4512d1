// The build graph of one configuration: read-only, with every generator expression and usage requirement resolved.
// Every path is Text that starts with a root hole, or with "/" for a file of the system.
import type { Bytes } from "../support/bytes.js";
import type { Problem } from "../support/diagnostics.js";
import type { Origin } from "../support/source.js";
import type { CustomCommand } from "./commands.js";
import type { GeneratedFile, SupportFile } from "./files.js";
import type { InstallStep } from "./install.js";
import type { Probe } from "./probes.js";
import type { Target } from "./targets.js";
import type { Test } from "./tests.js";
import type { Text } from "./text.js";

export const STANDARD_BUILD_TYPES: readonly Bytes[] = ["Debug", "Release", "RelWithDebInfo", "MinSizeRel"];

export interface BuildGraph {
  readonly project: ProjectFacts;
  readonly settings: readonly Setting[];
  /** In order of declaration. */
  readonly targets: readonly Target[];
  /** The commands that make files, whether or not anything uses them. */
  readonly commands: readonly CustomCommand[];
  /** What configuring and generating wrote. */
  readonly files: readonly GeneratedFile[];
  readonly tests: readonly Test[];
  /** In order of execution. */
  readonly installs: readonly InstallStep[];
  readonly probes: readonly Probe[];
  readonly supportFiles: readonly SupportFile[];
  /** More files and folders that cleaning removes: ADDITIONAL_CLEAN_FILES. */
  readonly cleanFiles: readonly Text[];
  readonly leftOut: readonly Problem[];
}

export interface ProjectFacts {
  readonly name: Bytes;
  readonly version: Bytes;
  readonly description: Bytes;
  /** Empty when none was chosen. */
  readonly buildType: Bytes;
  /** The default for the PREFIX hole. */
  readonly prefix: Text;
  /** CMAKE_SYSTEM_NAME. */
  readonly system: Bytes;
  readonly languages: readonly Bytes[];
}

/** What fills a setting hole unless make's user says otherwise. A hole with no entry is a plain make variable. */
export interface Setting {
  readonly name: string;
  /**
   * A `tool` is a program, `dependency` the flags of an outside library, `flags` any other flags. The compiler
   * says what the `pointer-size` is.
   */
  readonly kind: "tool" | "dependency" | "flags" | "pointer-size";
  /** Shell words. */
  readonly value: readonly Text[];
  /** For flags that follow the build type: the words for each. `value` is then the entry of the graph's own. */
  readonly byBuildType?: ReadonlyMap<Bytes, readonly Text[]>;
  /** When given, the default is what this command prints; `value` is what it printed during conversion. */
  readonly query?: readonly Text[];
  /** The -I words that the query prints become -isystem. */
  readonly includesAreSystem?: boolean;
  /** What the words stood for on the converting machine, such as the library behind -lz. */
  readonly found?: readonly Text[];
  readonly description: Bytes;
  readonly origin?: Origin;
}
