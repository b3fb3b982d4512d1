// The programs that ask the usual questions. One program can ask about many subjects that share their headers.
import type { Bytes } from "../../support/bytes.js";
import type { Question, Subject } from "../../support/question.js";

interface Part {
  readonly declaration?: Bytes;
  /** Goes into main(), and uses the subject so that no optimiser can drop it. */
  readonly use?: Bytes;
}

const DIGITS = [100000000, 10000000, 1000000, 100000, 10000, 1000, 100, 10, 1];

const PARTS: Readonly<Record<Subject["kind"], (name: Bytes, index: number, linkage: Bytes) => Part>> = {
  headers: () => ({}),
  function: (name, _, linkage) => ({ declaration: `${linkage}char ${name}(void);`, use: `probe_sum += ${name}();` }),
  variable: (name) => ({ declaration: `extern int ${name};`, use: `probe_sum += ${name};` }),
  symbol(name) {
    const use = `probe_sum += ((int *)(&${name}))[argc];`;
    return { use: name.includes("::") ? use : `#ifndef ${name}\n${use}\n#endif` };
  },
  // The size is spelled out in the program's data, so nothing has to run.
  size(name, index) {
    const size = `probe_size_${index}`;
    const label = [...`probe${index}=`].map((char) => `'${char}'`);
    const digits = DIGITS.map((unit) => `(char)('0' + ${size} / ${unit} % 10)`);
    const text = `static char ${size}_text[] = {${[...label, ...digits].join(", ")}};`;
    return { declaration: `enum { ${size} = sizeof(${name}) };\n${text}`, use: `probe_sum += ${size}_text[argc];` };
  },
};

export function subjectOf({ sources }: Question): Subject | undefined {
  const source = sources.at(-1);
  return source && "subject" in source ? source.subject : undefined;
}

export function programAbout(subjects: readonly Subject[], language: Bytes): Bytes {
  const includes = (subjects[0]?.headers ?? []).map((header) => `#include <${header}>`);
  const linkage = language === "CXX" ? 'extern "C" ' : "";
  const parts = subjects.map(({ kind, name }, index) => PARTS[kind](name, index, linkage));
  const uses = parts.flatMap((part) => part.use ?? []);
  const main =
    uses.length === 0
      ? ["int main(void) { return 0; }"]
      : [
          "int main(int argc, char **argv) {",
          "int probe_sum = argc;",
          "(void)argv;",
          ...uses,
          "return probe_sum;",
          "}",
        ];
  return [...includes, ...parts.flatMap((part) => part.declaration ?? []), ...main, ""].join("\n");
}

/** The size that a built program gives for its subject number `index`. */
export function sizeIn(program: Bytes, index: number): Bytes | undefined {
  return new RegExp(`probe${index}=(?=\\d{9})0{0,8}(\\d+?)(?<=\\d{9})`).exec(program)?.[1];
}

/** A subject that is only names cannot declare or define anything that another in the same program would see. */
export function isSelfContained({ kind, name }: Subject): boolean {
  return kind !== "headers" && (kind === "size" ? /^[\w *:]+$/ : /^[A-Za-z_][\w:]*$/).test(name);
}

/** Whether these words of GCC, Clang or a linker prove that the subject would fail in a program of its own. */
export function isRefuted({ kind, name }: Subject, output: Bytes): boolean {
  if (/fatal error: .*(No such file or directory|file not found)$/m.test(output)) return true;
  const proofs =
    kind === "function" || kind === "variable"
      ? [`undefined reference to \`${name}'`, `undefined symbol: ${name}\n`, `"_${name}", referenced from`]
      : [`error: '${name}' undeclared`, `error: '${name}' was not declared`, `undeclared identifier '${name}'`];
  return proofs.some((proof) => output.includes(proof));
}

/** Whether the messages seem to be about this subject. That is only a hint where to split. */
export function isSuspected({ name }: Subject, output: Bytes): boolean {
  return new RegExp(`['\`"]${name.replaceAll("*", "\\*")}['"]|: ${name.replaceAll("*", "\\*")}$`, "m").test(output);
}
