// The pass that frees a build graph of its calls of cmake and ctest.
import type { CommandLine, Recipe } from "../ir/commands.js";
import type { BuildGraph, Setting } from "../ir/graph.js";
import { below, CMAKE, CTEST, setting, showText, SUPPORT, type Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import { uniqueBy } from "../support/collections.js";
import { textOf } from "./call.js";
import type { ShellContext } from "./context.js";
import { CTEST_HELP, Replacer } from "./replacer.js";
import { functionsFor, printLibrary } from "./script/library.js";
import { SupportFiles } from "./support-files.js";

const PROGRAMS = ["CMAKE", "CTEST", "CPACK"];

/** Replaces each call of cmake and ctest with POSIX sh. One that has no exact equal stays, with a warning. */
export function replaceCMakeCalls(graph: BuildGraph, context: ShellContext): BuildGraph {
  const taken = context.supportFiles ?? new Map<Bytes, Bytes>();
  // Scripts name their library, so if another configuration's lacks a function, all is done again with a new name.
  for (let count = 1; ; count++) {
    const libraryName = `script-library${count === 1 ? "" : `-${count}`}.sh`;
    const support = new SupportFiles(new Map(taken));
    const replacer = new Replacer(graph, support, context, libraryName);
    const replaced = replacer.replaceAll();
    const called = textsOf(replaced).flatMap((text) => below(SUPPORT, text) ?? []);
    const scripts = support.reachableFrom(called).filter(({ name }) => name.endsWith(".cmake.sh"));
    if (scripts.length > 0) {
      const functions = functionsFor(scripts.map(({ content }) => content));
      const library = taken.get(libraryName) ?? printLibrary(functions);
      if (!functions.every((text) => library.includes(text))) continue;
      support.contents.set(libraryName, library);
      called.push(libraryName);
    }
    const files = support.reachableFrom(called);
    for (const { name, content } of files) taken.set(name, content);
    const result = withoutCompiledScripts(replaced, replacer.scripts.sources.paths());
    return {
      ...result,
      supportFiles: [...graph.supportFiles, ...files],
      settings: [...graph.settings, ...settingsForRest(result, context)],
    };
  }
}

function recipesOf({ commands, targets }: BuildGraph): Recipe[] {
  return [
    ...commands,
    ...targets.flatMap((target) => [...target.beforeLink, ...target.afterLink, target.recipe ?? []].flat()),
  ];
}

/** Every word that the build, the tests and installing run, and every file that they read. */
function textsOf(graph: BuildGraph): Text[] {
  const lines: CommandLine[] = [
    ...recipesOf(graph).flatMap((recipe) => [...recipe.lines, recipe.inputs]),
    ...graph.tests.flatMap((test) => [test.command, ...test.properties.values()]),
    ...graph.installs.flatMap((step) =>
      step.kind === "commands" ? step.lines : "from" in step ? [[step.from ?? ""]] : [],
    ),
  ];
  const texts = new Set<Text>();
  for (const line of lines) for (const word of line) texts.add(textOf(word));
  return [...texts];
}

/** A configured script that has been compiled need not be configured again, unless something else may read it. */
function withoutCompiledScripts(graph: BuildGraph, compiled: readonly Text[]): BuildGraph {
  const texts = compiled.length > 0 ? textsOf(graph) : [];
  if (compiled.length === 0 || texts.includes(CMAKE)) return graph;
  const trees = graph.installs.flatMap((step) => (step.kind === "tree" ? (step.from ?? []) : []));
  const mentions = [
    ...texts,
    ...graph.targets.flatMap((target) => target.otherSources),
    ...graph.files.map(({ content }) =>
      "template" in content ? content.template : "from" in content ? content.from : "",
    ),
  ].join("\n");
  const unused = new Set(
    compiled.filter((path) => !mentions.includes(path) && !trees.some((tree) => below(tree, path) !== undefined)),
  );
  return { ...graph, files: graph.files.filter((file) => !unused.has(file.path)) };
}

/** Settings for the programs that are still called, or named in a file that the build writes. */
function settingsForRest(graph: BuildGraph, { diagnostics }: ShellContext): Setting[] {
  const inFiles = graph.files.map(({ path, content, origin }) => {
    const values = content.kind === "configured" ? content.values.map(({ value }) => value) : [];
    return { path, origin, text: content.kind === "text" ? content.text : values.join() };
  });
  for (const { path, origin, text } of uniqueBy(inFiles, (file) => file.text)) {
    const program = text.includes(CTEST) ? "ctest" : text.includes(CMAKE) ? "cmake" : undefined;
    if (!program || /\.(txt|md|log)$/.test(path)) continue;
    const help = program === "ctest" ? CTEST_HELP : "keep cmake installed, if anything runs that file";
    diagnostics.warn({ id: "needs-cmake", message: `${showText(path)} names the program ${program}`, origin, help });
  }
  const flags = graph.targets.flatMap((target) =>
    target.compiles.flatMap((group) => [...group.launcher, ...group.defines.map(({ text }) => text)]),
  );
  const texts = [...textsOf(graph), ...inFiles.map(({ text }) => text), ...flags];
  return PROGRAMS.filter((name) => texts.some((text) => text.includes(setting(name)))).map((name) => ({
    name,
    kind: "tool",
    value: [name.toLowerCase()],
    description: `some commands still need ${name.toLowerCase()}`,
  }));
}
