// Goes through the recipes, tests and install steps of a graph, and replaces what it can in each.
import type { CommandLine, Recipe, Word } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import type { InstallCode, InstallStep } from "../ir/install.js";
import type { Test } from "../ir/tests.js";
import { below, BUILD, CMAKE, CTEST, replaceHoles, setting, showText, SUPPORT, type Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import { unique } from "../support/collections.js";
import { lineOf, type Origin } from "../support/source.js";
import { isCMake, isCTest, type Site, textOf, type Translator } from "./call.js";
import { translateLine } from "./command-line.js";
import type { ShellContext } from "./context.js";
import { translateBuild, translateCTest, translateInstall } from "./make-goals.js";
import { INSTALL_VARIABLES, Scripts } from "./scripts.js";
import type { SupportFiles } from "./support-files.js";
import { translateTool } from "./tools/index.js";
import { Unsupported, unsupported } from "./unsupported.js";

const PROGRAM = new RegExp([CMAKE, CTEST, setting("CPACK")].join("|"));

const CMAKE_HELP = "keep cmake installed for it, or write it without that; docs/scripts.md lists what is translated";
export const CTEST_HELP = 'ctest finds no tests in the build folder of a Makefile; run "make test" in its place';

function callsCMake(line: CommandLine): boolean {
  return line.some((word) => PROGRAM.test(textOf(word)) || isCMake(word) || isCTest(word));
}

export class Replacer implements Translator {
  readonly scripts: Scripts;

  constructor(
    readonly graph: BuildGraph,
    readonly support: SupportFiles,
    private readonly context: ShellContext,
    libraryName: Bytes,
  ) {
    this.scripts = new Scripts(this, context, libraryName);
  }

  replaceAll(): BuildGraph {
    const { graph } = this;
    return {
      ...graph,
      commands: graph.commands.map((command) => this.inRecipe(command, command.outputs)),
      targets: graph.targets.map((target) => ({
        ...target,
        beforeLink: target.beforeLink.map((recipe) => this.inRecipe(recipe)),
        afterLink: target.afterLink.map((recipe) => this.inRecipe(recipe)),
        recipe: target.recipe && this.inRecipe(target.recipe),
      })),
      tests: graph.tests.map((test) => this.inTest(test)),
      installs: this.inInstalls(graph.installs),
    };
  }

  translate(words: readonly Word[], site: Site): Word[] {
    const [program, mode, ...args] = words;
    if (isCTest(program)) return translateCTest(words.slice(1), site, this);
    if (program === "env" && words.some(isCMake)) return translateTool(words, site, this);
    if (!isCMake(program)) return [...words];
    if (mode === "-E") return translateTool(args, site, this);
    if (mode === "--build") return translateBuild(args, site, this);
    if (mode === "--install") return translateInstall(args, site, this);
    return words.includes("-P") ? this.scripts.translate(words.slice(1), site) : unsupported("configuring a project");
  }

  /** The line as `work` replaces it, or else as it is. */
  private attempt(line: CommandLine, origin: Origin, work: () => CommandLine): CommandLine {
    if (!callsCMake(line)) return line;
    try {
      const replaced = work();
      const rest = replaced.find((word) => PROGRAM.test(textOf(word)));
      return rest === undefined ? replaced : unsupported(`the argument ${showText(textOf(rest))}`);
    } catch (error) {
      this.warn(error, origin);
      return [line[0] === "cmake" ? CMAKE : line[0] === "ctest" ? CTEST : (line[0] ?? ""), ...line.slice(1)];
    }
  }

  private warn(error: unknown, origin: Origin): void {
    if (!(error instanceof Unsupported)) throw error;
    const { range } = error;
    const place = range && `${showText(this.context.anchors.lift(range.file.path))}:${lineOf(range)}: `;
    this.context.diagnostics.warn({
      id: "needs-cmake",
      message: "this command still needs CMake when it runs",
      origin,
      notes: [`${place ?? ""}there is no translation to sh for ${error.message}`],
      help: error.message.startsWith("ctest") && !error.message.includes("--build") ? CTEST_HELP : CMAKE_HELP,
    });
  }

  private inRecipe<Kind extends Recipe>(recipe: Kind, outputs: readonly Text[] = []): Kind {
    if (!recipe.lines.some(callsCMake)) return recipe;
    const files = [...outputs, ...recipe.byproducts];
    const site: Site = { kind: "recipe", allowsOperators: true, folder: recipe.workingDirectory, files };
    const lines = recipe.lines.map((line) => this.attempt(line, recipe.origin, () => translateLine(line, site, this)));
    // From now on it is the compiled script whose change runs the recipe again.
    const scriptsIn = (all: readonly CommandLine[]): (Text | undefined)[] =>
      all.map((line) => this.scripts.pathIn(line, site));
    const gone = scriptsIn(recipe.lines).filter((path) => !scriptsIn(lines).includes(path));
    const compiled = lines
      .flat()
      .flatMap((word) => (below(SUPPORT, textOf(word))?.endsWith(".cmake.sh") ? [textOf(word)] : []));
    return {
      ...recipe,
      lines,
      inputs: unique([...recipe.inputs.filter((input) => !gone.includes(input)), ...compiled]),
    };
  }

  private inTest(test: Test): Test {
    const site: Site = { kind: "test", allowsOperators: false, folder: test.workingDirectory };
    const words = this.attempt(test.command, test.origin, () => this.translate(test.command, site));
    return words === test.command ? test : { ...test, command: withoutShellWords(words) };
  }

  /** Pieces of code share their variables, so neighbours become one script, after all that merely set some. */
  private inInstalls(steps: readonly InstallStep[]): InstallStep[] {
    let preamble = "";
    const outOfReach = new Set<Bytes>();
    return joinNeighbours(steps).flatMap((step): InstallStep[] => {
      if (step.kind !== "code") return [step];
      const { component, excludeFromAll, allComponents, origin } = step;
      const code = preamble + step.code;
      let words: Word[];
      try {
        const translated = this.scripts.translateInstallCode(code, outOfReach);
        words = translated.words;
        if (words.length === 0) preamble = `${code}\n`;
        else for (const name of translated.variables) outOfReach.add(name);
        // Code adds to this list for a manifest, and none is written.
        outOfReach.delete("CMAKE_INSTALL_MANIFEST_FILES");
      } catch (error) {
        this.warn(error, origin);
        words = throughCMake(code);
      }
      return words.length === 0
        ? []
        : [{ kind: "commands", lines: [words], component, excludeFromAll, allComponents, origin }];
    });
  }
}

function joinNeighbours(steps: readonly InstallStep[]): InstallStep[] {
  const joined: InstallStep[] = [];
  const isCode = (step: InstallStep | undefined): step is InstallStep & InstallCode => step?.kind === "code";
  for (const step of steps) {
    const last = joined.at(-1);
    if (
      isCode(last) &&
      isCode(step) &&
      last.component === step.component &&
      last.allComponents === step.allComponents &&
      last.excludeFromAll === step.excludeFromAll
    ) {
      joined[joined.length - 1] = { ...last, code: `${last.code}\n${step.code}` };
    } else joined.push(step);
  }
  return joined;
}

/** Writes install code to a file, with make's paths in it, and has cmake run that. */
function throughCMake(code: Text): Word[] {
  const file = `${BUILD}/.stamp/install-code.cmake`;
  const lines = code.split("\n");
  const definitions = [...INSTALL_VARIABLES].map(([name, value]) => `-D${name}=${value}`);
  return [
    ...["mkdir", "-p", `${BUILD}/.stamp`, { shell: "&&" }, "printf", "%s\\n", ...lines, { shell: ">" }, file],
    ...[{ shell: "&&" }, CMAKE, ...definitions, "-P", file],
  ];
}

/** No shell reads a test's command, so words that need one bring their own. */
function withoutShellWords(words: readonly Word[]): Text[] {
  if (words.every((word) => typeof word === "string")) return [...words];
  const args: Text[] = [];
  const parameter = (text: Text): string => `"\${${args.push(text)}}"`;
  const line = words.map((word) =>
    typeof word === "string"
      ? /^[\w./=-]+$/.test(word)
        ? word
        : parameter(word)
      : replaceHoles(word.shell, parameter),
  );
  return ["sh", "-c", `exec ${line.join(" ")}`, "sh", ...args];
}
