import { printable } from "../paint.js";

/** HTML that is already safe. Every other value that meets the `markup` tag is text. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = string | number | Markup | readonly Content[];

export function markup(pieces: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(pieces.reduce((done, piece, at) => done + spell(values[at - 1] ?? "") + piece));
}

function spell(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === "object") return content.map(spell).join("");
  return printable(String(content)).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
