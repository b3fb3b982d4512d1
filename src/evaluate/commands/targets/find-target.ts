import type { Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { type Call, rangeOfArgument } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

/** The target that a command names, which may be an alias. */
export function requireTargetOrAlias(call: Call, cmake: Interpreter, name: Bytes): Target {
  return (
    cmake.model.findTarget(name, cmake.directory) ??
    fail("unknown-target", `${call.origin.command}: there is no target named "${name}"`, {
      range: rangeOfArgument(call, name),
      help: "declare it first, with add_executable, add_library or add_custom_target",
    })
  );
}

/** The target that a command is about to change; an alias is read-only. */
export function requireTarget(call: Call, cmake: Interpreter, name: Bytes): Target {
  const target = requireTargetOrAlias(call, cmake, name);
  if (target.name === name) return target;
  return fail("alias-target", `${call.origin.command}: "${name}" is an ALIAS, which cannot be used here`, {
    range: rangeOfArgument(call, name),
    help: `name the real target, "${target.name}"`,
  });
}
