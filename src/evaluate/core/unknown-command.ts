import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import { didYouMean } from "../../support/suggestions.js";
import { BLOCK_COMMANDS } from "../../syntax/blocks.js";
import type { Interpreter } from "./interpreter.js";

/** Stops, with the likeliest reason why a command is not there. `name` is in lower case. */
export function unknownCommand(cmake: Interpreter, name: Bytes): never {
  const { origin, library } = cmake;
  const { range } = origin;
  const details = origin.command === name ? { range: { ...range, end: range.start + name.length } } : {};
  const stop = (help: Bytes | undefined): never =>
    fail("unknown-command", `unknown command "${name}"`, { ...details, help });
  const since = library.commands.find((command) => command.name === name)?.since;
  if (since) stop(`it came with CMake ${since}; convert with --cmake-version ${since} or later`);
  const module = [...library.modules.values()].find(({ commands }) =>
    commands?.some((command) => command.name === name),
  );
  const load = /^Find(?!Package)/.test(module?.name ?? "")
    ? `find_package(${module?.name.slice(4)})`
    : `include(${module?.name})`;
  if (module) stop(`${load} defines it`);
  return stop(didYouMean(name, [...cmake.commands.keys(), ...BLOCK_COMMANDS]));
}
