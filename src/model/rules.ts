// Custom commands and tests as the project declared them, with generator expressions unevaluated.
import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Slot } from "./model.js";
import type { Policies } from "./policies.js";
import type { Properties } from "./properties.js";

export interface CustomCommand {
  /** Absolute, unless they start with a generator expression; so are the byproducts. */
  readonly outputs: Bytes[];
  readonly byproducts: Bytes[];
  readonly depends: Bytes[];
  readonly mainDependency?: Bytes;
  /** C or C++ files whose #include lines name more dependencies. */
  readonly implicitDepends: Bytes[];
  readonly commandLines: Bytes[][];
  readonly workingDirectory?: Bytes;
  readonly comment?: Bytes;
  readonly depfile?: Bytes;
  readonly verbatim: boolean;
  readonly expandLists: boolean;
  readonly jobServerAware: boolean;
  /** Whether it need not wait for what the targets that use it depend on. */
  readonly dependsExplicitOnly?: boolean;
  /** From APPEND: it adds lines and dependencies to the earlier command that makes its first output. */
  readonly appends?: boolean;
  /** Whether the `codegen` target runs it. */
  readonly codegen?: boolean;
  readonly policies: Policies;
  readonly origin: Origin;
}

export interface BuildEvent {
  readonly when: "PRE_BUILD" | "PRE_LINK" | "POST_BUILD";
  readonly command: CustomCommand;
}

export interface Test {
  readonly name: Bytes;
  command: readonly Bytes[];
  /** Declared without NAME, so neither target names nor generator expressions mean anything in it. */
  readonly isOldStyle: boolean;
  readonly configurations: readonly Bytes[];
  readonly expandLists: boolean;
  readonly properties: Properties;
  readonly policies: Policies;
  readonly origin: Origin;
}

/** Files and folders in the build folder that only served configuring, such as the sources of a try_compile. */
export const CONFIGURE_ONLY_PATHS: Slot<Set<Bytes>> = { create: () => new Set() };
