import { ProjectError } from "../../support/diagnostics.js";
import type { Origin } from "../../support/source.js";
import { blameLookAlike } from "../../syntax/look-alikes.js";
import { textOf } from "../../syntax/tree.js";

export const ENDLESS_RECURSION = "look for a function that calls itself, or a file that includes itself, without end";

/** Gives an error the command at which it arose, and makes one of JavaScript's own limits an error of the project. */
export function locateError(error: unknown, origin: Origin): unknown {
  if (error instanceof ProjectError) {
    const { problem } = error;
    if ((problem.origin ?? origin) !== origin) return error;
    const located = { ...problem, origin };
    return new ProjectError(problem.id === "project-error" ? located : blameLookAlike(located, textOf(origin)));
  }
  if (isStackOverflow(error)) {
    return new ProjectError({ id: "limit", message: "calls are nested too deep", origin, help: ENDLESS_RECURSION });
  }
  const isTooLarge = error instanceof RangeError && error.message.includes("length");
  return isTooLarge ? new ProjectError({ id: "limit", message: "a value here is too large", origin }) : error;
}

/** V8 compiles a regular expression when it is first used, and reports a full stack there as a syntax error. */
function isStackOverflow(error: unknown): boolean {
  if (error instanceof SyntaxError) return error.message.endsWith("Stack overflow");
  return error instanceof RangeError && error.message.includes("call stack");
}
