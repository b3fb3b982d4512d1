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

/** A successful pkg_check_modules or pkg_search_module. */
export interface PkgConfigResult {
  readonly prefix: Bytes;
  readonly modules: readonly Bytes[];
  readonly cflags: readonly Bytes[];
  readonly libs: readonly Bytes[];
  /** The files behind the -l words of `libs`. */
  readonly libraryFiles: readonly Bytes[];
  readonly origin: Origin;
}

export interface Outside {
  readonly findings: Finding[];
  readonly packages: PackageSearch[];
  readonly pkgConfigResults: PkgConfigResult[];
  /** The folders that the user named as places to look, as with CMAKE_PREFIX_PATH. */
  readonly pointedAt: Set<Bytes>;
  /** The folders that FetchContent filled, each with its name below the folder of helpers. */
  readonly fetched: Map<Bytes, Bytes>;
}

export const OUTSIDE: Slot<Outside> = {
  create: () => ({ findings: [], packages: [], pkgConfigResults: [], pointedAt: new Set(), fetched: new Map() }),
};
