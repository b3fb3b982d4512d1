// Calls of `cmake -P`, and install code, as calls of compiled scripts.
import type { Word } from "../ir/commands.js";
import { BUILD, CMAKE, CTEST, PREFIX, setting, showText, type Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import { getOrCreate } from "../support/collections.js";
import { basename } from "../support/paths.js";
import { isKnown, type Site, textOf, type Translator, wholePath } from "./call.js";
import type { ShellContext } from "./context.js";
import { type CompiledScript, compileScript, type ScriptRequest } from "./script/compile.js";
import { INITIAL_VALUES } from "./script/script.js";
import { Sources } from "./script/sources.js";
import { Unsupported, unsupported } from "./unsupported.js";

interface Definition {
  readonly name: Bytes;
  readonly word: Word;
  /** Undefined where the shell computes it. */
  readonly value: Text | undefined;
}

/** Options that change only what CMake itself reports. */
const IGNORED_OPTION = /^(-W(no-)?(dev|deprecated)|--no-warn-unused-cli)$/;

/** What cmake_install.cmake has set before it runs a project's code. */
export const INSTALL_VARIABLES: ReadonlyMap<Bytes, Text> = new Map([
  ["CMAKE_INSTALL_PREFIX", PREFIX],
  ["CMAKE_INSTALL_CONFIG_NAME", setting("BUILD_TYPE")],
  ["CMAKE_INSTALL_COMPONENT", setting("COMPONENT")],
  ["CMAKE_INSTALL_DO_STRIP", setting("stripping")],
]);

export class Scripts {
  readonly sources: Sources;
  private readonly compiled = new Map<string, CompiledScript | Unsupported>();
  private readonly inProgress = new Set<Text>();

  constructor(
    private readonly translator: Translator,
    private readonly context: ShellContext,
    private readonly libraryName: Bytes,
  ) {
    this.sources = new Sources(translator.graph, context);
  }

  /** The script that the arguments of a call of cmake name. */
  pathIn(args: readonly Word[], site: Site): Text | undefined {
    const file = args.includes("-P") ? args[args.indexOf("-P") + 1] : undefined;
    return isKnown(file) ? wholePath(file, site.folder) : undefined;
  }

  translate(args: readonly Word[], site: Site): Word[] {
    const path = this.pathIn(args, site) ?? unsupported("a script that only the build can name");
    const at = args.indexOf("-P");
    const after = args.slice(at + 2);
    const end = after.includes("--") ? after.indexOf("--") : after.length;
    if (after.slice(0, end).some((word) => /^["']?-[DPU]/.test(textOf(word)))) unsupported("options after -P");
    // CMake's own values hide those that the command line gives.
    const definitions = readDefinitions(args.slice(0, at)).filter(({ name }) => !Object.hasOwn(INITIAL_VALUES, name));

    // One script serves all calls, unless it cannot be compiled without the values of this one.
    const namesTool = ({ value }: Definition): boolean => value === CMAKE || value === CTEST;
    let isFolded = namesTool;
    let script = this.compileFile(path, definitions, isFolded);
    if (script instanceof Unsupported) {
      isFolded = ({ value }) => value !== undefined;
      script = this.compileFile(path, definitions, isFolded);
    }
    if (script instanceof Unsupported) throw script;
    if (script.readsArguments && args.includes("-D")) unsupported("CMAKE_ARGV together with a lone -D");
    const passed = definitions.filter((definition) => !isFolded(definition)).map(({ word }) => word);
    const program = this.store(basename(path).replace(/\.cmake$/, ""), showText(path), script);
    return [...program, ...(script.readsArguments ? args : passed)];
  }

  /** No words for code that does nothing. */
  translateInstallCode(code: Text, outOfReach: Iterable<Bytes>): { words: Word[]; variables: readonly Bytes[] } {
    const source = this.sources.parse("install(CODE)", code);
    const script = this.compile({
      path: `${BUILD}/cmake_install.cmake`,
      source,
      definitions: INSTALL_VARIABLES,
      outOfReach,
    });
    return {
      words: script.body ? this.store("install", "the project's install code", script) : [],
      variables: script.variables,
    };
  }

  private compileFile(
    path: Text,
    definitions: readonly Definition[],
    isFolded: (definition: Definition) => boolean,
  ): CompiledScript | Unsupported {
    const values = new Map(definitions.map((each) => [each.name, isFolded(each) ? each.value : undefined]));
    if (this.inProgress.has(path)) unsupported("a script that runs itself");
    return getOrCreate(this.compiled, JSON.stringify([path, ...values]), () => {
      this.inProgress.add(path);
      try {
        return this.compile({ path, source: this.sources.file(path), definitions: values });
      } catch (error) {
        if (error instanceof Unsupported) return error;
        throw error;
      } finally {
        this.inProgress.delete(path);
      }
    });
  }

  private compile(request: ScriptRequest): CompiledScript {
    const { translator, sources } = this;
    return compileScript(request, { translator, sources, cmakeVersion: this.context.cmakeVersion });
  }

  /** Gives the words that run it. */
  private store(stem: Bytes, origin: Bytes, { body, holes }: CompiledScript): Word[] {
    const head = [
      "#!/bin/sh",
      `# Converted from ${origin.replace("<source>/", "").replaceAll("\n", " ")} by cmake2make. This file is yours to edit.`,
      `. "$(dirname -- "$0")/${this.libraryName}"`,
      'start "$@"',
    ];
    return ["sh", this.translator.support.addScript(stem, `${head.join("\n")}\n\n${body}`), ...holes];
  }
}

function readDefinitions(args: readonly Word[]): Definition[] {
  const definitions: Definition[] = [];
  for (let at = 0; at < args.length; at++) {
    let word = args[at] ?? "";
    if (word === "-D") {
      const next = args[++at] ?? "";
      word = typeof next === "string" ? `-D${next}` : { shell: `-D${next.shell}` };
    }
    if (IGNORED_OPTION.test(textOf(word))) continue;
    const [, name, value = ""] = /^(?:\$\(items )?["']?-D["']?([\w./+-]+)(?::\w*)?=(.*)$/s.exec(textOf(word)) ?? [];
    if (name === undefined) return unsupported(`cmake ${showText(textOf(word))}`);
    const trimmed = value.replace(/(?<=.)[ \t\r]+$/s, "").replace(/^'(.*)'$/s, "$1");
    definitions.push({ name, word, value: typeof word === "string" ? trimmed : undefined });
  }
  return definitions;
}
