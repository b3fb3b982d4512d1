import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Text } from "./text.js";

/**
 * One word of a command line. Plain Text is an argument that the program must receive exactly. `shell` is
 * source text for the shell to read: an operator such as > or &&, or an argument given without VERBATIM.
 * A root hole inside it stands outside any quotes.
 */
export type Word = Text | { readonly shell: Text };

export type CommandLine = readonly Word[];

/** Command lines that run in order, each in its own shell, and stop at the first failure. */
export interface Recipe {
  readonly lines: readonly CommandLine[];
  readonly workingDirectory: Text;
  /** Files whose change runs it again. A target's product stands here by its path. */
  readonly inputs: readonly Text[];
  /** Targets that must be complete first, but whose change is no reason to run again. */
  readonly after: readonly Bytes[];
  readonly byproducts: readonly Text[];
  readonly comment?: Text;
  /** It takes part in make's job server, as a line that starts with + does. */
  readonly sharesJobs?: boolean;
  readonly origin: Origin;
}

export interface CustomCommand extends Recipe {
  readonly outputs: readonly Text[];
  /** The outputs that are only names, never files. A command with one runs on every build. */
  readonly symbolicOutputs: readonly Text[];
  /** Written by the command in make syntax; relative paths in it start from `binaryFolder`. */
  readonly depfile?: Text;
  /** The folders of the directory that declared it. */
  readonly sourceFolder: Text;
  readonly binaryFolder: Text;
  /** Files in the source tree that it rewrites and that were there before any build. Nothing may remove them. */
  readonly checkedIn: readonly Text[];
}
