import type { SupportFile } from "../ir/files.js";
import { SUPPORT, type Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import regexProgram from "./runtime/regex.awk?raw";
import checksumScript from "./tools/checksum.sh?raw";
import compareScript from "./tools/compare.sh?raw";
import copyScript from "./tools/copy.sh?raw";

const HELPERS = {
  "checksum.sh": checksumScript,
  "compare.sh": compareScript,
  "copy.sh": copyScript,
  "regex.awk": regexProgram,
};

/** How a script names a file of its own folder. */
const MENTION = /\$\{?support_dir\}?\/([\w.-]+)/g;

/** The files that translated calls run. Only those that the finished graph still mentions are written. */
export class SupportFiles {
  /** `contents` holds the names that are taken, by other configurations too. */
  constructor(readonly contents: Map<Bytes, Bytes>) {
    for (const [name, content] of Object.entries(HELPERS)) contents.set(name, content);
  }

  helper(name: keyof typeof HELPERS): Text {
    return `${SUPPORT}/${name}`;
  }

  /** Gives the path of a compiled script. Its ending keeps it from the names that helpers have. */
  addScript(stem: Bytes, content: Bytes): Text {
    for (let count = 1; ; count++) {
      const name = `${stem.replace(/[^\w.-]+/g, "_")}${count === 1 ? "" : `-${count}`}.cmake.sh`;
      if ((this.contents.get(name) ?? content) !== content) continue;
      this.contents.set(name, content);
      return `${SUPPORT}/${name}`;
    }
  }

  /** The named files, and those that they mention in turn. */
  reachableFrom(names: Iterable<Bytes>): SupportFile[] {
    const reached = new Set(names);
    return Array.from(reached.values(), (name) => {
      const content = this.contents.get(name);
      for (const [, mentioned = ""] of content?.matchAll(MENTION) ?? []) reached.add(mentioned);
      return content === undefined ? [] : [{ name, content }];
    }).flat();
  }
}
