// Reads what `make -n` prints and what CMake keeps in link.txt: shell text, one recipe line to a line.
import type { Bytes } from "../support/bytes.js";
import { absolute } from "../support/paths.js";
import { splitShellWords } from "../support/shell-words.js";

export interface ShellCommand {
  readonly words: readonly Bytes[];
  readonly cwd: Bytes;
}

const TOKEN = /(?:[^'"`\\\n;&|]|\\[^]|[<>]&)+|'[^']*'|"(?:[^"\\]|\\[^])*"|`[^`\n]*`|[^]/g;

/** The simple commands in the text, each with the folder that a `cd` earlier on its line left it in. */
export function readShellCommands(text: Bytes, start: Bytes): ShellCommand[] {
  const commands: ShellCommand[] = [];
  let cwd = start;
  let pending = "";
  for (const [token] of `${text}\n`.matchAll(TOKEN)) {
    if (token.length > 1 || !"\n;&|".includes(token)) {
      pending += token.startsWith("'") ? token : token.replaceAll("\\\n", "");
      continue;
    }
    const words = splitShellWords(pending);
    pending = "";
    if (words[0] === "cd") cwd = absolute(cwd, words.at(-1) ?? ".");
    else if (words.length > 0) commands.push({ words, cwd });
    if (token === "\n") cwd = start;
  }
  return commands;
}

/** Puts the words of each `@file` in its place. */
export function expandResponseFiles(command: ShellCommand, read: (path: Bytes) => Bytes | undefined): ShellCommand {
  const words = command.words.flatMap((word) => {
    const content = word.startsWith("@") ? read(absolute(command.cwd, word.slice(1))) : undefined;
    return content === undefined ? word : splitShellWords(content);
  });
  return { ...command, words };
}
