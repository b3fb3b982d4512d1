import type { Bytes } from "../support/bytes.js";
import type { Subject } from "../support/question.js";
import type { Origin } from "../support/source.js";
import type { Word } from "./commands.js";
import type { Text } from "./text.js";

/** A question that the project put to the compiler while configuring, and that make asks again. */
export type Probe = CheckProbe | FactProbe;

interface Asked {
  readonly name: Bytes;
  /** The answer while converting. */
  readonly answer: Bytes;
  /** Whether the graph rests on that answer, so that make must stop on another. Otherwise it takes what it gets. */
  readonly isAssumed: boolean;
  readonly origin: Origin;
}

/** A program to build. The answer is "yes", "no", a size, or for a program that runs "exit N" or "exit N: OUTPUT". */
export interface CheckProbe extends Asked {
  readonly kind: "check";
  readonly sources: readonly ProbeUnit[];
  readonly link?: { readonly language: Bytes; readonly flags: readonly Word[]; readonly libraries: readonly Word[] };
  /** Extended regular expressions; a match in the compiler's messages makes the answer no. */
  readonly rejects: readonly Bytes[];
  readonly run?: { readonly reports: "success" | "status" | "output"; readonly args: readonly Text[] };
  /** The values that the answer gives to the variables of templates. In `yes`, % stands for the size. */
  readonly results: readonly { readonly variable: Bytes; readonly yes: Bytes; readonly no: Bytes }[];
}

/** A file with no language is written and not compiled. */
export type ProbeUnit = { readonly language: Bytes; readonly flags: readonly Word[] } & (
  { readonly subject: Subject } | { readonly name: Bytes; readonly content: Text } | { readonly path: Text }
);

/** Something that the project saw of the compiler or its target: the name is what, the answer how it was. */
export interface FactProbe extends Asked {
  readonly kind: "fact";
  readonly language: Bytes;
  readonly flags: readonly Word[];
  /** A preprocessor condition that holds wherever the project would have done the same. */
  readonly condition: Bytes;
}
