// Learns who reads the answer of each check. An answer that only templates read can be left to make.
import type { Slot } from "../../../model/model.js";
import { type Check, CHECKS } from "../../../model/probes.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate } from "../../../support/collections.js";
import type { Origin } from "../../../support/source.js";
import type { Interpreter } from "../../core/interpreter.js";
import { intercept } from "./intercept.js";

interface Watched {
  readonly check: Check;
  /** Once the project has set the variable itself, a template may show either value. */
  isOverwritten?: boolean;
  readonly onRead?: () => void;
}

const WATCHED: Slot<Map<Bytes, Watched>> = { create: () => new Map() };

/** Records a check whose result variables have just been set. `alsoRead` are further variables that it gave. */
export function recordCheck(
  cmake: Interpreter,
  made: Omit<Check, "origin" | "steers" | "templates">,
  alsoRead: Readonly<Record<Bytes, () => void>> = {},
): Check {
  const checks = cmake.model.state(CHECKS);
  const watched = cmake.model.state(WATCHED);
  if (checks.length === 0) watchReads(cmake, watched);
  const check: Check = { ...made, origin: cmake.origin, steers: false, templates: new Map() };
  checks.push(check);
  for (const { variable } of check.results) watched.set(variable, { check });
  for (const [name, onRead] of Object.entries(alsoRead)) watched.set(name, { check, onRead, isOverwritten: true });
  return check;
}

/** Checks whose answers are in a configured file that something has now read. */
export function noteFileRead({ model }: Interpreter, path: Bytes): void {
  const origin = model.writtenFiles.get(path)?.origin;
  if (origin) for (const check of model.state(CHECKS)) check.steers ||= check.templates.has(origin);
}

function watchReads(cmake: Interpreter, watched: Map<Bytes, Watched>): void {
  let configuring: Origin | undefined;
  cmake.variables.observers.push({
    read(name) {
      const { check, isOverwritten, onRead } = watched.get(name) ?? {};
      if (!check || cmake.origin.command === "message") return;
      onRead?.();
      if (configuring && !isOverwritten) getOrCreate(check.templates, configuring, () => new Set()).add(name);
      else check.steers = true;
    },
    write(name) {
      const entry = watched.get(name);
      if (entry) entry.isOverwritten = true;
    },
  });
  intercept(cmake, "configure_file", (call, proceed) => {
    noteFileRead(cmake, cmake.sourcePath(call.args[0] ?? ""));
    configuring = call.origin;
    proceed();
    configuring = undefined;
  });
  // These can fetch a variable without reading it.
  for (const name of ["get_property", "get_directory_property", "get_cmake_property"]) {
    intercept(cmake, name, (call, proceed) => {
      for (const arg of call.args.slice(1)) if (watched.has(arg)) cmake.variables.get(arg);
      proceed();
    });
  }
  for (const name of ["file", "include", "execute_process"]) {
    intercept(cmake, name, (call, proceed) => {
      for (const arg of call.args) {
        for (const path of [cmake.sourcePath(arg), cmake.binaryPath(arg)]) noteFileRead(cmake, path);
      }
      proceed();
    });
  }
}
