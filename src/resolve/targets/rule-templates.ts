// CMake's rule variables, such as CMAKE_C_LINK_EXECUTABLE, which a project or toolchain file may change.
import { type Bytes, trim } from "../../support/bytes.js";
import { splitList } from "../../support/values.js";
import { type Argument, shellArguments } from "./flags.js";
import { reportUnsupported } from "./unsupported.js";
import type { TargetView } from "./view.js";

export interface RuleTemplate {
  /** A placeholder such as <CMAKE_AR>, or a path. */
  readonly program: Bytes;
  /** Placeholders and literal arguments, without -o and -c. */
  readonly words: readonly Argument[];
}

/** The rule in a variable, if it is one run of one program. A second command may only index an archive. */
export function ruleTemplate(view: TargetView, variable: Bytes, known: RegExp): RuleTemplate {
  const commands = splitList(view.variable(variable)).filter((command) => !trim(command).startsWith("<CMAKE_RANLIB>"));
  const [program, ...rest] = shellArguments(commands[0] ?? "");
  const words = rest.filter(({ value }) => value !== "-o" && value !== "-c");
  const isForeign = ({ value }: Argument): boolean => /[<>]|^(&&|\|\|?)$/.test(value) && !known.test(value);
  if (!program || commands.length > 1 || words.some(isForeign)) reportCustomRule(view, variable);
  return { program: program?.value ?? "", words };
}

export function reportCustomRule(view: TargetView, variable: Bytes): void {
  reportUnsupported(view, `the rule "${view.variable(variable)}" in ${variable}`, {
    help: "keep to one run of the compiler or archiver, and move the rest to add_custom_command",
  });
}

export function isPlaceholder({ value }: Argument): boolean {
  return value.includes("<");
}
