// One evaluation of the project, and what it was seen to depend on.
import type { Interpreter } from "../evaluate/core/interpreter.js";
import type { Definition } from "../evaluate/startup.js";
import type { BuildGraph } from "../ir/graph.js";
import type { Text } from "../ir/text.js";
import type { Resolution } from "../resolve/context.js";
import type { Bytes } from "../support/bytes.js";
import type { Diagnostics } from "../support/diagnostics.js";
import type { Listfile } from "../syntax/tree.js";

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
}

const SETS_UP = new Set(["project", "enable_language"]);

export function runOnce(deriver: Deriver, { definitions, markers = [] }: RunRequest, diagnostics: Diagnostics): Run {
  const [used, readUnset, usedByModules, comparedPrefixes] = [
    new Set<Bytes>(),
    new Set<Bytes>(),
    new Set<Bytes>(),
    new Set<Bytes>(),
  ];
  const prepare = (cmake: Interpreter): void => {
    // An evaluation may start over, and then only its last pass counts.
    for (const seen of [used, readUnset, usedByModules, comparedPrefixes]) seen.clear();
    const note = (name: Bytes): void => {
      const { command } = cmake.origin;
      if (!SETS_UP.has(command))
        (command === "include" && name.startsWith("CMAKE_INSTALL_") ? usedByModules : used).add(name);
    };
    const read = (name: Bytes, value: Bytes | undefined): void => {
      note(name);
      if (value === undefined) readUnset.add(name);
      if (name !== "CMAKE_INSTALL_PREFIX" || !cmake.origin.command.endsWith("if")) return;
      const { file, start, end } = cmake.origin.range;
      for (const [, anchor, path = "", stop] of file.text
        .slice(start, end)
        .matchAll(/([ "^])(\/[\w/-]*)([$"\s)]|\/\?)?/g)) {
        comparedPrefixes.add(anchor === "^" && (stop === undefined || stop === '"') ? `${path}%` : path);
      }
    };
    cmake.variables.observers.push({ read, write: note });
  };
  const resolution = deriver.evaluate(diagnostics, { definitions, prepare });
  for (const [marker, hole] of markers) resolution.anchors.addMarker(marker, hole);
  const { model } = resolution;
  const { onRead } = model;
  model.onRead = (name) => {
    onRead?.(name);
    used.add(name);
    if (!model.cache.has(name)) readUnset.add(name);
  };
  return { resolution, graph: deriver.resolve(resolution), used, readUnset, usedByModules, comparedPrefixes };
}
