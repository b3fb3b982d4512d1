// Custom commands and tests as the project declared them, with generator expressions unevaluated.
import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Policies } from "./policies.js";
import type { Properties } from "./properties.js";

export interface CustomCommand {
  readonly outputs: Bytes[];
  readonly byproducts: Bytes[];
  readonly depends: Bytes[];
  readonly commandLines: Bytes[][];
  readonly workingDirectory?: Bytes;
  readonly comment?: Bytes;
  readonly depfile?: Bytes;
  readonly verbatim: boolean;
  readonly expandLists: boolean;
  readonly policies: Policies;
  readonly origin: Origin;
}

export interface BuildEvent {
  readonly when: "PRE_BUILD" | "PRE_LINK" | "POST_BUILD";
  readonly command: CustomCommand;
}

export interface Test {
  readonly name: Bytes;
  readonly command: Bytes[];
  readonly properties: Properties;
  readonly origin: Origin;
}
