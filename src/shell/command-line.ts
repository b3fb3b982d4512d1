// Finds the calls of cmake among the operators and redirections of a command line.
import type { CommandLine, Word } from "../ir/commands.js";
import { isCMake, isCTest, operator, type Site, textOf, type Translator } from "./call.js";
import { unsupported } from "./unsupported.js";

const SEPARATOR = /^(&&|\|\|?|[;&(){}!])$/;
const RESERVED_WORD = /^(if|then|elif|else|while|until|do)$/;
const REDIRECTION = /^(?:\d?(?:>>?|<<?)|&>)(.*)$/s;
const ASSIGNMENT = /^[A-Za-z_]\w*=/;
const QUOTED = /\\.|'[^']*'|"(?:\\.|[^"\\])*"/gs;

export function translateLine(line: CommandLine, site: Site, translator: Translator): CommandLine {
  const words = line.flatMap(detachSemicolon);
  const result: Word[] = [];
  let command: Word[] = [];
  let { folder } = site;
  const finish = (): void => {
    result.push(...translateCommand(command, { ...site, folder }, translator, command.length === words.length));
    if (command[0] === "cd") folder = undefined;
    command = [];
  };
  for (const word of words) {
    const separates =
      typeof word === "string" ? command.length === 0 && RESERVED_WORD.test(word) : SEPARATOR.test(word.shell);
    if (separates) finish();
    (separates ? result : command).push(word);
  }
  finish();
  return result;
}

function detachSemicolon(word: Word): Word[] {
  if (typeof word === "string" || !/^[^;\\]+;$/.test(word.shell)) return [word];
  return [{ shell: word.shell.slice(0, -1) }, operator(";")];
}

function translateCommand(words: readonly Word[], site: Site, translator: Translator, isWholeLine: boolean): Word[] {
  if (!words.some((word) => isCMake(word) || isCTest(word))) return [...words];
  const assignments: Word[] = [];
  const args: Word[] = [];
  const redirections: Word[] = [];
  let awaitsFile = false;
  for (const word of words) {
    const file = typeof word === "string" ? undefined : REDIRECTION.exec(word.shell)?.[1];
    if (typeof word !== "string" && /[;&|<>()]/.test((file ?? word.shell).replace(/^&\d$/, "").replace(QUOTED, ""))) {
      unsupported(`the shell syntax in ${word.shell}`);
    }
    if (awaitsFile || file !== undefined) redirections.push(word);
    else (args.length === 0 && ASSIGNMENT.test(textOf(word)) ? assignments : args).push(word);
    awaitsFile = file === "";
  }
  const replacement = translator.translate(args, { ...site, allowsOperators: assignments.length === 0 });
  const isList = replacement.some((word) => typeof word !== "string" && SEPARATOR.test(word.shell));
  const grouped = isList && (!isWholeLine || redirections.length > 0) ? group(replacement) : replacement;
  return [...assignments, ...grouped, ...redirections];
}

function group(words: readonly Word[]): Word[] {
  return [operator("("), ...words, operator(")")];
}
