// The flags that CMake puts first in every compile and link of a language.
import type { BuildGraph } from "../../../ir/graph.js";
import type { Flag } from "../../../ir/targets.js";
import type { Text } from "../../../ir/text.js";
import { type Bytes, upperCase } from "../../../support/bytes.js";
import { groupBy, sameItems } from "../../../support/collections.js";
import { shellQuote } from "../../../support/shell-words.js";
import { call, type Speller } from "./speller.js";

export class LanguageFlags {
  /** By language: what all its compiles start with, up to the flags of the build type. */
  private readonly leading = new Map<Bytes, readonly Text[]>();

  constructor(
    private readonly graph: BuildGraph,
    private readonly spell: Speller,
  ) {
    for (const [language, groups] of groupBy(
      graph.targets.flatMap(({ compiles }) => compiles),
      ({ language }) => language,
    )) {
      const [first = [], ...others] = groups.map(({ flags }) => {
        const head = flags.slice(0, flags.findIndex(({ text }) => spell.settingOf(text)?.byBuildType) + 1);
        return head.some(({ isShell }) => isShell) ? [] : head.map(({ text }) => text);
      });
      this.leading.set(language, others.every((other) => sameItems(other, first)) ? first : []);
    }
  }

  /** Where targets disagree, CMake's flags for the build type are emptied and each target lists its own. */
  declarations(): Bytes[] {
    const type = upperCase(this.graph.project.buildType);
    const quoted = (words: readonly Text[], lead = ""): Bytes =>
      `"${lead}${words.map((word) => this.spell.inner(word, shellQuote)).join(" ")}"`;
    return [...this.leading].flatMap(([language, texts]) => [
      ...(texts.length > 1
        ? [call("string", ["APPEND", `CMAKE_${language}_FLAGS`, quoted(texts.slice(0, -1), " ")])]
        : []),
      ...(type
        ? [
            call("set", [
              `CMAKE_${language}_FLAGS_${type}`,
              quoted(this.spell.settingOf(texts.at(-1) ?? "")?.value ?? []),
            ]),
          ]
        : []),
    ]);
  }

  /** What is left for a target to say. */
  own(language: Bytes, flags: readonly Flag[]): Flag[] {
    const leading = this.leading.get(language) ?? [];
    const start = flags.findIndex((_, from) => leading.every((text, at) => flags[from + at]?.text === text));
    return (start < 0 ? flags : flags.toSpliced(start, leading.length)).flatMap((flag) => {
      const setting = this.spell.settingOf(flag.text);
      return setting?.byBuildType ? setting.value.map((text) => ({ text })) : [flag];
    });
  }
}

const TAKES_NEXT = /^-(X\w+|mllvm)$/;

/** CMake drops a repeated option, so one that has a separate value must be tied to it. */
export function tieOptions(flags: readonly Flag[]): Text[] {
  const options: Text[][] = [];
  for (const { text } of flags.filter(({ isShell }) => !isShell)) {
    const open = options.at(-1);
    const isValue = !/^[-\uE010]/.test(text) || (open?.length === 1 && TAKES_NEXT.test(open[0] ?? ""));
    if (open && isValue) open.push(text);
    else options.push([text]);
  }
  const quote = (word: Text): Text =>
    /[ "'\\\uE000-\uE003]/.test(word) ? `"${word.replace(/["\\]/g, "\\$&")}"` : word;
  return options.map((words) => (words.length > 1 ? `SHELL:${words.map(quote).join(" ")}` : words.join("")));
}

/** The flags that the shell must read, which only a property such as COMPILE_FLAGS passes on as they are. */
export function shellFlags(flags: readonly Flag[]): Text {
  return flags.flatMap(({ text, isShell }) => (isShell ? [text] : [])).join(" ");
}
