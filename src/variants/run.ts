// One evaluation of the project, and what it was seen to depend on.
import { intercept } from "../evaluate/commands/toolchain/intercept.js";
import type { Interpreter } from "../evaluate/core/interpreter.js";
import type { Definition } from "../evaluate/startup.js";
import type { BuildGraph } from "../ir/graph.js";
import type { Text } from "../ir/text.js";
import type { ValueTest } from "../model/model.js";
import type { Resolution } from "../resolve/context.js";
import type { Bytes } from "../support/bytes.js";
import type { Diagnostics } from "../support/diagnostics.js";
import type { Origin } from "../support/source.js";
import { type Listfile, textOf } from "../syntax/tree.js";

/** The steps from a project's files to a graph. */
export interface Deriver {
  evaluate(
    diagnostics: Diagnostics,
    changes: { definitions: readonly Definition[]; prepare(cmake: Interpreter): void },
  ): Resolution;
  resolve(resolution: Resolution): BuildGraph;
  /** The last steps, which are wasted on a graph that is only compared. Must come before the next `evaluate`. */
  finish(graph: BuildGraph, resolution: Resolution): BuildGraph;
  listfiles(): Listfile[];
}

export interface RunRequest {
  readonly definitions: readonly Definition[];
  /** Made-up values among the definitions, and the holes that they stand for. */
  readonly markers?: readonly (readonly [marker: Bytes, hole: Text])[];
}

export interface Run {
  readonly resolution: Resolution;
  readonly graph: BuildGraph;
  /** The variables that the project's own code or the generate step read or set. */
  readonly used: ReadonlySet<Bytes>;
  /** The variables that were read at a time when they had no value. */
  readonly readUnset: ReadonlySet<Bytes>;
  /** The variables that a module of ours read when it was included. */
  readonly usedByModules: ReadonlySet<Bytes>;
  /** The absolute paths that the project's conditions compare the install prefix with. */
  readonly comparedPrefixes: ReadonlySet<Bytes>;
  /** Whether all that looked at the build type would have learned the same from this one. */
  readonly suitsBuildType: (buildType: Bytes) => boolean;
}

export const BUILD_TYPE = "CMAKE_BUILD_TYPE";

const SETS_UP = new Set(["project", "enable_language"]);

const PREFIX_CONDITION = /^[ \t]*(else)?if[ \t]*\([^)]*\bCMAKE_INSTALL_PREFIX\b[^)]*\)/gim;

export function runOnce(deriver: Deriver, { definitions, markers = [] }: RunRequest, diagnostics: Diagnostics): Run {
  let uses = new Uses();
  // An evaluation may start over, and then only its last pass counts.
  const prepare = (cmake: Interpreter): void => (uses = new Uses()).watchEvaluation(cmake);
  const resolution = deriver.evaluate(diagnostics, { definitions, prepare });
  for (const [marker, hole] of markers) resolution.anchors.addMarker(marker, hole);
  uses.watchResolution(resolution);
  const { used, readUnset, usedByModules, comparedPrefixes, suitsBuildType } = uses;
  const graph = deriver.resolve(resolution);
  return { resolution, graph, used, readUnset, usedByModules, comparedPrefixes, suitsBuildType };
}

class Uses {
  readonly used = new Set<Bytes>();
  readonly readUnset = new Set<Bytes>();
  readonly usedByModules = new Set<Bytes>();
  readonly comparedPrefixes = new Set<Bytes>();
  /** Undefined once something has taken the build type as it is, or has set it. */
  private buildTypeTests: { test: ValueTest; result: unknown }[] | undefined = [];

  readonly suitsBuildType = (buildType: Bytes): boolean =>
    this.buildTypeTests?.every(({ test, result }) => test(buildType) === result) ?? false;

  watchEvaluation(cmake: Interpreter): void {
    const note = (name: Bytes, value: Bytes | undefined, test?: ValueTest): void => {
      const { command } = cmake.origin;
      if (SETS_UP.has(command)) return;
      (command === "include" && name.startsWith("CMAKE_INSTALL_") ? this.usedByModules : this.used).add(name);
      if (name === BUILD_TYPE && !isStatusMessage(cmake.origin)) this.noteBuildType(value, test);
    };
    const read = (name: Bytes, value: Bytes | undefined, test?: ValueTest): void => {
      note(name, value, test);
      if (value === undefined) this.readUnset.add(name);
      if (name !== "CMAKE_INSTALL_PREFIX" || !cmake.origin.command.endsWith("if")) return;
      // Under another prefix, the conditions beside this one may be reached.
      const conditions = [textOf(cmake.origin), ...(cmake.origin.range.file.text.match(PREFIX_CONDITION) ?? [])];
      for (const prefix of conditions.flatMap(prefixesIn)) this.comparedPrefixes.add(prefix);
    };
    cmake.variables.observers.push({ read, write: note });
    // A watcher is given the value, however little the reader wanted of it.
    intercept(cmake, "variable_watch", (call, proceed) => {
      if (call.args[0] === BUILD_TYPE) this.buildTypeTests = undefined;
      proceed();
    });
  }

  watchResolution({ model }: Resolution): void {
    const { onRead } = model;
    model.onRead = (name, test) => {
      onRead?.(name, test);
      this.used.add(name);
      const value = model.cache.get(name)?.value;
      if (value === undefined) this.readUnset.add(name);
      if (name === BUILD_TYPE) this.noteBuildType(value, test);
    };
  }

  private noteBuildType(value: Bytes | undefined, test: ValueTest | undefined): void {
    if (test) this.buildTypeTests?.push({ test, result: test(value) });
    else this.buildTypeTests = undefined;
  }
}

function isStatusMessage(origin: Origin): boolean {
  return origin.command === "message" && /^\w+[ \t]*\([ \t\n]*STATUS[ \t\n]/.test(textOf(origin));
}

function prefixesIn(condition: Bytes): Bytes[] {
  return [...condition.matchAll(/([ "^])(\/[\w/-]*)([$"\s)]|\/\?)?/g)].map(([, anchor, path = "", stop]) =>
    anchor === "^" && (stop === undefined || stop === '"') ? `${path}%` : path,
  );
}
