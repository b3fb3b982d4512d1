import type { SupportFile } from "../../ir/files.js";
import { SUPPORT, type Text } from "../../ir/text.js";
import { type Bytes, compareBytes } from "../../support/bytes.js";

/** The files of make-support/, gathered over all configurations. */
export class SupportFolder {
  /** The names that had to be numbered, each with its number as it stands in the name. */
  private readonly numbered = new Map<Bytes, string>();
  private readonly files = new Map<Bytes, SupportFile>();

  /** Gives the file's path. When another configuration has other bytes under that name, it gets a number. */
  add(file: SupportFile): Text {
    for (let count = 1; ; count++) {
      const name = count === 1 ? file.name : file.name.replace(/(\.[^./]*)?$/, `-${count}$&`);
      const existing = this.files.get(name);
      if (existing && existing.content !== file.content) continue;
      if (count > 1) this.numbered.set(name, `-${count}`);
      this.files.set(name, { ...file, name });
      return `${SUPPORT}/${name}`;
    }
  }

  /** Without the second and later versions of a file that only a refused configuration had. */
  usedBy(makefile: string): SupportFile[] {
    const isUsed = ({ name }: SupportFile): boolean =>
      !this.numbered.has(name) || makefile.includes(this.numbered.get(name) ?? "");
    return [...this.files.values()].filter(isUsed).sort((a, b) => compareBytes(a.name, b.name));
  }
}
