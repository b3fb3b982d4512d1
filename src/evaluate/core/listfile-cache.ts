import type { Bytes } from "../../support/bytes.js";
import { fail } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { nestBlocks, type Statement } from "../../syntax/blocks.js";
import { parseListfile } from "../../syntax/parse-listfile.js";
import type { Listfile } from "../../syntax/tree.js";

/** Parses each file once, however often a project is evaluated, unless its bytes change. */
export class ListfileCache {
  private readonly entries = new Map<Bytes, { listfile: Listfile; statements: Statement[] }>();

  load(host: Host, path: Bytes): readonly Statement[] {
    const text = host.readFile(path) ?? fail("missing-file", `cannot read ${path}`);
    let entry = this.entries.get(path);
    if (entry?.listfile.source.text !== text) {
      const listfile = parseListfile({ path, text });
      entry = { listfile, statements: nestBlocks(listfile) };
      this.entries.set(path, entry);
    }
    return entry.statements;
  }

  /** Every file that was loaded. */
  listfiles(): Listfile[] {
    return [...this.entries.values()].map((entry) => entry.listfile);
  }
}
