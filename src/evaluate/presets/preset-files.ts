// Reads CMakePresets.json and CMakeUserPresets.json, with what they include.
import { type Bytes, fromUnicode, toUnicode } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import { type Host, isFile } from "../../support/host.js";
import { absolute, dirname } from "../../support/paths.js";
import type { SourceFile, SourceRange } from "../../support/source.js";

export type Json = Bytes | number | boolean | null | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json | undefined;
}

export interface WrittenPreset {
  readonly name: Bytes;
  readonly fields: JsonObject;
  readonly file: SourceFile;
  /** The version of the file's format. */
  readonly version: number;
}

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A list, one item for a list of one, or nothing. */
export function listOf(value: Json | undefined): readonly Json[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? (value as readonly Json[]) : [value];
}

function rangeAt(file: SourceFile, start: number, length = 1): SourceRange {
  return { file, start: Math.max(start, 0), end: Math.max(start, 0) + length };
}

export function badPreset({ name, file }: WrittenPreset, message: Bytes): never {
  const range = rangeAt(file, file.text.indexOf(`"${name}"`), name.length + 2);
  return fail("bad-preset", `the preset "${name}" ${message}`, { range });
}

function parse(file: SourceFile): JsonObject {
  let parsed: Json;
  try {
    const asBytes = (_: string, value: unknown): unknown => (typeof value === "string" ? fromUnicode(value) : value);
    parsed = JSON.parse(toUnicode(file.text).replace(/^\uFEFF/, " "), asBytes) as Json;
  } catch (error) {
    const position = Number(/position (\d+)/.exec(String(error))?.[1] ?? 0);
    return fail("bad-preset", "this is not valid JSON", { range: rangeAt(file, position) });
  }
  if (isObject(parsed) && typeof parsed.version === "number") return parsed;
  return fail("bad-preset", 'a file of presets needs a "version"', { range: rangeAt(file, 0) });
}

/** Every configure preset, by name. `expand` fills the macros in the path of an included file. */
export function readPresets(
  host: Host,
  sourceRoot: Bytes,
  expand: (path: Bytes, file: SourceFile) => Bytes,
): Map<Bytes, WrittenPreset> {
  const presets = new Map<Bytes, WrittenPreset>();
  const done = new Set<Bytes>();
  const read = (path: Bytes, includers: readonly Bytes[]): void => {
    if (includers.includes(path)) fail("bad-preset", `${path} includes itself`);
    if (done.has(path)) return;
    done.add(path);
    const file = { path, text: host.readFile(path) ?? fail("bad-preset", `cannot read ${path}`) };
    const root = parse(file);
    for (const included of listOf(root.include))
      read(absolute(dirname(path), expand(String(included), file)), [...includers, path]);
    for (const fields of listOf(root.configurePresets)) {
      if (!isObject(fields) || typeof fields.name !== "string") fail("bad-preset", `a preset in ${path} has no name`);
      const preset = { name: fields.name, fields, file, version: Number(root.version) };
      if (presets.has(preset.name)) badPreset(preset, "is defined twice");
      presets.set(preset.name, preset);
    }
  };
  const paths = ["CMakePresets.json", "CMakeUserPresets.json"]
    .map((name) => `${sourceRoot}/${name}`)
    .filter((path) => isFile(host, path));
  if (paths.length === 0) fail("unknown-preset", `${sourceRoot} has no CMakePresets.json`);
  for (const path of paths) read(path, []);
  return presets;
}
