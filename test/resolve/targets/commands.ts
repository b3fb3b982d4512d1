// The compile and link lines of a project, from real CMake and from our graph, in one spelling.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { expect } from "vitest";
import type { BuildGraph } from "../../../src/ir/graph.js";
import type { Target } from "../../../src/ir/targets.js";
import { fillHoles, type Text } from "../../../src/ir/text.js";
import { splitShellWords } from "../../../src/support/shell-words.js";
import { evaluate } from "../../harness/evaluate.js";
import { type Files, temporaryFolder } from "../../harness/folders.js";
import { REFERENCE_CMAKE } from "../../harness/reference-cmake.js";

/** Set REFERENCE_CMAKE to the full path of another version to compare with that. */
const CMAKE = process.env.REFERENCE_CMAKE ?? REFERENCE_CMAKE;

type Commands = Record<string, string>;

const objectName = (target: string, source: string) => `${target}:${basename(source)}`;

/** The graph keeps objects apart from the other arguments, so only their order among themselves is compared. */
function objectsFirst(words: string[]) {
  const isObject = (word: string) => /^\w+:[\w.]+$/.test(word);
  return [...words.filter(isObject), ...words.filter((word) => !isObject(word))];
}

function commandsOfGraph(graph: BuildGraph, source: string): Commands {
  const settings = new Map(graph.settings.map(({ name, value }) => [name, value]));
  const show = (text: Text): string =>
    fillHoles(text, (hole) => {
      if (hole.kind === "root") return hole.root === "source" ? source : "<build>";
      return hole.kind === "object"
        ? objectName(hole.target, hole.source)
        : settings.get(hole.name)!.map(show).join(" ");
    });
  const line = (words: readonly Text[]) => words.map(show).filter(Boolean).join(" ");
  const objectsOf = ({ name, compiles }: Target) =>
    compiles
      .flatMap((group) => group.sources.filter(({ precompiledAs }) => !precompiledAs))
      .sort((a, b) => a.position - b.position)
      .map(({ path }) => objectName(name, path));
  const commands: Commands = {};
  for (const { name, compiles, link } of graph.targets) {
    for (const { compiler, defines, includes, flags, sources } of compiles) {
      const words = [
        ...compiler.slice(1),
        ...defines.map(({ text }) => `-D${text}`),
        ...includes.map(({ kind, text }) => (kind === "system" ? "-isystem " : kind === "user" ? "-I" : "") + text),
        ...flags.map(({ text }) => text),
      ];
      for (const { path } of sources) commands[objectName(name, path)] = line(words);
    }
    if (!link) continue;
    const objects = link.objects.flatMap((input) =>
      "file" in input ? input.file : objectsOf(graph.targets.find((target) => target.name === input.ofTarget)!),
    );
    const [flags, libraries] = [link.flags, link.libraries].map((part) => part.map(({ text }) => text));
    const words = [link.linker[0]!, ...link.linker.slice(1), ...flags!, ...libraries!, ...link.rpath];
    commands[name] = line(objectsFirst([...objects, ...words, "-o", link.output].map(show)));
  }
  return commands;
}

function commandsOfCMake(source: string, definitions: Record<string, string>): Commands {
  const build = temporaryFolder();
  const options = Object.entries(definitions).map(([name, value]) => `-D${name}=${value}`);
  const args = ["-S", source, "-B", build, "-G", "Unix Makefiles", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", ...options];
  execFileSync(CMAKE, args, { stdio: "pipe" });
  const line = (words: string[]) =>
    words
      .join(" ")
      .replaceAll(build, "<build>")
      .replace(/<build>\S*\/CMakeFiles\/(\S+)\.dir\/(?=cmake_pch)/g, "<build>/.obj/$1/");
  const asObject = (word: string) =>
    word.replace(/^.*CMakeFiles\/([^/]+)\.dir\/(?:.*\/)?(.*)\.o$/, objectName("$1", "$2"));
  const commands: Commands = {};
  for (const { command, file } of JSON.parse(readFileSync(join(build, "compile_commands.json"), "utf8"))) {
    const words = splitShellWords(command);
    const [, object] = words.splice(words.indexOf("-o"));
    commands[objectName(/([^/]+)\.dir/.exec(object!)![1]!, file)] = line(words.slice(1));
  }
  for (const folder of readFileSync(join(build, "CMakeFiles/TargetDirectories.txt"), "utf8").split("\n")) {
    if (!existsSync(`${folder}/link.txt`)) continue;
    const [first = ""] = readFileSync(`${folder}/link.txt`, "utf8").split("\n");
    const [program = "", ...words] = splitShellWords(first).filter((word) => !word.includes("--dependency-file"));
    const take = (flag: string) => (words.includes(flag) ? words.splice(words.indexOf(flag), 2) : []);
    const isArchive = /^(qc|cr)$/.test(words[0]!);
    const output = isArchive ? words.splice(0, 2, `${words[0]}s`)[1]! : take("-o")[1]!;
    const installName = take("-install_name");
    const isRunPath = (word: string) => word.startsWith("-Wl,-rpath,");
    const anchored = (word: string) =>
      /^[^-/:][^:]*\.(a|so|dylib)[.\d]*$/.test(word) ? resolve(folder, "../..", word) : word;
    const loader = (word: string) => word.replace(/(?<=-bundle_loader,).*/, (path) => resolve(folder, "../..", path));
    commands[basename(folder, ".dir")] = line(
      objectsFirst([
        basename(program),
        ...words.filter((word) => !isRunPath(word)).map((word) => loader(anchored(asObject(word)))),
        ...installName,
        // CMake pads the run path with colons, to rewrite it in place when installing.
        ...words
          .filter(isRunPath)
          .map((word) => word.replace(/:+$/, ""))
          .filter((word) => !word.endsWith(",")),
        ...["-o", resolve(folder, "../..", output)],
      ]),
    );
  }
  return commands;
}

/** Expects every compile and link of the project to be real CMake's. */
export function expectCommandsOfCMake(files: Files, definitions: Record<string, string> = {}) {
  const cmakeVersion = /\d+\.\d+\.\d+/.exec(execFileSync(CMAKE, ["--version"], { encoding: "utf8" }))![0];
  const { folder, graph, diagnostics } = evaluate(files, {
    cmakeVersion,
    definitions: Object.entries(definitions).map(([name, value]) => ({ name, value })),
  });
  const expected = commandsOfCMake(folder, definitions);
  const actual = commandsOfGraph(graph(), folder);
  expect(diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message)).toEqual([]);
  expect(Object.keys(expected).length).toBeGreaterThan(0);
  const differing = [...new Set([...Object.keys(expected), ...Object.keys(actual)])].filter(
    (key) => expected[key] !== actual[key],
  );
  const only = (commands: Commands) => Object.fromEntries(differing.map((key) => [key, commands[key]]));
  expect(only(actual)).toEqual(only(expected));
}
