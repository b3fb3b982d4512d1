// What install() and export() declared, with generator expressions unevaluated.
import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Directory } from "./directory.js";
import type { Slot } from "./model.js";
import type { Target } from "./target.js";

/** The options that the forms of install() have in common. */
export interface InstallOptions {
  readonly destination: Bytes;
  /** From PERMISSIONS. */
  readonly mode?: number;
  /** Empty for all. */
  readonly configurations: readonly Bytes[];
  readonly component: Bytes;
  readonly excludeFromAll: boolean;
  readonly optional: boolean;
  readonly origin: Origin;
}

export type InstallRule = TargetRule | FileSetRule | FilesRule | DirectoryRule | CodeRule | ExportRule;

export interface TargetRule extends InstallOptions {
  readonly kind: "target";
  readonly target: Target;
  /** The name link is the libfoo.so that only linkers need; `files` is everything else. */
  readonly part: "files" | "namelink";
}

export interface FileSetRule extends InstallOptions {
  readonly kind: "file-set";
  readonly target: Target;
  readonly name: Bytes;
}

export interface FilesRule extends InstallOptions {
  readonly kind: "files";
  /** Absolute, unless they start with a generator expression. */
  readonly files: readonly Bytes[];
  readonly rename?: Bytes;
}

export interface DirectoryRule extends InstallOptions {
  readonly kind: "directory";
  /** A trailing slash stands for the contents. */
  readonly folders: readonly Bytes[];
  readonly folderMode?: number;
  readonly useSourceModes: boolean;
  readonly onlyMatching: boolean;
  readonly patterns: readonly MatchRule[];
}

export interface MatchRule {
  readonly syntax: "glob" | "regex";
  readonly pattern: Bytes;
  readonly exclude: boolean;
  readonly mode?: number;
}

export interface CodeRule extends InstallOptions {
  readonly kind: "code";
  readonly code: Bytes;
  readonly allComponents: boolean;
  /** Policy CMP0087. */
  readonly evaluatesGenex: boolean;
}

export interface ExportRule extends InstallOptions {
  readonly kind: "export";
  readonly set: Bytes;
  readonly namespace: Bytes;
  readonly fileName: Bytes;
}

/** A target in an export set, and where its parts are installed. */
export interface ExportedTarget {
  readonly target: Target;
  /** Of its product or its objects; left out when it installs neither. */
  readonly destination?: Bytes;
  readonly includeDestinations: readonly Bytes[];
  readonly fileSetDestinations: ReadonlyMap<Bytes, Bytes>;
}

/** One export() call: targets to import straight from the build folder. */
export interface BuildExport {
  readonly path: Bytes;
  readonly namespace: Bytes;
  /** The targets, or the name of an export set, which may still grow. */
  readonly members: Target[] | Bytes;
  readonly directory: Directory;
  readonly origin: Origin;
}

export const EXPORT_SETS: Slot<Map<Bytes, ExportedTarget[]>> = { create: () => new Map() };

/** By path. */
export const BUILD_EXPORTS: Slot<Map<Bytes, BuildExport>> = { create: () => new Map() };

export const INSTALLED_TARGETS: Slot<Set<Target>> = { create: () => new Set() };
