import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { CommandLine } from "./commands.js";
import type { Text } from "./text.js";

/** A `destination` is a whole path without DESTDIR: it starts with the PREFIX hole, or is absolute. */
export type InstallStep = InstallAction & {
  readonly component: Bytes;
  /** Installed only when its component is asked for by name. */
  readonly excludeFromAll: boolean;
  /** Runs whichever component is installed. */
  readonly allComponents?: boolean;
  readonly origin: Origin;
};

export type InstallAction = InstallFile | InstallLink | InstallTree | InstallCode | InstallCommands;

export interface InstallFile {
  readonly kind: "file";
  readonly from: Text;
  /** With the file's name. */
  readonly destination: Text;
  readonly mode: number;
  readonly optional: boolean;
  /** The target whose product this is. It may have been linked again for installing, and may be stripped. */
  readonly target?: Bytes;
}

export interface InstallLink {
  readonly kind: "link";
  readonly destination: Text;
  readonly pointsTo: Bytes;
}

/** The contents of a folder as they are at install time. */
export interface InstallTree {
  readonly kind: "tree";
  /** Left out when the step only creates the destination. */
  readonly from?: Text;
  /** The folder that receives the contents of `from`. */
  readonly destination: Text;
  /** Whether `from` itself is subject to the patterns, as when it was named without a trailing slash. */
  readonly matchesRoot: boolean;
  /** Left out to keep the modes of the source. */
  readonly fileMode?: number;
  readonly folderMode?: number;
  readonly onlyMatching: boolean;
  readonly patterns: readonly TreePattern[];
  readonly optional: boolean;
}

export interface TreePattern {
  /** A `glob` matches the end of the path from a slash on; a `regex` is CMake's, and matches anywhere in it. */
  readonly syntax: "glob" | "regex";
  readonly pattern: Text;
  readonly exclude: boolean;
  readonly mode?: number;
}

/** install(CODE) and install(SCRIPT), until shell/ has turned them into commands. */
export interface InstallCode {
  readonly kind: "code";
  readonly code: Text;
}

/** Run in the build folder. */
export interface InstallCommands {
  readonly kind: "commands";
  readonly lines: readonly CommandLine[];
}
