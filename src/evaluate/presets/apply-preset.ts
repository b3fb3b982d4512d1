// From the name of a configure preset to the cache entries and environment that it stands for.
import { type as systemName } from "node:os";
import { type Bytes, fromUnicode } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import type { Environment, Host } from "../../support/host.js";
import { absolute, basename, dirname } from "../../support/paths.js";
import type { SourceFile } from "../../support/source.js";
import { didYouMean } from "../../support/suggestions.js";
import { type Definition, parseDefinition } from "../startup.js";
import { conditionHolds } from "./preset-conditions.js";
import {
  badPreset,
  isObject,
  type Json,
  type JsonObject,
  listOf,
  readPresets,
  type WrittenPreset,
} from "./preset-files.js";

export interface AppliedPreset {
  readonly definitions: readonly Definition[];
  /** The whole environment. */
  readonly environment: Environment;
}

/** The value of `$<namespace>{<name>}`, or undefined where there is no such macro. */
type Macros = (namespace: string, name: Bytes) => Bytes | undefined;

const MACRO = /\$(|env|penv|vendor)\{([^}]*)\}/g;

function expandWith(text: Bytes, macros: Macros): Bytes {
  return text.replace(
    MACRO,
    (macro, namespace: string, name: Bytes) =>
      macros(namespace, name) ?? fail("bad-preset", `${macro} cannot be used here`),
  );
}

function fileMacros(host: Host, sourceRoot: Bytes, file: SourceFile): Macros {
  const values = new Map([
    ["sourceDir", sourceRoot],
    ["sourceParentDir", dirname(sourceRoot)],
    ["sourceDirName", basename(sourceRoot)],
    ["hostSystemName", systemName()],
    ["fileDir", dirname(file.path)],
    ["dollar", "$"],
    ["pathListSep", ":"],
  ]);
  return (namespace, name) =>
    namespace === "penv" ? (host.environment.get(name) ?? "") : namespace === "" ? values.get(name) : undefined;
}

/** A preset's fields over those of its parents, of which the earlier wins. */
function inherit(
  presets: ReadonlyMap<Bytes, WrittenPreset>,
  preset: WrittenPreset,
  heirs: readonly WrittenPreset[] = [],
): JsonObject {
  if (heirs.includes(preset)) badPreset(preset, "inherits from itself");
  const parents = listOf(preset.fields.inherits).map((name) => {
    const parent =
      presets.get(String(name)) ?? badPreset(preset, `inherits from "${String(name)}", which does not exist`);
    return inherit(presets, parent, [...heirs, preset]);
  });
  const layers = [...parents.reverse(), withOwnFolder(preset)];
  const merged = (key: string): JsonObject =>
    Object.fromEntries(layers.flatMap((layer) => (isObject(layer[key]) ? Object.entries(layer[key]) : [])));
  const fields = Object.fromEntries(layers.flatMap((layer) => Object.entries(layer)));
  return { ...fields, cacheVariables: merged("cacheVariables"), environment: merged("environment") };
}

/** From version 12 of the format on, ${fileDir} means the file that holds the text, not that of the heir. */
function withOwnFolder({ fields, file, version }: WrittenPreset): JsonObject {
  if (version < 12) return fields;
  const fill = (_: string, value: unknown): unknown =>
    typeof value === "string" ? value.replaceAll("${fileDir}", () => dirname(file.path)) : value;
  return JSON.parse(JSON.stringify(fields, fill)) as JsonObject;
}

function entriesOf(value: Json | undefined): [Bytes, Json | undefined][] {
  return isObject(value) ? Object.entries(value).map(([name, item]) => [fromUnicode(name), item]) : [];
}

function toDefinition(name: Bytes, written: Json | undefined, expand: (text: Bytes) => Bytes): Definition[] {
  const value = isObject(written) ? written.value : written;
  if (value === null || value === undefined) return [];
  const type = isObject(written) ? written.type : typeof value === "boolean" ? "BOOL" : undefined;
  const text = typeof value === "boolean" ? String(value).toUpperCase() : expand(String(value));
  return [{ name, type: parseDefinition(`name:${String(type ?? "UNINITIALIZED")}=`)?.type, value: text }];
}

export function applyPreset(host: Host, sourceRoot: Bytes, name: Bytes): AppliedPreset {
  const presets = readPresets(host, sourceRoot, (path, file) => expandWith(path, fileMacros(host, sourceRoot, file)));
  const usable = [...presets.values()].filter(({ fields }) => fields.hidden !== true).map((preset) => preset.name);
  const preset =
    presets.get(name) ??
    fail("unknown-preset", `there is no configure preset "${name}"`, {
      help: didYouMean(name, usable) ?? `the presets are: ${usable.join(", ")}`,
    });
  if (!usable.includes(name)) badPreset(preset, "is hidden: it is only for other presets to inherit from");
  const fields = inherit(presets, preset);
  const variables = new Map(entriesOf(fields.environment));
  const common = fileMacros(host, sourceRoot, preset.file);
  const expand = (text: Bytes, within: readonly Bytes[] = []): Bytes =>
    expandWith(text, (namespace, key) => {
      if (namespace === "env") {
        if (within.includes(key)) badPreset(preset, `defines the environment variable ${key} by itself`);
        const written = variables.get(key);
        return typeof written === "string" ? expand(written, [...within, key]) : (host.environment.get(key) ?? "");
      }
      if (namespace === "" && key === "presetName") return name;
      return namespace === "" && key === "generator" ? String(fields.generator ?? "") : common(namespace, key);
    });
  if (!conditionHolds(fields.condition, expand)) badPreset(preset, "is switched off on this machine by its condition");

  const environment = new Map(host.environment);
  for (const [key, value] of variables) {
    if (typeof value === "string") environment.set(key, expand(value, [key]));
    else environment.delete(key);
  }
  const path = (key: string, variable: Bytes, type: Definition["type"]): Definition[] => {
    const written = fields[key];
    return typeof written === "string" && written !== ""
      ? [{ name: variable, type, value: absolute(sourceRoot, expand(written)) }]
      : [];
  };
  const definitions = [
    ...entriesOf(fields.cacheVariables).flatMap(([variable, value]) => toDefinition(variable, value, expand)),
    ...path("installDir", "CMAKE_INSTALL_PREFIX", "PATH"),
    ...path("toolchainFile", "CMAKE_TOOLCHAIN_FILE", "FILEPATH"),
  ];
  return { definitions, environment };
}
