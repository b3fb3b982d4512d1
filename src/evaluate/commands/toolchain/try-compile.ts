import { CONFIGURE_ONLY_PATHS } from "../../../model/rules.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail, ProjectError } from "../../../support/diagnostics.js";
import { isDirectory } from "../../../support/host.js";
import { type ParsedKeywords, parseKeywords } from "../../../support/keywords.js";
import { basename, dirname, extension, isAbsolute, isInside } from "../../../support/paths.js";
import type { Question } from "../../../support/question.js";
import { OverlayHost } from "../../../support/system/overlay-host.js";
import { splitList } from "../../../support/values.js";
import type { Answer } from "../../../toolchain/probes/prober.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { truth } from "../../modules/authoring.js";
import { installedCMakeRoot } from "../../modules/installed-cmake.js";
import { noteFileRead, recordCheck } from "./answer-reads.js";
import { ask, askForProduct } from "./ask.js";
import { questionOf, type Trial, type TrialSource } from "./trial.js";
import { type TestBuild, type TestProject, tryProject } from "./try-project.js";

export const TRY_KEYWORDS = {
  SOURCES: "list",
  SOURCES_TYPE: "value",
  SOURCE_FROM_CONTENT: "lists",
  SOURCE_FROM_VAR: "lists",
  SOURCE_FROM_FILE: "lists",
  PROJECT: "value",
  SOURCE_DIR: "value",
  BINARY_DIR: "value",
  TARGET: "value",
  LOG_DESCRIPTION: "value",
  NO_CACHE: "flag",
  NO_LOG: "flag",
  CMAKE_FLAGS: "list",
  COMPILE_DEFINITIONS: "list",
  LINK_OPTIONS: "list",
  LINK_LIBRARIES: "list",
  LINKER_LANGUAGE: "value",
  OUTPUT_VARIABLE: "value",
  COPY_FILE: "value",
  COPY_FILE_ERROR: "value",
  C_STANDARD: "value",
  C_STANDARD_REQUIRED: "value",
  C_EXTENSIONS: "value",
  CXX_STANDARD: "value",
  CXX_STANDARD_REQUIRED: "value",
  CXX_EXTENSIONS: "value",
} as const;

export type TryOptions = ParsedKeywords<typeof TRY_KEYWORDS>;

export const tryCompile: Command = {
  name: "try_compile",
  keywords: TRY_KEYWORDS,
  needsProject: true,
  run(call, cmake) {
    const [variable, ...args] = expectArguments(call, 3);
    const options = parseKeywords(TRY_KEYWORDS, args);
    requireValues(call, options);
    const report = ({ built, output }: TestBuild): void => {
      storeResult(cmake, options, variable, truth(built), "Result of TRY_COMPILE");
      if (options.OUTPUT_VARIABLE) cmake.variables.set(options.OUTPUT_VARIABLE, output);
    };
    const project = projectOf(call, cmake, options);
    if (project) return report(tryProject(call, cmake, project));

    const question = questionOf(cmake, trialOf(call, cmake, options));
    const { reading, readsGenerated } = options.COPY_FILE
      ? buildAndCopy(cmake, variable, question, options)
      : ask(cmake, variable, question, ({ built, output }) => ({
          built,
          output: options.OUTPUT_VARIABLE ? output : "",
        }));
    report({ built: reading.built, output: commandLines(cmake, question) + reading.output });
    const results = [{ variable, yes: "TRUE", no: "FALSE" }];
    recordCheck(cmake, { name: variable, question, answer: reading.built ? "yes" : "no", results, readsGenerated });
  },
};

export function requireValues(call: Call, { missingValues: [keyword] }: TryOptions): void {
  if (keyword !== undefined) badArguments(call, `${keyword} needs a value`, keyword);
}

/** CMake's output shows the commands too, and some projects look for a flag in it. */
export function commandLines({ variables }: Interpreter, { sources, link }: Question): Bytes {
  const compiles = sources.map((source) => {
    const file = "path" in source ? source.path : "name" in source ? source.name : "";
    return [source.language, source.flags, "-c", file];
  });
  return [...compiles, [link?.language, link?.flags, link?.libraries]]
    .filter(([language]) => language)
    .map(([language, ...words]) => `${variables.peek(`CMAKE_${language}_COMPILER`)} ${words.join(" ")}\n`)
    .join("");
}

function projectOf(call: Call, cmake: Interpreter, options: TryOptions): TestProject | undefined {
  const [binaryFolder, sourceFolder, name, target] = options.rest;
  const isOldForm =
    name !== undefined && sourceFolder !== undefined && isDirectory(cmake.host, cmake.sourcePath(sourceFolder));
  if (options.PROJECT === undefined && !isOldForm) return undefined;
  const source = options.SOURCE_DIR ?? sourceFolder ?? badArguments(call, "PROJECT needs SOURCE_DIR too", "PROJECT");
  return {
    sourceFolder: cmake.sourcePath(source),
    binaryFolder: cmake.binaryPath(options.BINARY_DIR ?? binaryFolder ?? `CMakeFiles/CMakeScratch/${options.PROJECT}`),
    target: options.TARGET ?? target,
    definitions: cacheArguments(options.CMAKE_FLAGS ?? []),
  };
}

export function storeResult(cmake: Interpreter, options: TryOptions, name: Bytes, value: Bytes, help: Bytes): void {
  if (options.NO_CACHE) cmake.variables.set(name, value);
  else cmake.variables.setCache(name, value, "INTERNAL", help);
}

export function buildAndCopy(
  cmake: Interpreter,
  name: Bytes,
  question: Question,
  options: TryOptions,
): { reading: Answer; readsGenerated: boolean } {
  const answer = askForProduct(cmake, name, question);
  if (options.COPY_FILE_ERROR) cmake.variables.set(options.COPY_FILE_ERROR, "");
  if (options.COPY_FILE && answer.product !== undefined) {
    const path = cmake.binaryPath(options.COPY_FILE);
    cmake.model.state(CONFIGURE_ONLY_PATHS).add(path);
    try {
      cmake.host.writeFile(path, answer.product, 0o755);
    } catch (error) {
      if (!(error instanceof ProjectError) || !options.COPY_FILE_ERROR) throw error;
      cmake.variables.set(options.COPY_FILE_ERROR, `Cannot copy output executable to ${path}: ${error.message}`);
    }
  }
  return { reading: answer, readsGenerated: answer.generatedInputs.length > 0 };
}

export function trialOf(call: Call, cmake: Interpreter, options: TryOptions): Trial {
  const [firstFolder, named] = options.rest;
  if (firstFolder !== undefined && !isAbsolute(firstFolder)) {
    badArguments(call, `the folder to build in must be an absolute path, not "${firstFolder}"`, firstFolder);
  }
  const given = cacheArguments(options.CMAKE_FLAGS ?? []);
  for (const [keyword, value] of Object.entries(options)) {
    if (/^C(XX)?_/.test(keyword) && typeof value === "string") given[`CMAKE_${keyword}`] = value;
  }
  const files = [...(named === undefined ? [] : [named]), ...(options.SOURCES ?? [])];
  const placed = files.map((file) => sourceFromFile(call, cmake, locateSource(cmake, file)));
  const sources = [...placed.map(({ source }) => source), ...writtenSources(call, cmake, options)];
  if (sources.length === 0) badArguments(call, "no source is given");
  return {
    sources,
    flags: given.COMPILE_DEFINITIONS,
    definitions: options.COMPILE_DEFINITIONS?.flatMap((text) => splitList(text)),
    includeFolders: [...placed.flatMap(({ folder }) => folder ?? []), ...splitList(given.INCLUDE_DIRECTORIES)],
    linkFolders: splitList(given.LINK_DIRECTORIES),
    linkOptions: options.LINK_OPTIONS?.flatMap((text) => splitList(text)) ?? splitList(given.LINK_OPTIONS),
    libraries: options.LINK_LIBRARIES?.flatMap((text) => splitList(text)) ?? splitList(given.LINK_LIBRARIES),
    linkerLanguage: options.LINKER_LANGUAGE,
    overrides: given,
  };
}

/** The -DNAME:TYPE=VALUE arguments for the test project. */
function cacheArguments(flags: readonly Bytes[]): Record<Bytes, Bytes> {
  const matches = flags.flatMap((flag, index) => {
    const match = /^-D([^:=]+)(?::[^=]*)?=(.*)$/s.exec(flags[index - 1] === "-D" ? `-D${flag}` : flag);
    return match ? [[match[1], match[2]]] : [];
  });
  return Object.fromEntries(matches) as Record<Bytes, Bytes>;
}

/** Some projects borrow a test program from CMake's Modules folder, which only an installed CMake has. */
function locateSource(cmake: Interpreter, file: Bytes): Bytes {
  const path = cmake.sourcePath(file);
  const root = cmake.variables.text("CMAKE_ROOT");
  return isInside(root, path) ? (installedCMakeRoot(cmake.session) ?? root) + path.slice(root.length) : path;
}

/** A file that configuring wrote is taken as it is now, because it may be gone when the question is asked. */
function sourceFromFile(call: Call, cmake: Interpreter, path: Bytes): { source: TrialSource; folder?: Bytes } {
  const { host } = cmake;
  const content = host.readFile(path) ?? badArguments(call, `cannot find the source file ${path}`, path);
  const language = languageOf(cmake, path);
  const isWritten =
    isInside(cmake.session.options.scratch, path) || (host instanceof OverlayHost && host.locate(path) !== path);
  if (!isWritten) return { source: { language, path } };
  noteFileRead(cmake, path);
  cmake.model.state(CONFIGURE_ONLY_PATHS).add(path);
  return {
    source: { language, name: basename(path), content },
    folder: /include\s*"/.test(content) ? dirname(path) : undefined,
  };
}

function writtenSources(call: Call, cmake: Interpreter, options: TryOptions): TrialSource[] {
  const readers = {
    SOURCE_FROM_CONTENT: (text: Bytes) => text,
    SOURCE_FROM_VAR: (name: Bytes) => cmake.variables.text(name),
    SOURCE_FROM_FILE: (path: Bytes) =>
      cmake.host.readFile(cmake.sourcePath(path)) ?? badArguments(call, `cannot read ${path}`, path),
  };
  return (Object.keys(readers) as (keyof typeof readers)[]).flatMap((keyword) =>
    (options[keyword] ?? []).map(([name = "", value, ...extra]) => {
      if (value === undefined || extra.length > 0)
        badArguments(call, `${keyword} takes exactly two arguments`, keyword);
      if (/\/|^\.*$/.test(name))
        badArguments(call, `${keyword} needs a file name without folders, not "${name}"`, name);
      return { language: languageOf(cmake, name), name, content: readers[keyword](value) };
    }),
  );
}

function languageOf(cmake: Interpreter, name: Bytes): Bytes {
  const enabled = [...cmake.model.languages];
  const compiles = (language: Bytes): boolean =>
    cmake.variables.list(`CMAKE_${language}_SOURCE_FILE_EXTENSIONS`).includes(extension(name).slice(1));
  const help = "enable its language in project() first";
  const message = `${basename(name)} belongs to none of the enabled languages (${enabled.join(", ") || "NONE"})`;
  return enabled.find(compiles) ?? fail("language-not-enabled", message, { help });
}
