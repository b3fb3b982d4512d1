// A question to the compiler, in the form that converting asks it, the model keeps it and make asks it again.
import type { Bytes } from "./bytes.js";

/** In a question's flags: the folder that its sources are written to. */
export const HERE = '"$here"';

/** Does this build? Flags are shell text, and leave out the compiler and the user's own flags. */
export interface Question {
  readonly sources: readonly ProbeSource[];
  /** Left out when compiling is enough. */
  readonly link?: { readonly language: Bytes; readonly flags: Bytes; readonly libraries: Bytes };
}

export type ProbeSource = { readonly language: Bytes; readonly flags: Bytes } & ProbeCode;

export type ProbeCode =
  | { readonly path: Bytes }
  /** A file with no language, such as a linker script, is written and not compiled. */
  | { readonly name: Bytes; readonly content: Bytes }
  | { readonly subject: Subject };

/** One of the usual questions, for which the code is ours to write. */
export interface Subject {
  /** `headers` only includes them; `function` and `variable` only link; `symbol` must be declared too. */
  readonly kind: "headers" | "function" | "variable" | "symbol" | "size";
  /** The function, symbol or type. */
  readonly name: Bytes;
  readonly headers: readonly Bytes[];
}

/** What GCC and Clang say of a flag that they only put up with. It reads the same to CMake and to grep -E. */
export const FLAG_COMPLAINT = [
  "([Uu]nrecogni[sz]ed|[Uu]nknown|invalid argument) .*option",
  "(option|optimization flag).*not supported|no longer supported|unknown argument ignored",
  "is valid for .* but not for|is not valid for C|[Ww]arning: [Oo]ption",
].join("|");
