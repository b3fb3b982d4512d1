import type { SupportFile } from "../../ir/files.js";
import { SUPPORT, type Text } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";

/** The files of make-support/, gathered over all configurations. */
export class SupportFolder {
  private readonly files = new Map<Bytes, SupportFile>();

  /** Gives the file's path. When another configuration has other bytes under that name, it gets a number. */
  add(file: SupportFile): Text {
    for (let count = 1; ; count++) {
      const name = count === 1 ? file.name : file.name.replace(/(\.[^./]*)?$/, `-${count}$&`);
      const existing = this.files.get(name);
      if (existing && existing.content !== file.content) continue;
      this.files.set(name, { ...file, name });
      return `${SUPPORT}/${name}`;
    }
  }

  all(): SupportFile[] {
    return [...this.files.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }
}
