import { type Bytes, trim } from "../../../../support/bytes.js";
import { findOnPath, isExecutable } from "../../../../support/host.js";
import type { Interpreter } from "../../../core/interpreter.js";

/** The program that a name means: a file of that name in the current folder, or else one on the PATH. */
export function findProgram(cmake: Interpreter, name: Bytes): Bytes | undefined {
  const here = cmake.workingPath(name);
  if (isExecutable(cmake.host, here)) return here;
  return name === "" || name.includes("/") ? undefined : findOnPath(cmake.host, name, cmake.environment);
}

/** A command line as its program and the rest. The whole text may be a path with spaces in it. */
export function splitProgram(cmake: Interpreter, line: Bytes): [program: Bytes, args: Bytes] {
  const whole = trim(line) && findProgram(cmake, line);
  if (whole) return [whole, ""];
  const [head = ""] = /^[ \t-\r]*(?:\\.?|"(?:\\.?|[^"\\])*"?|'(?:\\.?|[^'\\])*'?|[^ \t-\r])*/s.exec(line) ?? [];
  const name = trim(head).replace(/\\(.)|["']/gs, "$1");
  const program = name !== "" && cmake.host.status(cmake.workingPath(name)) ? name : findProgram(cmake, name);
  return program ? [program, line.slice(head.length)] : ["", ""];
}
