// The top of the Makefile: what its user can set.
import { type BuildGraph, type Setting } from "../../../ir/graph.js";
import { BUILD, partsOf, SOURCE } from "../../../ir/text.js";
import { getOrCreate } from "../../../support/collections.js";
import type { Lowering } from "../lowering.js";
import { asArgument } from "../text/spelling.js";
import { assign, comment, conditional, line, type Section, section, type Statement, use } from "../text/syntax.js";

/** make gives these a value of its own, which ?= would leave in place. */
const BUILT_IN: Readonly<Record<string, string>> = {
  CC: "cc",
  CXX: "g++",
  AR: "ar",
  AS: "as",
  LD: "ld",
  LEX: "lex",
  YACC: "yacc",
};

export function lowerSettings(lowering: Lowering, buildDir: string): Section[] {
  const { graph, spell } = lowering;
  const prefix = graph.project.prefix === "" ? "/usr/local" : graph.project.prefix;
  const folders = [
    assign("BUILD_DIR", "?=", [buildDir]),
    assign("prefix", "?=", [spell.value(prefix)]),
    assign("PREFIX", "?=", [use("prefix")]),
    ...(graph.installs.length > 0 ? [assign("INSTALL", "?=", ["install"])] : []),
  ];
  const ofKind = (kind: Setting["kind"]): Setting[] =>
    graph.settings.filter((setting) => setting.kind === kind && setting.name !== "MAKE");
  const tools = ofKind("tool");
  const dependencies = ofKind("dependency").flatMap((setting) => defaultOf(lowering, setting));
  for (const setting of ofKind("dependency")) lowering.help.push([setting.name, setting.description]);
  return [
    section(
      "settings",
      [comment("Settings: override them on the command line or in the environment.")],
      folders,
      tools.flatMap((setting) => defaultOf(lowering, setting)),
      dependencies.length > 0 ? [comment("Libraries from outside the project"), ...dependencies] : [],
    ),
  ];
}

function wordsOf({ spell }: Lowering, words: Setting["value"]): string[] {
  return words.map(spell.argument);
}

function overridesBuiltIn(lowering: Lowering, { name, value }: Setting): boolean {
  return name in BUILT_IN && BUILT_IN[name] !== wordsOf(lowering, value).join(" ");
}

function defaultOf(lowering: Lowering, setting: Setting): Statement[] {
  const { name, value, query } = setting;
  // What spells a root is defined further down, so a value with one must not be expanded yet.
  const mustWait = (query ?? value).some((word) => partsOf(word).some((part) => part.kind === "root"));
  if (query) {
    const printed = `$(shell ${wordsOf(lowering, query).join(" ")})`;
    const words = setting.includesAreSystem ? `$(patsubst -I%,-isystem %,${printed})` : printed;
    // The second line runs the query once, not at every use.
    return [assign(name, "?=", [words]), ...(mustWait ? [] : [assign(name, ":=", [use(name)])])];
  }
  const words = wordsOf(lowering, value);
  if (!overridesBuiltIn(lowering, setting)) return [assign(name, "?=", words)];
  const isUnset = `$(filter default undefined,$(origin ${name}))`;
  if (mustWait) return [conditional(`ifneq (${isUnset},)`, [assign(name, "=", words)])];
  return [assign(name, ":=", [`$(if ${isUnset},${asArgument(words.join(" "))},${use(name)})`])];
}

/** `followsBuildType` is false for a graph whose project has overruled the build type that was asked for. */
export function lowerBuildFlags(lowering: Lowering, followsBuildType: boolean): Section[] {
  const { settings, project } = lowering.graph;
  const tables = new Map<string, string>();
  const statements = settings
    .filter((setting) => setting.kind === "flags")
    .flatMap(({ name, value, byBuildType }) => {
      if (!byBuildType || !followsBuildType) return [assign(name, "=", wordsOf(lowering, value))];
      const table = [
        ...new Map([...byBuildType, ...ownRowOf(lowering.options.defaultGraph, name), [project.buildType, value]]),
      ]
        .filter(([, words]) => words.length > 0)
        .map(([type, words]): Row => [type, wordsOf(lowering, words)]);
      const twin = getOrCreate(tables, JSON.stringify(table), () => name);
      return twin === name ? tableOf(name, table) : [assign(name, "=", [use(twin)])];
    });
  return statements.length === 0
    ? []
    : [section("build flags", [comment("What the build type decides"), ...statements])];
}

/** A default build type of the project's own has a row in every configuration, so that the tables stay the same. */
function ownRowOf({ project, settings }: BuildGraph, name: string): [string, Setting["value"]][] {
  return settings.filter((setting) => setting.name === name).map(({ value }) => [project.buildType, value]);
}

type Row = readonly [buildType: string, words: readonly string[]];

function tableOf(name: string, rows: readonly Row[]): Statement[] {
  const [only, ...others] = rows;
  if (only?.[0] && others.length === 0) {
    return [assign(name, "=", [`$(if $(filter ${only[0]},$(BUILD_TYPE)),${asArgument(only[1].join(" "))})`])];
  }
  if (rows.length > 0 && rows.every(([, words]) => /^\w+$/.test(words.join(" ")))) {
    const pairs = rows.map(([type, words]) => `${type}:${words.join()}`).join(" ");
    return [assign(name, "=", ["$(patsubst $(BUILD_TYPE):%,%,$(filter $(BUILD_TYPE):%,", `${pairs}))`])];
  }
  return [
    ...rows.map(([type, words]) => assign(`${name}_${type}`, "=", words)),
    assign(name, "=", [`$(${name}_$(BUILD_TYPE))`]),
  ];
}

/** Defines B, and refuses a build folder in which products would land on the project's own files. */
export function lowerBuildFolder({ graph, spell }: Lowering): Section {
  // The path of a generated source becomes part of its object's path, where .. would lead astray.
  const folder = compilesGeneratedSources(graph)
    ? "$(if $(findstring ..,$(BUILD_DIR)),$(abspath $(BUILD_DIR)),$(BUILD_DIR))"
    : use("BUILD_DIR");
  const source = spell.isPlain(SOURCE) && spell.sourceFolder !== "" ? [spell.prerequisite(SOURCE)] : [];
  const isTaken = [".", ...source].map((taken) => `$(if $(subst $(realpath ${taken})/,,$(realpath $(B))/),,taken)`);
  return section("build folder", [
    assign("B", ":=", [`$(patsubst %/,%,${folder})`]),
    conditional(`ifneq ($(words $(B))${isTaken.join("")},1)`, [
      line("  $(error BUILD_DIR must name a folder of its own, without spaces)"),
    ]),
  ]);
}

function compilesGeneratedSources(graph: BuildGraph): boolean {
  return graph.targets.some((target) =>
    target.compiles.some((group) => group.sources.some(({ path }) => path.startsWith(BUILD))),
  );
}
