// Reads scripts as they will be when the build runs them.
import type { BuildGraph } from "../../ir/graph.js";
import { setting, showText, type Text } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate } from "../../support/collections.js";
import { ProjectError } from "../../support/diagnostics.js";
import { nestBlocks, type Statement } from "../../syntax/blocks.js";
import { parseListfile } from "../../syntax/parse-listfile.js";
import { type CommandNode, type Listfile, textOf } from "../../syntax/tree.js";
import type { ShellContext } from "../context.js";
import { unsupported } from "../unsupported.js";

export interface Source {
  readonly text: Bytes;
  readonly statements: readonly Statement[];
}

export class Sources {
  private readonly parsed = new Map<Text, Source>();
  private readonly comments = new WeakMap<CommandNode, string[]>();
  private readonly programs = new Map<Bytes, Text>();
  private readonly madeByBuild: ReadonlySet<Text>;

  constructor(
    private readonly graph: BuildGraph,
    private readonly context: ShellContext,
  ) {
    const recipes = [...graph.commands, ...graph.targets.flatMap((target) => target.recipe ?? [])];
    const outputs = graph.commands.flatMap((command) => command.outputs);
    for (const { name, kind, value, found } of graph.settings) {
      const path = found?.join();
      if (kind === "tool" && path !== undefined && value.join() === path) this.programs.set(path, setting(name));
    }
    this.madeByBuild = new Set([...outputs, ...recipes.flatMap((recipe) => recipe.byproducts)]);
  }

  /** The files that were asked for. */
  paths(): Text[] {
    return [...this.parsed.keys()];
  }

  /** Turns the paths of this machine into holes, those of the programs that the project found too. */
  lift(bytes: Bytes): Text {
    return this.programs.get(bytes) ?? this.context.anchors.lift(bytes);
  }

  file(path: Text): Source {
    return getOrCreate(this.parsed, path, () => {
      const content = this.graph.files.find((file) => file.path === path)?.content;
      if (this.madeByBuild.has(path)) unsupported(`${showText(path)}, which the build itself writes`);
      if (content?.kind === "configured" && content.values.some((value) => value.probe !== undefined)) {
        unsupported(`${showText(path)}, which holds the answer of a check`);
      }
      const location = this.context.anchors.locate(path);
      const text = this.context.host.readFile(location) ?? unsupported(`${showText(path)}, which is not there yet`);
      return this.parse(location, text);
    });
  }

  /** `text` may have holes. */
  parse(path: Bytes, text: Text): Source {
    try {
      const listfile = parseListfile({ path, text });
      this.gatherComments(listfile);
      return { text, statements: nestBlocks(listfile) };
    } catch (error) {
      if (!(error instanceof ProjectError)) throw error;
      return unsupported(`a script with a syntax error (${error.problem.message})`);
    }
  }

  /** The whole-line comments and blank lines above a command. */
  commentsAbove(command: CommandNode): readonly string[] {
    return this.comments.get(command) ?? [];
  }

  private gatherComments({ source, elements }: Listfile): void {
    let lines: string[] = [];
    let end = 0;
    for (const element of elements) {
      const gap = source.text.slice(end, element.range.start);
      if (/\n[ \t\r]*\n/.test(gap)) lines.push("");
      if (element.kind === "command") {
        // A blank line keeps a notice from vanishing with the command below it.
        this.comments.set(element, lines.some((line) => /copyright/i.test(line)) ? [...lines, ""] : lines);
        lines = [];
      } else if (element.style === "line" && (end === 0 || gap.includes("\n"))) {
        lines.push(showText(this.lift(textOf(element))));
      }
      end = element.range.end;
    }
  }
}
