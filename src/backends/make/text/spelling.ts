// All escaping: how Text becomes make source that make, and then the shell, read back as the same bytes.
import type { CommandLine, Word } from "../../../ir/commands.js";
import {
  fillHoles,
  partsOf,
  replaceObjects,
  type Root,
  showText,
  SOURCE,
  SUPPORT,
  type Text,
  type TextPart,
} from "../../../ir/text.js";
import { readMarkedFlag } from "../../../support/answer-marks.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { shellQuote } from "../../../support/shell-words.js";
import { call, use } from "./syntax.js";

export const SUPPORT_FOLDER = "make-support";

type Hole = Exclude<TextPart, { kind: "literal" }>;

/** These hold a root as one quoted shell word. */
const ABSOLUTE_ROOTS: Readonly<Record<Root, string>> = {
  source: use("ABS_SOURCE"),
  build: use("ABS_BUILD"),
  prefix: use("ABS_PREFIX"),
  support: use("ABS_SUPPORT"),
};

/** What make's functions and an unquoted shell word both leave alone. */
const PLAIN_PATH = /^[\w@+./\x80-\xff-]*$/;
const RELATIVE_ROOTS = new RegExp(`(${SOURCE}|${SUPPORT})(/*)`, "g");
const INEXPRESSIBLE = /[;*?\\\t\n\r\0]|\)$| $/;

/** Bytes that make passes on unchanged, in an assignment or a recipe. They must hold no newline. */
export function escapeForMake(bytes: Bytes): string {
  return bytes.replace(/[$#]/g, (char) => (char === "$" ? "$$" : use("hash")));
}

/** Bytes as one shell word. A newline would end make's line, so the shell gets it from the environment. */
export function literalWord(bytes: Bytes): string {
  if (!bytes.includes("\n")) return escapeForMake(shellQuote(bytes));
  return bytes
    .split("\n")
    .map((piece) => piece && literalWord(piece))
    .join(use("shell_newline"));
}

/** make source as one argument of a make function: its own commas and parentheses must not end the argument. */
export function asArgument(text: string): string {
  const open: ("reference" | "literal")[] = [];
  return text.replace(/\$\$|\$\(|[(),]/g, (token) => {
    if (token === "$(") open.push("reference");
    else if (open.length === 0) return { ",": use("comma"), "(": use("open"), ")": use("close") }[token] ?? token;
    else if (token === "(") open.push("literal");
    else if (token === ")") open.pop();
    return token;
  });
}

export class Spelling {
  constructor(
    /** The way from the Makefile's folder to the source root; empty when they are the same. */
    readonly sourceFolder: Bytes,
    /** The settings that never hold more than one word that needs no quotes. */
    private readonly plainSettings: ReadonlySet<string>,
    private readonly goalOf: (target: Bytes) => string,
    private readonly objectPath: (target: Bytes, source: Text) => Text,
  ) {}

  /** One shell word, with absolute paths: what the program would have received under CMake, in any folder. */
  readonly argument = (text: Text): string => this.shellWord(text, (root) => ABSOLUTE_ROOTS[root]);

  /** One shell word for a command that runs in the Makefile's folder: paths are relative where they can be. */
  readonly file = (text: Text): string => {
    const spelled = this.shellWord(this.fromMakefile(text), (root) =>
      root === "build" ? use("B") : ABSOLUTE_ROOTS[root],
    );
    return /^'?-/.test(spelled) && !text.startsWith("-") ? `./${spelled}` : spelled;
  };

  readonly word = (word: Word): string =>
    typeof word === "string" ? this.argument(word) : this.shellSource(word.shell);

  /** The words of a command line. A first word that the shell would take for its own syntax is quoted. */
  commandWords(line: CommandLine): string[] {
    return line.map((word, index) =>
      index === 0 && typeof word === "string" && /^\w+=[\w./-]*$|^[@+-][\w./-]*$/.test(word)
        ? `'${word}'`
        : this.word(word),
    );
  }

  /** Text that is shell syntax already. */
  shellSource(text: Text): string {
    const pieces = partsOf(this.withObjects(text)).map((part) => {
      if (part.kind === "literal") return escapeForMake(part.bytes).replaceAll("\n", " ");
      return part.kind === "root" ? ABSOLUTE_ROOTS[part.root] : this.settingName(part);
    });
    // A final backslash would join make's next line to this one.
    return pieces.join("").replace(/\\$/, "\\$()");
  }

  /** Text that is make syntax already. */
  makeSource(text: Text): string {
    const roots = {
      source: "$(abspath " + (escapeForMake(this.sourceFolder) || ".") + ")",
      build: "$(abspath $(B))",
      prefix: use("PREFIX"),
      support: SUPPORT_FOLDER,
    };
    return fillHoles(this.withObjects(text).replaceAll("#", use("hash")), (hole) =>
      hole.kind === "root" ? roots[hole.root] : this.settingName(hole),
    );
  }

  /** A path to the right of a rule's colon. */
  readonly prerequisite = (path: Text): string => {
    const pieces = partsOf(this.fromMakefile(path)).map((part) => {
      if (part.kind !== "literal") return this.pathVariable(part);
      if (INEXPRESSIBLE.test(part.bytes)) this.refuse(path);
      return escapeForMake(part.bytes).replace(/[ :|]/g, "\\$&").replaceAll("=", use("equals"));
    });
    return pieces.join("");
  };

  /** A path to the left of a rule's colon, where % would make a pattern and | means nothing. */
  readonly target = (path: Text): string => this.prerequisite(path).replaceAll("%", "\\%").replaceAll("\\|", "|");

  /** An absolute path as the value of a setting, which is plain text and no shell word. */
  value(path: Text): string {
    const pieces = partsOf(path).map((part) => {
      if (part.kind === "literal") return escapeForMake(part.bytes);
      if (part.kind !== "root" || part.root === "prefix") return this.pathVariable(part);
      return `$(abspath ${part.root === "build" ? use("BUILD_DIR") : this.prerequisite(SOURCE)})`;
    });
    return pieces.join("");
  }

  /** A path inside $(wildcard), with ? for each character that would end the call or the word. */
  glob(path: Text): string {
    const pieces = partsOf(this.fromMakefile(path)).map((part) =>
      part.kind === "literal" ? part.bytes.replace(/[^\w@+./\x80-\xff-]/g, "?") : this.pathVariable(part),
    );
    return pieces.join("");
  }

  /** Whether the path reads the same in a rule, in a make function and in an unquoted shell word. */
  readonly isPlain = (path: Text): boolean => {
    const relative = this.fromMakefile(path);
    return !relative.startsWith("-") && PLAIN_PATH.test(fillHoles(relative, () => ""));
  };

  /** With the source and support roots as relative paths, and object files where they lie. */
  fromMakefile(text: Text): Text {
    return this.withObjects(text).replace(RELATIVE_ROOTS, (_, hole: Text, slash: string) => {
      const folder = hole === SUPPORT ? SUPPORT_FOLDER : this.sourceFolder;
      return folder === "" ? (slash ? "" : ".") : folder + slash;
    });
  }

  private withObjects(text: Text): Text {
    return replaceObjects(text, this.objectPath);
  }

  private shellWord(text: Text, spellRoot: (root: Root) => string): string {
    const marked = readMarkedFlag(text);
    if (marked) return call("if_yes", marked.check, asArgument(this.shellWord(marked.flag, spellRoot)));
    const parts = partsOf(this.withObjects(text));
    const pieces = parts.map((part) => {
      if (part.kind === "literal") return literalWord(part.bytes);
      if (part.kind === "root") return spellRoot(part.root);
      // Alone, a setting is a list of words. Inside a longer argument it is text.
      const value = this.settingName(part);
      return parts.length === 1 || (part.kind === "setting" && this.plainSettings.has(part.name))
        ? value
        : call("quote", value);
    });
    return pieces.join("") || "''";
  }

  private settingName(hole: Hole): string {
    if (hole.kind !== "setting") return "";
    if (hole.name === "MAKE") return use("submake");
    if (hole.name === "MAKEFILE") return "$(firstword $(MAKEFILE_LIST))";
    return hole.name.startsWith("goal:") ? this.goalOf(hole.name.slice("goal:".length)) : use(hole.name);
  }

  private pathVariable(hole: Hole): string {
    if (hole.kind !== "root") return this.settingName(hole);
    return hole.root === "build" ? use("B") : use("PREFIX");
  }

  private refuse(path: Text): never {
    return fail("inexpressible-path", `make cannot name the file ${showText(path)}`, {
      notes: ["make has no way to write ; * ? \\ a tab or a newline in a file name, nor a final ) or space"],
      help: "rename the file or its folder",
    });
  }
}
