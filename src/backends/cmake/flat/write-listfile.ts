// --flat: one CMakeLists.txt from the graph alone. The text still needs the formatter.
import type { BuildGraph } from "../../../ir/graph.js";
import type { Target } from "../../../ir/targets.js";
import { BUILD, replaceHoles, setting } from "../../../ir/text.js";
import { mapTexts } from "../../../repair/map-texts.js";
import type { Bytes } from "../../../support/bytes.js";
import { groupBy, unique } from "../../../support/collections.js";
import { escapeText } from "../spelling.js";
import { compilingOf, type Context } from "./compiling.js";
import { generatedFiles } from "./files.js";
import { installCommands } from "./installing.js";
import { LanguageFlags } from "./language-flags.js";
import { linkingOf, linkLibraries } from "./linking.js";
import { customCommand, Ordering, recipeArguments } from "./recipes.js";
import { call, section, SOURCE_VARIABLE, Speller } from "./speller.js";
import { separateUsage } from "./usage.js";

export const FLAT_MARK = "# Written by cmake2make from the build graph of one configuration.";

/**
 * `sourceFolder` is the way from the new file's folder to the source root; empty when they are the same. In the
 * `resolved` style each target lists all its flags and libraries itself, which is longer but exact.
 */
export function writeFlatListfile(stamped: BuildGraph, sourceFolder: Bytes, style: "resolved" | "usage"): Bytes {
  const fixed = withNamesFixed(stamped);
  const { graph, usage } = style === "usage" ? separateUsage(fixed) : { graph: fixed, usage: undefined };
  const spell = new Speller(graph, sourceFolder === "");
  const sources = graph.targets.flatMap(({ compiles }) => compiles.flatMap((group) => group.sources));
  const sharedSources = new Set(
    [...groupBy(sources, ({ path }) => path)].flatMap(([path, uses]) => (uses.length > 1 ? [path] : [])),
  );
  const precompiled = new Set(sources.flatMap(({ precompiledAs }) => precompiledAs ?? []));
  const context = { spell, flags: new LanguageFlags(graph, spell), sharedSources, precompiled, usage };
  const ordering = new Ordering(graph);
  const cleaned = graph.cleanFiles.map((path) => spell.argument(path));
  const body = [
    context.flags.declarations(),
    ...generatedFiles(graph, spell),
    ...graph.commands.map((command) => [...customCommand(command, spell), ...ordering.ownerOf(command, spell)]),
    ...graph.targets.map((target) => targetCommands(target, context, ordering)),
    cleaned.length > 0 ? [call("set_property", ["DIRECTORY", "PROPERTY", "ADDITIONAL_CLEAN_FILES", ...cleaned])] : [],
    testCommands(graph, spell),
    installCommands(graph, spell),
  ];
  const root = `"\${CMAKE_CURRENT_SOURCE_DIR}/${escapeText(sourceFolder)}"`;
  const paragraphs = [
    preamble(graph, spell),
    sourceFolder === "" ? [] : [call("get_filename_component", [SOURCE_VARIABLE, root, "REALPATH"])],
    settings(spell),
    ...body,
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? [`${lines.join("\n")}\n`] : [])).join("\n");
}

/** Fills in the parts of file names that follow the build type, such as a postfix. */
function withNamesFixed(graph: BuildGraph): BuildGraph {
  const parts = graph.settings.filter(({ name, byBuildType }) => byBuildType && !name.includes("FLAGS"));
  const values = new Map(parts.map(({ name, value }) => [setting(name), value.join("")]));
  return values.size === 0 ? graph : mapTexts(graph, (text) => replaceHoles(text, (hole) => values.get(hole) ?? hole));
}

function preamble({ project }: BuildGraph, spell: Speller): Bytes[] {
  const { name, version, description, languages, buildType, prefix } = project;
  const facts = [
    ...section("VERSION", /^\d+(\.\d+){0,3}$/.test(version) ? [version] : []),
    ...section("DESCRIPTION", description ? [spell.plain(description)] : []),
    ...section("LANGUAGES", languages.length > 0 ? languages : ["NONE"]),
  ];
  const prefixDefault = [
    "if(CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT)",
    `set_property(CACHE CMAKE_INSTALL_PREFIX PROPERTY VALUE ${spell.plain(prefix)})`,
    "endif()",
  ];
  return [
    FLAT_MARK,
    "cmake_minimum_required(VERSION 3.25)",
    call("project", [spell.plain(name || "Project"), ...facts]),
    ...(buildType
      ? ["", "if(NOT CMAKE_BUILD_TYPE)", call("set", ["CMAKE_BUILD_TYPE", spell.plain(buildType)]), "endif()"]
      : []),
    ...(prefix === "/usr/local" ? [] : ["", ...prefixDefault]),
  ];
}

/** Outside libraries and tools, as cache entries that -D can override. */
function settings(spell: Speller): Bytes[] {
  // Spelling one value may use another setting, which then must come first.
  const lines: Bytes[] = [];
  for (const { name, value, description } of spell.usedSettings) {
    const words = value.map((word) => spell.inner(word)).join(";");
    lines.unshift(call("set", [name, `"${words}"`, "CACHE", "STRING", `"${spell.inner(description)}"`]));
  }
  return lines;
}

function targetCommands(target: Target, context: Context, ordering: Ordering): Bytes[] {
  const { name, link } = target;
  const { spell } = context;
  const parts = [compilingOf(target, context), ...(link ? [linkingOf(target, link, context)] : [])];
  const properties = parts.flatMap((part) => part.properties).flat();
  const awaited = ordering.awaitedBy(target);
  const events = (when: string, recipes: Target["afterLink"]): Bytes[] =>
    recipes.map((recipe) =>
      call("add_custom_command", ["TARGET", name, when, ...recipeArguments(recipe, spell, true)]),
    );
  return [
    declaration(target, spell),
    ...(properties.length > 0 ? [call("set_target_properties", [name, "PROPERTIES", ...properties])] : []),
    ...parts.flatMap((part) => part.commands),
    ...linkLibraries(target, context),
    ...(awaited.length > 0 ? [call("add_dependencies", [name, ...awaited])] : []),
    ...events(target.kind === "utility" ? "PRE_BUILD" : "PRE_LINK", target.beforeLink),
    ...events("POST_BUILD", target.afterLink),
  ];
}

function declaration(target: Target, spell: Speller): Bytes {
  const { name, kind, inAll, recipe } = target;
  const compiled = target.compiles.flatMap(({ sources }) => sources).filter(({ precompiledAs }) => !precompiledAs);
  const objects = (target.link?.objects ?? []).flatMap((input) => {
    if ("file" in input) return [spell.source(input.file)];
    return input.ofTarget === name ? [] : [`$<TARGET_OBJECTS:${input.ofTarget}>`];
  });
  // Listed without being compiled, as in a unity build: CMake would compile it.
  const others = target.otherSources.filter(
    (path) => kind === "utility" || !/\.(c|C|cc|cpp|cxx|c\+\+|s|S|asm|m|mm)$/.test(path),
  );
  const paths = [...compiled.sort((a, b) => a.position - b.position).map(({ path }) => path), ...others];
  const sources = unique([...paths.map((path) => spell.source(path)), ...objects]);
  if (kind === "utility") {
    const rule = recipe ? recipeArguments(recipe, spell) : [];
    return call("add_custom_target", [name, ...(inAll ? ["ALL"] : []), ...rule, ...section("SOURCES", sources)]);
  }
  const head = [
    name,
    ...(kind === "executable" ? [] : [kind.toUpperCase()]),
    ...(inAll || kind === "interface" ? [] : ["EXCLUDE_FROM_ALL"]),
  ];
  return call(
    kind === "executable" ? "add_executable" : "add_library",
    [head.join(" "), ...sources],
    sources.length > 2,
  );
}

function testCommands({ tests }: BuildGraph, spell: Speller): Bytes[] {
  // Tests of different directories may share a name; in one directory they cannot.
  const counts = new Map<Bytes, number>();
  const commands = tests.flatMap(({ name: given, command, workingDirectory, properties }) => {
    counts.set(given, (counts.get(given) ?? 0) + 1);
    const name = spell.plain(counts.get(given) === 1 ? given : `${given}_${counts.get(given)}`);
    const folder = section("WORKING_DIRECTORY", workingDirectory === BUILD ? [] : [spell.argument(workingDirectory)]);
    const pairs = [...properties].flatMap(([property, values]) => [
      property,
      spell.argument(values.map((value) => value.replaceAll(";", "\\;")).join(";")),
    ]);
    return [
      call("add_test", ["NAME", name, "COMMAND", ...command.map((word) => spell.word(word)), ...folder]),
      ...(pairs.length > 0 ? [call("set_tests_properties", [name, "PROPERTIES", ...pairs])] : []),
    ];
  });
  return commands.length > 0 ? ["enable_testing()", ...commands] : [];
}
