import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { LIMITS } from "../../support/limits.js";
import { nestBlocks, type Statement } from "../../syntax/blocks.js";
import { parseListfile } from "../../syntax/parse-listfile.js";
import type { Listfile } from "../../syntax/tree.js";

interface Entry {
  readonly listfile: Listfile;
  readonly statements: readonly Statement[];
}

/** Parses each file once, however often a project is evaluated, unless its bytes change. */
export class ListfileCache {
  private readonly entries = new Map<Bytes, Entry>();

  load(host: Host, path: Bytes): readonly Statement[] {
    return this.entry(host, path).statements;
  }

  parse(host: Host, path: Bytes): Listfile {
    return this.entry(host, path).listfile;
  }

  /** Every file that was loaded. */
  listfiles(): Listfile[] {
    return [...this.entries.values()].map((entry) => entry.listfile);
  }

  private entry(host: Host, path: Bytes): Entry {
    const text = host.readFile(path, LIMITS.listfileBytes + 1) ?? fail("missing-file", `cannot read ${path}`);
    let entry = this.entries.get(path);
    if (entry?.listfile.source.text !== text) {
      const listfile = parseListfile({ path, text });
      entry = { listfile, statements: nestBlocks(listfile) };
      this.entries.set(path, entry);
    }
    return entry;
  }
}
