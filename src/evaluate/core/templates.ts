// The substitutions of configure_file(), file(CONFIGURE) and string(CONFIGURE).
import type { Bytes } from "../../support/bytes.js";
import { ProjectError } from "../../support/diagnostics.js";
import { checkValueSize } from "../../support/limits.js";
import { lineText } from "../../support/source.js";
import { isOff } from "../../support/values.js";
import { parseReferences, type Piece } from "../../syntax/references.js";
import { lookUp } from "./expansion.js";
import type { Interpreter } from "./interpreter.js";

export interface TemplateOptions {
  readonly atOnly?: boolean;
  readonly escapeQuotes?: boolean;
  /** Receives each name that the template refers to, with its value. */
  readonly values?: Map<Bytes, Bytes | undefined>;
}

const CMAKEDEFINE = /#([ \t]*)cmakedefine[ \t]+(\w*)/;
const CMAKEDEFINE01 = /#([ \t]*)cmakedefine01[ \t]+(\w*)/;

export function configureText(cmake: Interpreter, template: Bytes, options: TemplateOptions = {}): Bytes {
  const valueOf = (from: "" | "ENV" | "CACHE", name: Bytes): Bytes | undefined => {
    const value = lookUp(cmake, from, name);
    options.values?.set(from ? `${from}{${name}}` : name, value);
    return value;
  };
  const expand = (pieces: readonly Piece[]): Bytes => {
    let text = "";
    for (const piece of pieces) {
      if (typeof piece === "string") text += piece;
      else {
        const value = valueOf(piece.from, expand(piece.name)) ?? "";
        text += options.escapeQuotes ? value.replaceAll('"', '\\"') : value;
        checkValueSize(text.length);
      }
    }
    return text;
  };
  const defined = template.includes("cmakedefine")
    ? template
        .split("\n")
        .map((line) => resolveDefine(line, (name) => !isOff(valueOf("", name))))
        .join("\n")
    : template;
  return expand(parseReferences(defined, options.atOnly ? "at-only" : "template"));
}

/** Configures a file's lines, which come back without their ends. An error underlines the line, if there is a file. */
export function configureLines(
  cmake: Interpreter,
  { path, text }: { path?: Bytes; text: Bytes },
  options: TemplateOptions,
): Bytes[] {
  const lines = text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  let start = 0;
  try {
    return lines.map((line) => {
      const bare = line.endsWith("\r") ? line.slice(0, -1) : line;
      const configured = /[@$]|cmakedefine/.test(bare) ? configureText(cmake, bare, options) : bare;
      start += line.length + 1;
      return configured;
    });
  } catch (error) {
    if (!(error instanceof ProjectError) || path === undefined) throw error;
    const file = { path, text };
    const range = { file, start, end: start + lineText(file, start).length };
    throw new ProjectError({ ...error.problem, range, help: "with @ONLY, ${...} in a template is left as it is" });
  }
}

function resolveDefine(line: Bytes, isSet: (name: Bytes) => boolean): Bytes {
  const [, indent, name] = CMAKEDEFINE.exec(line) ?? [];
  if (name !== undefined) {
    return isSet(name) ? line.replaceAll(`#${indent}cmakedefine`, `#${indent}define`) : `/* #undef ${name} */`;
  }
  const [, indent01, name01] = CMAKEDEFINE01.exec(line) ?? [];
  if (name01 === undefined) return line;
  return `${line.replaceAll(`#${indent01}cmakedefine01`, `#${indent01}define`)} ${isSet(name01) ? 1 : 0}`;
}
