// How a command puts a question to the compiler.
import type { Slot } from "../../../model/model.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { isFile } from "../../../support/host.js";
import { absolute } from "../../../support/paths.js";
import type { Question } from "../../../support/question.js";
import { shellQuote } from "../../../support/shell-words.js";
import { LANGUAGES } from "../../../toolchain/languages.js";
import { compilerOf, type Inquiry, type ProbeCompiler } from "../../../toolchain/probes/inquiry.js";
import { subjectOf } from "../../../toolchain/probes/subjects.js";
import { includeFoldersOf } from "../../../toolchain/probes/inputs.js";
import type { Answer } from "../../../toolchain/probes/prober.js";
import type { Interpreter } from "../../core/interpreter.js";
import { noteFileRead } from "./answer-reads.js";
import { COMPILERS } from "./enable-language.js";
import { intercept } from "./intercept.js";
import { lookAheadOf } from "./look-ahead.js";

/**
 * What `read` makes of the answer. That may be a guess for now (see look-ahead.ts), so `read` must return all
 * that the caller will use, and no more.
 */
export function ask<Reading>(
  cmake: Interpreter,
  name: Bytes,
  question: Question,
  read: (answer: Answer) => Reading,
): { reading: Reading; readsGenerated: boolean } {
  const inquiry = inquiryOf(cmake, question);
  const guess = cmake.session.options.mayFetch ? undefined : (): Answer => guessAnswer(cmake, inquiry);
  guardSideEffects(cmake);
  const [reading, generated] = lookAheadOf(cmake.session).ask(
    name,
    inquiry,
    (answer) => [read(answer), answer.generatedInputs] as const,
    guess,
  );
  for (const path of generated) noteFileRead(cmake, absolute("/", path));
  return { reading, readsGenerated: generated.length > 0 };
}

/** A true answer, with the file that was built. Nothing before it rests on a guess, so the file may be run. */
export function askForProduct(cmake: Interpreter, name: Bytes, question: Question): Answer {
  const lookAhead = lookAheadOf(cmake.session);
  const answer = lookAhead.ask(name, { ...inquiryOf(cmake, question), keepsProduct: true }, (whole) => whole);
  lookAhead.settle();
  for (const path of answer.generatedInputs) noteFileRead(cmake, absolute("/", path));
  return answer;
}

function inquiryOf(cmake: Interpreter, question: Question): Inquiry {
  const { environment, host } = cmake;
  const languages = unique([...question.sources, question.link].flatMap((step) => step?.language || []));
  const compilers = new Map<Bytes, ProbeCompiler>();
  for (const language of languages) {
    const {
      path = "",
      firstArguments,
      identity,
      identifiedWith = "",
    } = cmake.model.state(COMPILERS).get(language) ?? {};
    if (!identity) continue;
    compilers.set(language, {
      command: shellQuote(path) + firstArguments,
      userFlags: host.environment.get(LANGUAGES.get(language)?.flagsVariable ?? "") ?? "",
      userLinkFlags: host.environment.get("LDFLAGS") ?? "",
      identifiedWith,
      identity,
    });
  }
  const exports = [...environment]
    .filter(
      ([name, value]) =>
        /^(\w*PATH|SDKROOT)$/.test(name) && !/^PKG_|^CMAKE_/.test(name) && value !== host.environment.get(name),
    )
    .map(([name, value]) => `export ${name}=${shellQuote(value)}; `);
  const inquiry = { question, compilers, exports: exports.join("") };
  for (const language of languages) compilerOf(inquiry, language);
  return inquiry;
}

const GUARDED: Slot<{ done: boolean }> = { create: () => ({ done: false }) };

/** The project's programs must not run on a guess, nor may a file change under a question that still waits. */
function guardSideEffects(cmake: Interpreter): void {
  const guarded = cmake.model.state(GUARDED);
  if (guarded.done) return;
  guarded.done = true;
  const lookAhead = lookAheadOf(cmake.session);
  for (const name of ["execute_process", "exec_program"]) {
    intercept(cmake, name, (_, proceed) => {
      lookAhead.settle();
      proceed();
    });
  }
  intercept(cmake, "add_subdirectory", (_, proceed) => {
    lookAhead.enteringFolder();
    proceed();
  });
  for (const name of ["file", "configure_file"]) {
    intercept(cmake, name, (_, proceed) => {
      if (lookAhead.looksAtBuildFolder) lookAhead.settle();
      proceed();
    });
  }
}

/** Most checks succeed, unless they are about another system's headers and libraries, or another compiler's flags. */
function guessAnswer(cmake: Interpreter, inquiry: Inquiry): Answer {
  const source = inquiry.question.sources.at(-1);
  const subject = subjectOf(inquiry.question);
  const folders = includeFoldersOf(inquiry);
  const hasHeader = (name: Bytes): boolean => folders.some((folder) => isFile(cmake.host, absolute(folder, name)));
  const built =
    (subject?.headers ?? []).every(hasHeader) &&
    seemsToHaveLibraries(cmake, inquiry) &&
    !/(^| )\/\w+(:\S*)?$/.test(source?.flags ?? "");
  const macros = inquiry.compilers.get(source?.language ?? "")?.identity.macros;
  const type = (subject?.name ?? "").replace(/^unsigned /, "");
  const bits = /int(\d+)_t$/.exec(type)?.[1];
  const size = bits
    ? `${Number(bits) / 8}`
    : (macros?.get(`__SIZEOF_${type.toUpperCase().replace(" ", "_")}__`) ?? macros?.get("__SIZEOF_POINTER__"));
  return { built, output: "", size: built ? size : undefined, generatedInputs: [] };
}

function seemsToHaveLibraries({ host }: Interpreter, { question: { link }, compilers }: Inquiry): boolean {
  if (!link || `${link.flags} ${link.libraries}`.includes("-L")) return true;
  const folders = compilers.get(link.language)?.identity.linkFolders ?? [];
  const isIn = (folder: Bytes, name: Bytes): boolean =>
    ["so", "a", "dylib", "tbd"].some((suffix) => isFile(host, `${folder}/lib${name}.${suffix}`));
  const names = link.libraries.match(/(?<=(^| )-l)[\w+-]+/g) ?? [];
  return folders.length === 0 || names.every((name) => folders.some((folder) => isIn(folder, name)));
}
