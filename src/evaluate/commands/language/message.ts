import type { Slot } from "../../../model/model.js";
import { type Bytes, upperCase } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

const LOG_LEVELS = ["ERROR", "WARNING", "NOTICE", "STATUS", "VERBOSE", "DEBUG", "TRACE"];

/** The checks that CHECK_START opened and nothing has finished yet. */
const OPEN_CHECKS: Slot<Bytes[]> = { create: () => [] };

export function logLevel(cmake: Interpreter): string {
  const level = upperCase(cmake.variables.peek("CMAKE_MESSAGE_LOG_LEVEL") ?? "");
  return LOG_LEVELS.includes(level) ? level : "STATUS";
}

function isShown(cmake: Interpreter, level: string): boolean {
  return LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(logLevel(cmake));
}

function indented({ variables }: Interpreter, text: Bytes): Bytes {
  const context = variables.isOn("CMAKE_MESSAGE_CONTEXT_SHOW") ? variables.list("CMAKE_MESSAGE_CONTEXT").join(".") : "";
  const indent = (context && `[${context}] `) + variables.list("CMAKE_MESSAGE_INDENT").join("");
  return indent + text.replaceAll("\n", () => `\n${indent}`);
}

type Mode = (cmake: Interpreter, text: Bytes) => void;

function printing(level: string): Mode {
  return (cmake, text) => {
    if (!isShown(cmake, level)) return;
    if (level === "NOTICE") cmake.session.options.print("stderr", `${indented(cmake, text)}\n`);
    else cmake.session.options.print("stdout", `-- ${indented(cmake, text)}\n`);
  };
}

const notice = printing("NOTICE");
const status = printing("STATUS");

const fatalError: Mode = (_, text) => fail("project-error", text);

const warning: Mode = (cmake, text) => {
  if (isShown(cmake, "WARNING")) cmake.warn("project-warning", text);
};

const finishCheck: Mode = (cmake, result) => {
  if (!isShown(cmake, "STATUS")) return;
  const check = cmake.model.state(OPEN_CHECKS).pop();
  if (check === undefined) cmake.note("ignored-argument", "this result belongs to no CHECK_START");
  else status(cmake, `${check} - ${result}`);
};

const MODES: Readonly<Record<string, Mode>> = {
  FATAL_ERROR: fatalError,
  SEND_ERROR: (cmake, message) => cmake.diagnostics.error({ id: "project-error", message, origin: cmake.origin }),
  WARNING: warning,
  AUTHOR_WARNING(cmake, text) {
    const { variables } = cmake;
    if (variables.get("CMAKE_SUPPRESS_DEVELOPER_ERRORS") && !variables.isOn("CMAKE_SUPPRESS_DEVELOPER_ERRORS")) {
      fatalError(cmake, text);
    } else if (!variables.isOn("CMAKE_SUPPRESS_DEVELOPER_WARNINGS")) warning(cmake, text);
  },
  DEPRECATION(cmake, text) {
    const { variables } = cmake;
    if (variables.isOn("CMAKE_ERROR_DEPRECATED")) fatalError(cmake, text);
    else if (!variables.get("CMAKE_WARN_DEPRECATED") || variables.isOn("CMAKE_WARN_DEPRECATED")) warning(cmake, text);
  },
  NOTICE: notice,
  STATUS: status,
  VERBOSE: printing("VERBOSE"),
  DEBUG: printing("DEBUG"),
  TRACE: printing("TRACE"),
  CHECK_START(cmake, text) {
    if (isShown(cmake, "STATUS")) cmake.model.state(OPEN_CHECKS).push(text);
    status(cmake, text);
  },
  CHECK_PASS: finishCheck,
  CHECK_FAIL: finishCheck,
  // There is no configure log to write to.
  CONFIGURE_LOG: () => undefined,
};

export const message: Command = {
  name: "message",
  keywords: Object.fromEntries(Object.keys(MODES).map((mode) => [mode, "list"])),
  run(call, cmake) {
    const [first, ...others] = expectArguments(call, 1);
    const mode = Object.hasOwn(MODES, first) ? MODES[first] : undefined;
    if (mode) mode(cmake, others.join(""));
    else notice(cmake, call.args.join(""));
  },
};
