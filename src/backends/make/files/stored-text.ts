// Text that the project computed, and that is too long for the Makefile, is kept in make-support/files/.
import type { FileContent, GeneratedFile } from "../../../ir/files.js";
import { fillHoles, hasHoles, replaceHoles, showText, type Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import type { Lowering } from "../lowering.js";

const LONGEST_INLINE_TEXT = 100;

/** A template in make-support/ whose placeholders stand for holes. */
export interface StoredTemplate {
  readonly kind: "stored";
  readonly template: Text;
  /** NAME=value, as shell words. */
  readonly values: readonly string[];
}

export type StoredFile = Omit<GeneratedFile, "content"> & { readonly content: FileContent | StoredTemplate };

export function storeText(lowering: Lowering, file: GeneratedFile): StoredFile {
  const { content, path } = file;
  if (content.kind !== "text" || (content.text.length <= LONGEST_INLINE_TEXT && !/[\0\r]/.test(content.text)))
    return file;
  const name = storedName(path);
  if (hasHoles(content.text)) return { ...file, content: storeTemplate(lowering, `${name}.in`, content.text) };
  return { ...file, content: { kind: "copy", from: lowering.support.add({ name, content: content.text }) } };
}

export function storeTemplate({ spell, support }: Lowering, name: Bytes, text: Text): StoredTemplate {
  const values = new Set<string>();
  const content = replaceHoles(text, (hole) => {
    const placeholder = `MAKE_${showText(hole).replace(/\W+/g, "_").replace(/^_|_$/g, "").toUpperCase()}`;
    values.add(spell.argument(`${placeholder}=${hole}`));
    return `@${placeholder}@`;
  });
  // awk cannot tell whether a file ends in a line end, so the template always has one more than the text.
  return { kind: "stored", template: support.add({ name, content: `${content}\n` }), values: [...values].sort() };
}

/** The file's path below its root, so that a pattern rule can lead from the one to the other. */
export function storedName(path: Text): Bytes {
  const parts = fillHoles(path, (hole) => (hole.kind === "setting" ? hole.name : "")).split("/");
  return [
    "files",
    ...parts.filter((part) => part !== "" && part !== "..").map((part) => part.replace(/[^\w.+-]+/g, "_")),
  ].join("/");
}
