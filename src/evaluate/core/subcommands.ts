// For commands whose first argument picks the form, as in file(GLOB ...).
import { fail } from "../../support/diagnostics.js";
import type { KeywordSchema } from "../../support/keywords.js";
import { didYouMean } from "../../support/suggestions.js";
import { type Call, type Command, expectArguments } from "./command.js";
import type { Interpreter } from "./interpreter.js";

/** Gets the call without the subcommand's own name. */
export type Handler = (call: Call, cmake: Interpreter) => void;

export interface Subcommand {
  readonly keywords?: KeywordSchema;
  /** The release of CMake that added it. */
  readonly since?: string;
  readonly run: Handler;
}

export type Subcommands = Readonly<Record<string, Subcommand | Handler>>;

export function commandWithForms(name: string, forms: Subcommands): Command {
  const keywords = Object.entries(forms).map(([form, entry]) => [form, describe(entry).keywords ?? {}] as const);
  return { name, subcommands: Object.fromEntries(keywords), run: (call, cmake) => runSubcommand(forms, call, cmake) };
}

export function runSubcommand(forms: Subcommands, call: Call, cmake: Interpreter): void {
  const name = expectArguments(call, 1)[0];
  const form = call.form ? `${call.form} ${name}` : name;
  const entry = Object.hasOwn(forms, name) ? forms[name] : undefined;
  if (!entry) {
    const details = { range: call.nodes[0]?.range, help: didYouMean(name, Object.keys(forms)) };
    return fail("bad-arguments", `${call.origin.command} has no subcommand "${form}"`, details);
  }
  const { since, run } = describe(entry);
  if (since) requireVersion(cmake, since, `${call.origin.command}(${form})`);
  run({ args: call.args.slice(1), nodes: call.nodes.slice(1), origin: call.origin, form }, cmake);
}

/** Stops where the CMake that the project sees would, for not having a feature yet. */
function requireVersion(cmake: Interpreter, release: string, feature: string): void {
  if (cmake.hasVersion(release)) return;
  fail("cmake-version", `${feature} needs CMake ${release}, but the project sees ${cmake.model.cmakeVersion}`, {
    help: `convert with --cmake-version ${release} or later`,
  });
}

function describe(entry: Subcommand | Handler): Subcommand {
  return typeof entry === "function" ? { run: entry } : entry;
}
