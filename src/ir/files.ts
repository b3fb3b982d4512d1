import type { Bytes } from "../support/bytes.js";
import type { Origin } from "../support/source.js";
import type { Text } from "./text.js";

/** Something that CMake would have written before the build starts. A path in the source tree is a change to it. */
export interface GeneratedFile {
  readonly path: Text;
  readonly content: FileContent;
  /** Permission bits, where they are not the usual 644. */
  readonly mode?: number;
  readonly origin?: Origin;
}

export type FileContent =
  | ConfiguredContent
  | { readonly kind: "copy"; readonly from: Text }
  | { readonly kind: "text"; readonly text: Text }
  | { readonly kind: "link"; readonly pointsTo: Text }
  | { readonly kind: "folder" }
  /** A file of the source tree that configuring took away. */
  | { readonly kind: "removed"; readonly movedTo?: Text };

export interface ConfiguredContent {
  readonly kind: "configured";
  readonly template: Text;
  readonly values: readonly TemplateValue[];
  readonly atOnly: boolean;
  readonly escapeQuotes: boolean;
  readonly newline?: "\n" | "\r\n";
}

export interface TemplateValue {
  /** `ENV{NAME}` for the environment. */
  readonly name: Bytes;
  /** Empty for a variable that was not set. */
  readonly value: Text;
  /** The probe that gives this variable its value when make runs; `value` is then the recorded answer. */
  readonly probe?: string;
}

/** A file to write into the folder of helpers, at `SUPPORT + "/" + name`. */
export interface SupportFile {
  readonly name: Bytes;
  readonly content: Bytes;
  readonly mode?: number;
}
