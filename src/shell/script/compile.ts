// A CMake script as a script of sh.
import { CMAKE, CTEST, setting, showText, type Text } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import type { Block, Statement } from "../../syntax/blocks.js";
import { Unsupported, unsupported } from "../unsupported.js";
import { expandArguments } from "./arguments.js";
import { call, compileBlock, compileSource, define } from "./callables.js";
import { printCode } from "./code.js";
import { COMMANDS } from "./commands/index.js";
import { compileForeach, compileIf, compileWhile } from "./control-flow.js";
import { SET, UNKNOWN } from "./knowledge.js";
import { type Hindsight, INITIAL_VALUES, Script, type Surroundings } from "./script.js";
import type { Source } from "./sources.js";
import { shellName } from "./values.js";

export interface ScriptRequest {
  readonly path: Text;
  readonly source: Source;
  /** Variables given with -D. One without a value gets it from the command line when the script runs. */
  readonly definitions: ReadonlyMap<Bytes, Text | undefined>;
  /** Variables that must not be read before the script has set them. */
  readonly outOfReach?: Iterable<Bytes>;
}

export interface CompiledScript {
  /** Without the lines that load the library. Empty if the script does nothing. */
  readonly body: string;
  /** The arguments that give it the paths and tools it uses. */
  readonly holes: readonly Text[];
  /** Whether it looks at cmake's whole command line. */
  readonly readsArguments: boolean;
  /** The variables that it may leave set. */
  readonly variables: readonly Bytes[];
}

const BLOCKS: Readonly<Record<string, (script: Script, block: Block) => void>> = {
  if: compileIf,
  foreach: compileForeach,
  while: compileWhile,
  function: define,
  macro: define,
  block: compileBlock,
};

/** The machine that builds need not be the one that converts. */
const HOST_FACTS: Readonly<Record<string, string>> = {
  CMAKE_HOST_SYSTEM_NAME: "v_CMAKE_HOST_SYSTEM_NAME=$(uname -s)",
  ...Object.fromEntries(
    [
      ["APPLE", "Darwin"],
      ["CMAKE_HOST_APPLE", "Darwin"],
      ["LINUX", "Linux"],
      ["CMAKE_HOST_LINUX", "Linux"],
    ].map(([name, system]) => [name, `[ "$(uname -s)" != ${system} ] || v_${name}=1`]),
  ),
};

export function compileScript(request: ScriptRequest, surroundings: Omit<Surroundings, "compile">): CompiledScript {
  const hindsight: Hindsight = { entries: new Map(), readsGroups: request.source.text.includes("CMAKE_MATCH") };
  for (;;) {
    const script = new Script(request.path, { ...surroundings, compile: compileStatements }, hindsight);
    prepare(script, request);
    compileSource(script, request.source);
    if (!script.isStale) return finish(script);
  }
}

function prepare(script: Script, { definitions, outOfReach = [] }: ScriptRequest): void {
  const initial = (name: string, text: string): void => {
    if (!definitions.has(name)) script.code.push({ stores: shellName(name), text, onlyIfNamed: true });
  };
  for (const [name, text] of Object.entries(HOST_FACTS)) {
    initial(name, text);
    script.change(name, UNKNOWN);
  }
  for (const [name, value] of Object.entries(INITIAL_VALUES)) {
    initial(name, `${shellName(name)}=${script.spell.assigned(value)}`);
    script.change(name, value);
  }
  for (const [name, value] of definitions) {
    if (value === undefined) script.change(name, SET);
    else script.assign(name, value);
    script.cache.set(name, value);
  }
  for (const name of outOfReach) script.outOfReach.add(name);
}

function finish(script: Script): CompiledScript {
  const code = [...[...script.prologue.values()].flat(), { comment: "" }, ...script.code];
  const text = printCode(code);
  const holes = [...script.spell.holes].filter(([name]) => new RegExp(`\\$\\{?${name}\\b`).test(text));
  const tool = holes.find(([, hole]) => hole === CMAKE || hole === CTEST || hole === setting("CPACK"));
  if (tool) unsupported(`passing on ${showText(tool[1])} in a variable or an argument`);
  return {
    body: text && `${text}\n${text.includes("_failed=1") ? 'exit "${_failed:-0}"' : "exit 0"}\n`,
    holes: holes.map(([name, hole]) => `${name}=${hole}`).sort(),
    readsArguments: script.prologue.has("arguments"),
    variables: script.known?.names() ?? [],
  };
}

function compileStatements(script: Script, statements: readonly Statement[]): void {
  for (const statement of statements) {
    if (!script.known) return;
    const head = statement.kind === "command" ? statement : statement.clauses[0].head;
    if (!script.place.substitutions) {
      script.code.push(...script.surroundings.sources.commentsAbove(head).map((comment) => ({ comment })));
    }
    script.startStatement();
    try {
      const { length } = script.code;
      compileStatement(script, statement);
      // Like an assignment that nothing reads, this takes the comments above it along.
      if (script.code.length === length) script.code.push({ stores: "", text: "", onlyIfNamed: true });
    } catch (error) {
      if (error instanceof Unsupported) error.range ??= head.range;
      throw error;
    }
  }
}

function compileStatement(script: Script, statement: Statement): void {
  const name = statement.name.toLowerCase();
  if (statement.kind === "block") return (BLOCKS[name] ?? unsupported(`${name}()`))(script, statement);
  const callable = script.callables.get(name);
  if (callable) return call(script, name, callable, expandArguments(script, statement));
  const handler = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  return handler ? handler(script, expandArguments(script, statement)) : unsupported(`${name}()`);
}
