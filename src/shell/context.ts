import type { Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import type { Diagnostics } from "../support/diagnostics.js";
import type { Host } from "../support/host.js";

/** The evaluation that a graph came from. Its build folder must still be there, since scripts are read from it. */
export interface ShellContext {
  readonly host: Host;
  readonly anchors: {
    readonly lift: (bytes: Bytes) => Text;
    readonly locate: (text: Text) => Bytes;
  };
  readonly diagnostics: Diagnostics;
  /** The version that scripts see. */
  readonly cmakeVersion: Bytes;
  /** Support files by name. Graphs that end up in one Makefile share a map, so that one name means one content. */
  readonly supportFiles?: Map<Bytes, Bytes>;
}
