import type { Call } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

/** Has `around` run each later call of a built-in command, for this evaluation. The project cannot tell. */
export function intercept(cmake: Interpreter, name: string, around: (call: Call, proceed: () => void) => void): void {
  const command = cmake.commands.get(name);
  if (command) cmake.commands.set(name, { ...command, run: (call) => around(call, () => command.run(call, cmake)) });
}
