import { type Doc, doc, type Plugin } from "prettier";
import type { CommandSignature } from "../../../support/keywords.js";
import { type FileNode, type Invocation, type Item, type Line, parseForPrinting } from "./nodes.js";
import { printArguments, printTrailing, verbatim } from "./print-arguments.js";

const { hardline, indent } = doc.builders;

const IGNORE_NEXT = /^#\s*prettier-ignore$/;
/** The markers of other CMake formatters are honoured too, since projects already have them. */
const IGNORE_START = /^#\s*(prettier-ignore-start|(cmake-format|gersemi|fmt): off)\b/;
const IGNORE_END = /^#\s*(prettier-ignore-end|(cmake-format|gersemi|fmt): on)\b/;

export type CMakePlugin = Required<Pick<Plugin<FileNode>, "languages" | "parsers" | "printers">>;

/** The Prettier plugin, laying out the given commands by their keywords. */
export function createPlugin(commands: readonly CommandSignature[]): CMakePlugin {
  const signatures = new Map(commands.map((command) => [command.name.toLowerCase(), command]));
  return {
    languages: [
      {
        name: "CMake",
        parsers: ["cmake"],
        extensions: [".cmake"],
        filenames: ["CMakeLists.txt"],
        vscodeLanguageIds: ["cmake"],
      },
    ],
    parsers: {
      cmake: {
        astFormat: "cmake",
        parse: (text, options) => parseForPrinting(text, options.filepath ?? ""),
        locStart: () => 0,
        locEnd: (file) => file.length,
      },
    },
    printers: {
      cmake: {
        print: ({ node }) => (node.lines.length > 0 ? [printLines(node.lines, signatures), hardline] : ""),
        getVisitorKeys: () => [],
      },
    },
  };
}

type Signatures = ReadonlyMap<string, CommandSignature>;

function printLines(lines: readonly Line[], signatures: Signatures, startsIgnored = false): Doc {
  let ignoring = startsIgnored;
  return lines.map((line, at) => {
    const previous = lines[at - 1];
    const endsBlock = previous?.kind === "command" && previous.body !== undefined;
    const gap = !previous ? "" : line.breaksBefore > 1 && !endsBlock ? [hardline, hardline] : hardline;
    if (line.kind === "comment") {
      ignoring = IGNORE_START.test(line.text) || (ignoring && !IGNORE_END.test(line.text));
      return [gap, verbatim(line.text), printTrailing(line.trailing)];
    }
    const isIgnored = ignoring || (previous?.kind === "comment" && IGNORE_NEXT.test(previous.text));
    const command = isIgnored ? verbatim(line.text) : printCommand(line, signatures);
    const body = line.body?.length ? indent([hardline, printLines(line.body, signatures, ignoring)]) : "";
    return [gap, command, printTrailing(line.trailing), body];
  });
}

function printCommand({ name, items, text }: Invocation, signatures: Signatures): Doc {
  const key = name.toLowerCase();
  const printed = items.some(endsInBlank) ? undefined : printArguments(key, signatures.get(key), items);
  return printed === undefined ? verbatim(text) : [name, printed];
}

/** An escaped blank would be trimmed away at the end of a line. */
function endsInBlank(item: Item): boolean {
  return item.kind === "parentheses" ? item.items.some(endsInBlank) : /[ \t]$/.test(item.text);
}
