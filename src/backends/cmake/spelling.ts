// How values are written in CMake's language.
import type { Text } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import { basename } from "../../support/paths.js";
import { makeCIdentifier } from "../../support/values.js";

const ESCAPES: Readonly<Record<string, Bytes>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Bytes as they must stand between quotes. */
export function escapeText(bytes: Bytes): Bytes {
  return bytes.replace(/[\\"\n\r\t]|\$(?=\w*\{|$)/g, (char) => ESCAPES[char] ?? `\\${char}`);
}

/** Text that is already escaped, with quotes around it if it needs them. */
export function asArgument(escaped: Bytes): Bytes {
  return /^$|^\[|[ ;#()\\]/.test(escaped) ? `"${escaped}"` : escaped;
}

/** A command on one line, or else with an argument to a line after the first `head`. */
export function commandLines(name: string, args: readonly Bytes[], head = 1): Bytes[] {
  const line = `${name}(${args.join(" ")})`;
  if (line.length <= 100 || args.length <= head) return [line];
  return [`${name}(${args.slice(0, head).join(" ")}`, ...args.slice(head).map((arg) => `  ${arg}`), ")"];
}

/** The keywords of add_custom_command and add_custom_target. */
export const RULE_KEYWORD =
  /^(OUTPUT|BYPRODUCTS|COMMAND|ARGS|(IMPLICIT_)?DEPENDS|MAIN_DEPENDENCY|WORKING_DIRECTORY|COMMENT|DEPFILE|JOB_\w+|SOURCES|TARGET|VERBATIM|APPEND|USES_TERMINAL|COMMAND_EXPAND_LISTS|CODEGEN|(PRE|POST)_(BUILD|LINK))$/;

/** The words that VERBATIM leaves to the shell. */
export const SHELL_OPERATOR = /^(<<?|>>?|\|\|?|&&|&>|[12]>|2>&1|1>&2)$/;

/** Whether the shell makes nothing but one argument of a word that CMake did not quote. */
export function isPlainWord(text: Text): boolean {
  return /^[\w@%+=:,./\x80-\xff\uE000-\uE012-]+$/.test(text);
}

/** A name for the custom target that makes a file. It is added to those that are `taken`. */
export function generatorName(output: Text, taken: Set<Bytes>): Bytes {
  const stem = `generate_${makeCIdentifier(basename(output))}`;
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}_${count}`;
  taken.add(name);
  return name;
}
