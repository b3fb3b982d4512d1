import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Recipe } from "./commands.js";
import type { Text } from "./text.js";

export type TargetKind = "executable" | "static" | "shared" | "module" | "object" | "interface" | "utility";

/** One argument of a compiler or linker, exactly as the program receives it, and why it is there. */
export interface Flag {
  readonly text: Text;
  readonly origin?: Origin;
  /** The targets it came through, from the one linked directly to the one that declared it. */
  readonly via?: readonly Bytes[];
  /** The project gave shell syntax in a flags string, such as `pkg-config --cflags x` in backquotes; paste it as is. */
  readonly isShell?: boolean;
  /** The project gave make's own syntax, such as $(notdir $<); paste it into the Makefile as is. */
  readonly isMake?: boolean;
}

export interface Target {
  readonly name: Bytes;
  readonly kind: TargetKind;
  readonly origin: Origin;
  readonly sourceFolder: Text;
  readonly binaryFolder: Text;
  /** Whether the default build asks for it by itself. */
  readonly inAll: boolean;
  readonly compiles: readonly CompileGroup[];
  /** Its code or flags depend on __FILE__, so it needs absolute source and include paths, as under CMake. */
  readonly seesItsPaths?: boolean;
  /** For executables and static, shared and module libraries. */
  readonly link?: Link;
  /** Listed sources that are not compiled. The generated ones must exist before any compile starts. */
  readonly otherSources: readonly Text[];
  /** Targets that must be complete first, from add_dependencies and, for a utility, DEPENDS and COMMAND. */
  readonly after: readonly Bytes[];
  /** Every target of this graph that it links, directly or not, interface and object libraries included. */
  readonly linked: readonly Bytes[];
  /** PRE_BUILD and PRE_LINK commands. */
  readonly beforeLink: readonly Recipe[];
  /** POST_BUILD commands. */
  readonly afterLink: readonly Recipe[];
  /** What a utility runs, each time it is built. */
  readonly recipe?: Recipe;
}

/**
 * Sources that share one command line:
 * `launcher compiler defines includes flags [user's flags] -c source -o object`.
 */
export interface CompileGroup {
  /** C, CXX, ASM and so on. */
  readonly language: Bytes;
  readonly launcher: readonly Text[];
  /** The compiler, as a setting hole, and the arguments that belong to it, such as --sysroot. */
  readonly compiler: readonly Text[];
  /** Without -D, in CMake's (sorted) order. */
  readonly defines: readonly Flag[];
  readonly includes: readonly IncludeFolder[];
  readonly flags: readonly Flag[];
  readonly sources: readonly Source[];
}

export interface IncludeFolder extends Flag {
  /** A `setting` is a hole that holds whole flags, such as ZLIB_CFLAGS. */
  readonly kind: "user" | "system" | "framework" | "setting";
}

export interface Source {
  readonly path: Text;
  readonly origin: Origin;
  /** Its place among the target's objects in link order. */
  readonly position: number;
  /** It has the GENERATED property, whether or not a command declares it. */
  readonly isGenerated?: boolean;
  /** More files whose change recompiles it: OBJECT_DEPENDS, a precompiled header. */
  readonly depends?: readonly Text[];
  /** For a header to precompile: where the result goes. It is not an object to link. */
  readonly precompiledAs?: Text;
}

/**
 * A program or shared library: `launcher linker flags [user's flags] objects -o output rpath libraries`.
 * A static library uses only `linker` (the archiver), `flags` (its options) and the objects.
 */
export interface Link {
  readonly language: Bytes;
  readonly output: Text;
  /** In order of creation; each points to a name in the same folder. */
  readonly symlinks: readonly { readonly path: Text; readonly pointsTo: Text }[];
  readonly launcher: readonly Text[];
  readonly linker: readonly Text[];
  /** With the search folders at the end. */
  readonly flags: readonly Flag[];
  /** The objects in link order. The target's own name stands for its own objects. */
  readonly objects: readonly ObjectInput[];
  readonly rpath: readonly Text[];
  /** Set when the target is installed with other `rpath` arguments, which takes a second link. */
  readonly installRpath?: readonly Text[];
  /** Libraries and the flags among them, in order, with repeats. */
  readonly libraries: readonly Flag[];
  /** Files whose change relinks it: the project's libraries as named in `libraries`, and LINK_DEPENDS. */
  readonly depends: readonly Text[];
}

export type ObjectInput = { readonly ofTarget: Bytes } | { readonly file: Text };
