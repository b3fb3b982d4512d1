// Text that the project computed, and that is too long for the Makefile, is kept in make-support/files/.
import type { FileContent, GeneratedFile } from "../../../ir/files.js";
import { fillHoles, hasHoles, replaceHoles, showText, SUPPORT, type Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import type { Lowering } from "../lowering.js";
import { type StoredText, use } from "../text/syntax.js";

const LONGEST_INLINE_TEXT = 100;

/** A template in make-support/ whose placeholders stand for holes. */
export interface StoredTemplate {
  readonly kind: "stored";
  readonly template: Text;
  /** NAME=value, as shell words. */
  readonly values: readonly string[];
  /** Set when the template is written only after the configurations have been merged. */
  readonly merged?: StoredText;
}

export type StoredFile = Omit<GeneratedFile, "content"> & { readonly content: FileContent | StoredTemplate };

export function storeText(lowering: Lowering, file: GeneratedFile): StoredFile {
  const { content, path } = file;
  if (content.kind !== "text") return file;
  const name = storedName(path);
  if (lowering.options.keepsOptions && content.text !== "") {
    const { text, values } = withPlaceholders(lowering, content.text);
    const variable = lowering.names.claim(name.slice("files/".length), "_PARTS");
    const merged: StoredText = {
      kind: "stored",
      variable,
      name: `${name}.in`,
      text: text.slice(0, -1),
      conditions: [],
    };
    return {
      ...file,
      content: { kind: "stored", template: `${SUPPORT}/${merged.name}`, values: [...values, use(variable)], merged },
    };
  }
  if (content.text.length <= LONGEST_INLINE_TEXT && !/[\0\r]/.test(content.text)) return file;
  if (hasHoles(content.text)) return { ...file, content: storeTemplate(lowering, `${name}.in`, content.text) };
  return { ...file, content: { kind: "copy", from: lowering.support.add({ name, content: content.text }) } };
}

export function storeTemplate(lowering: Lowering, name: Bytes, original: Text): StoredTemplate {
  const { text, values } = withPlaceholders(lowering, original);
  return { kind: "stored", template: lowering.support.add({ name, content: text }), values };
}

function withPlaceholders({ spell }: Lowering, original: Text): { text: Bytes; values: string[] } {
  const values = new Set<string>();
  const text = replaceHoles(original, (hole) => {
    const placeholder = `MAKE_${showText(hole).replace(/\W+/g, "_").replace(/^_|_$/g, "").toUpperCase()}`;
    values.add(spell.argument(`${placeholder}=${hole}`));
    return `@${placeholder}@`;
  });
  // awk cannot tell whether a file ends in a line end, so the template always has one more than the text.
  return { text: `${text}\n`, values: [...values].sort() };
}

/** The file's path below its root, so that a pattern rule can lead from the one to the other. None is hidden. */
export function storedName(path: Text): Bytes {
  const parts = fillHoles(path, (hole) => (hole.kind === "setting" ? hole.name : "")).split("/");
  return [
    "files",
    ...parts.filter((part) => part !== "" && part !== "..").map((part) => part.replace(/[^\w.+-]+|^\./g, "_")),
  ].join("/");
}
