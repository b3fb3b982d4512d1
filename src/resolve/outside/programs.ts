// Programs that the project found, such as python3, perl or make, become settings wherever the build uses them.
import type { CommandLine, Recipe, Word } from "../../ir/commands.js";
import type { GeneratedFile } from "../../ir/files.js";
import type { BuildGraph, Setting } from "../../ir/graph.js";
import type { Target } from "../../ir/targets.js";
import { CMAKE, setting, type Text } from "../../ir/text.js";
import { type Finding, OUTSIDE } from "../../model/outside.js";
import type { Bytes } from "../../support/bytes.js";
import { findOnPath } from "../../support/host.js";
import { basename } from "../../support/paths.js";
import { escapeRegExp } from "../../support/regex/escape.js";
import type { Resolution } from "../context.js";
import { OUTSIDE_SETTINGS, stemOf } from "./setting-table.js";

type Program = Pick<Finding, "path" | "variable" | "commonName">;

const BINARY_TOOLS = ["RANLIB", "STRIP", "NM", "OBJCOPY", "OBJDUMP", "READELF", "ADDR2LINE", "LINKER"];

/** Names that make, a shell or the programs themselves give another meaning, in the environment too. */
const TAKEN =
  /^(.|AR|AS|BASH|BZIP2?|CC|CMAKE|CO|CPACK|CPP|CTEST|CXX|EDITOR|ENV|FC|FORCE|GET|GZIP|HOME|INSTALL|LD|LESS|LEX|LINT|MAKE|NASM|PATH|PC|PREFIX|PWD|RM|SHELL|TESTS?|UNZIP|USER|VERSION|XZ|YACC|ZIP)$/;

/** Whether the word at `at` is what a command runs, and so is looked up on PATH. */
function isCommandWord(line: CommandLine, at: number): boolean {
  let start = at;
  while (start > 0 && isAssignment(line[start - 1])) start--;
  const [previous, before, first] = [line[start - 1], line[start - 2], line[start - 3]];
  if (previous === undefined || previous === "env") return true;
  if (typeof previous !== "string") return /^(&&|\|\|?|;)$/.test(previous.shell);
  return before === "chdir" && first === "-E" && line[start - 4] === CMAKE;
}

function isAssignment(word: Word | undefined): boolean {
  return word !== undefined && /^\w+=/.test(typeof word === "string" ? word : word.shell);
}

class Programs {
  private readonly byPath = new Map<Bytes, Program>();
  private readonly pattern: RegExp;

  constructor(
    private readonly resolution: Resolution,
    programs: readonly Program[],
  ) {
    for (const program of programs.toReversed()) this.byPath.set(program.path, program);
    const paths = [...this.byPath.keys()].map(escapeRegExp);
    this.pattern = new RegExp(`(?<![\\w./\\uE000-\\uE011-])(?:${paths.join("|")})(?![\\w./+-])`, "g");
  }

  /** Inside other text a program stays a whole path, which make looks up: a name would not do after #! or for cp. */
  readonly text = (text: Text): Text =>
    text.includes("/") ? text.replace(this.pattern, (path) => this.location(path)) : text;

  readonly line = (line: CommandLine): Word[] =>
    line.map((word, at) => {
      const text = typeof word === "string" ? word : word.shell;
      if (this.byPath.has(text) && isCommandWord(line, at)) return this.tool(text);
      return typeof word === "string" ? this.text(word) : { shell: this.text(text) };
    });

  /** For a command that is no recipe. $(MAKE) there would have make run it even under -n. */
  readonly words = (words: readonly Text[]): Text[] =>
    this.line(words)
      .filter((word) => typeof word === "string")
      .map((word) => (word === setting("MAKE") ? setting("MAKE_COMMAND") : word));

  readonly recipe = <Kind extends Recipe>(recipe: Kind): Kind => ({
    ...recipe,
    lines: recipe.lines.map(this.line),
    inputs: recipe.inputs.filter((path) => !this.byPath.has(path)),
  });

  private describe(path: Bytes): { name: string; isOnPath: boolean; isMake: boolean; commonName?: Bytes } {
    const { variable = "", commonName } = this.byPath.get(path) ?? {};
    const { host, model } = this.resolution;
    const stem = stemOf(variable.replace(/^CMAKE_/, ""));
    const isMake = variable === "CMAKE_MAKE_PROGRAM";
    const isTaken = !isMake && (TAKEN.test(stem) || model.cache.get(stem)?.type === "BOOL");
    const isOnPath = findOnPath(host, basename(path)) === path;
    return { name: isTaken ? `${stem}_PROGRAM` : stem, isOnPath, isMake, commonName };
  }

  private tool(path: Bytes): Text {
    const { name, isOnPath, isMake, commonName } = this.describe(path);
    if (isMake) return setting("MAKE");
    const program = isOnPath ? (commonName ?? basename(path)) : path;
    return this.declare(name, "", path, { value: [program], description: `the program ${basename(program)}` });
  }

  private location(path: Bytes): Text {
    const { name, isOnPath, isMake } = this.describe(path);
    if (!isOnPath && !isMake) return this.tool(path);
    const lookUp = isMake ? ["command -v gmake || command -v make"] : ['command -v "$0"', this.tool(path)];
    const description = `where ${basename(path)} is`;
    return this.declare(name, "_LOCATION", path, { value: [path], query: ["sh", "-c", ...lookUp], description });
  }

  private declare(
    name: string,
    suffix: string,
    path: Bytes,
    fields: Pick<Setting, "value" | "query" | "description">,
  ): Text {
    return this.resolution.state(OUTSIDE_SETTINGS).declare(name, suffix, { kind: "tool", found: [path], ...fields });
  }
}

function foundPrograms({ model, anchors }: Resolution): Program[] {
  const ofCMake = ["MAKE_PROGRAM", ...BINARY_TOOLS].map((name) => ({
    variable: `CMAKE_${name}`,
    path: model.cache.get(`CMAKE_${name}`)?.value ?? "",
  }));
  const found = model.state(OUTSIDE).findings.filter(({ kind }) => kind === "program");
  // /bin/sh and /usr/bin/env are where they are on every system.
  return [...ofCMake, ...found].filter(
    ({ path }) => path.startsWith("/") && anchors.lift(path) === path && !/^\/(bin\/sh|usr\/bin\/env)$/.test(path),
  );
}

function inTarget(programs: Programs, target: Target): Target {
  const { link, recipe } = target;
  return {
    ...target,
    compiles: target.compiles.map((group) => ({
      ...group,
      launcher: programs.words(group.launcher),
      defines: group.defines.map((flag) =>
        programs.text(flag.text) === flag.text ? flag : { ...flag, text: programs.text(flag.text) },
      ),
    })),
    ...(link && { link: { ...link, launcher: programs.words(link.launcher) } }),
    ...(recipe && { recipe: programs.recipe(recipe) }),
    beforeLink: target.beforeLink.map(programs.recipe),
    afterLink: target.afterLink.map(programs.recipe),
  };
}

function inFile(programs: Programs, file: GeneratedFile): GeneratedFile {
  const { content } = file;
  if (content.kind === "text") return { ...file, content: { ...content, text: programs.text(content.text) } };
  if (content.kind !== "configured") return file;
  return {
    ...file,
    content: { ...content, values: content.values.map((entry) => ({ ...entry, value: programs.text(entry.value) })) },
  };
}

export function namePrograms(resolution: Resolution, graph: BuildGraph): BuildGraph {
  const found = foundPrograms(resolution);
  if (found.length === 0) return graph;
  const programs = new Programs(resolution, found);
  return {
    ...graph,
    targets: graph.targets.map((target) => inTarget(programs, target)),
    commands: graph.commands.map(programs.recipe),
    files: graph.files.map((file) => inFile(programs, file)),
    tests: graph.tests.map((test) => ({
      ...test,
      command: programs.words(test.command),
      properties: new Map([...test.properties].map(([name, values]) => [name, values.map(programs.text)])),
    })),
  };
}
