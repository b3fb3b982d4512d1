import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import type { Question } from "../../support/question.js";
import type { CompilerIdentity } from "../identify.js";

export interface ProbeCompiler {
  /** Shell text. */
  readonly command: Bytes;
  /** The user's CFLAGS or CXXFLAGS, and LDFLAGS. They come after the project's, as in the Makefile. */
  readonly userFlags: Bytes;
  readonly userLinkFlags: Bytes;
  /** The flags that it had when it was identified. */
  readonly identifiedWith: Bytes;
  readonly identity: CompilerIdentity;
}

/** A question, and who is to answer it. */
export interface Inquiry {
  readonly question: Question;
  /** By language. */
  readonly compilers: ReadonlyMap<Bytes, ProbeCompiler>;
  /** Shell commands that repeat the project's changes to the environment. */
  readonly exports: Bytes;
  /** Whether the caller needs the built file itself. */
  readonly keepsProduct?: boolean;
}

export function compilerOf(inquiry: Inquiry, language: Bytes): ProbeCompiler {
  return (
    inquiry.compilers.get(language) ??
    fail("language-not-enabled", `this check needs the language ${language}, which is not enabled`, {
      help: `add ${language} to project(), or call enable_language(${language}) first`,
    })
  );
}

/** The shell text before each of its commands. */
export function preambleOf({ exports }: Inquiry): Bytes {
  return `here=.; ${exports}`;
}
