// Reads what `make -n` prints and what CMake keeps in link.txt: shell text, one recipe line to a line.
import type { Bytes } from "../support/bytes.js";
import { absolute } from "../support/paths.js";
import { splitShellWords } from "../support/shell-words.js";
import { parseShell, type Script, type ShellWord, type WordPart } from "../syntax/parse-shell.js";

export interface ShellCommand {
  readonly words: readonly Bytes[];
  readonly cwd: Bytes;
}

/** A line end that no backslash continues. */
const LINE_END = /(?<!(?<!\\)(?:\\\\)*\\)\n/;

/** The simple commands in the text, each with the folder that a `cd` earlier on its line left it in. */
export function readShellCommands(text: Bytes, start: Bytes): ShellCommand[] {
  return text.split(LINE_END).flatMap((line) => [...commandsOf(parseShell(line), { cwd: start })]);
}

function* commandsOf(script: Script, shell: { cwd: Bytes }): Generator<ShellCommand> {
  for (const { command } of script) {
    if (command.kind === "simple") {
      const words = command.words.map(spelled);
      if (words[0] === "cd") shell.cwd = absolute(shell.cwd, words.at(-1) ?? ".");
      else if (words.length > 0) yield { words, cwd: shell.cwd };
      continue;
    }
    if ("condition" in command) yield* commandsOf(command.condition, shell);
    if ("body" in command) yield* commandsOf(command.body, command.kind === "subshell" ? { ...shell } : shell);
    if ("otherwise" in command) yield* commandsOf(command.otherwise, shell);
  }
}

/** The word without its quotes. Expansions are not carried out, but each kind has one spelling. */
function spelled(word: ShellWord): Bytes {
  return word.map(spelledPart).join("");
}

function spelledPart(part: WordPart): Bytes {
  switch (part.kind) {
    case "literal":
      return part.text;
    case "parameter":
      return `\${${part.name}${part.operator}${spelled(part.operand)}}`;
    case "output":
      return `$(${[...commandsOf(part.body, { cwd: "/" })].map(({ words }) => words.join(" ")).join("; ")})`;
    case "arithmetic":
      return `$((${part.expression}))`;
    case "unknown":
      return "${...}";
  }
}

/** Puts the words of each `@file` in its place. */
export function expandResponseFiles(command: ShellCommand, read: (path: Bytes) => Bytes | undefined): ShellCommand {
  const words = command.words.flatMap((word) => {
    const content = word.startsWith("@") ? read(absolute(command.cwd, word.slice(1))) : undefined;
    return content === undefined ? word : splitShellWords(content);
  });
  return { ...command, words };
}
