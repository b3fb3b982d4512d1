// What the project looked for outside itself, so that the Makefile can name it instead of holding its path.
import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Slot } from "./model.js";

/** A result of find_library, find_path, find_file or find_program. */
export interface Finding {
  readonly kind: "library" | "folder" | "file" | "program";
  readonly path: Bytes;
  readonly variable: Bytes;
  /** The package that was being looked for. */
  readonly package: Bytes | undefined;
  /** Whether the result was given beforehand, as with -D. */
  readonly wasGiven: boolean;
  /** A name for the same program that more machines know, as python3 for python3.11. */
  readonly commonName?: Bytes;
  readonly origin: Origin;
}

export interface PackageSearch {
  readonly name: Bytes;
  readonly found: boolean;
  readonly required: boolean;
  /** Whether another package asked for it. */
  readonly nested: boolean;
  readonly version: Bytes;
  readonly origin: Origin;
}

/** Modules of pkg-config that the project, or a find module on its behalf, asked about. */
export interface PkgConfigUse {
  /** The prefix of pkg_check_modules, or the package that was being looked for. */
  readonly name: Bytes;
  readonly modules: readonly Bytes[];
  /** A find module may have wanted only hints; one of ours always has. */
  readonly askedBy: "project" | "module" | "own module";
  readonly origin: Origin;
  /** What pkg-config prints for them in the user's own environment, which is what make will see. */
  ask(...options: Bytes[]): readonly Bytes[] | undefined;
}

export interface Outside {
  readonly findings: Finding[];
  readonly packages: PackageSearch[];
  readonly pkgConfigUses: PkgConfigUse[];
  /** The values that the user gave with -D, whatever became of them. */
  readonly definitions: Map<Bytes, Bytes>;
  /** The folders that the user or the project named as places to look, as with CMAKE_PREFIX_PATH. */
  readonly pointedAt: Set<Bytes>;
  /** The folders that FetchContent filled, each with its name below the folder of helpers. */
  readonly fetched: Map<Bytes, Bytes>;
  /** The places in the build folder where the project expects one of those, each with the folder that it leads to. */
  readonly fetchedPlaces: Map<Bytes, Bytes>;
  /** The build folders of the small projects that were run only to download. */
  readonly downloadFolders: Set<Bytes>;
}

export const OUTSIDE: Slot<Outside> = {
  create: () => ({
    findings: [],
    packages: [],
    pkgConfigUses: [],
    definitions: new Map(),
    pointedAt: new Set(),
    fetched: new Map(),
    fetchedPlaces: new Map(),
    downloadFolders: new Set(),
  }),
};
