import type { Bytes } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { basename, dirname } from "../../support/paths.js";

/** The names that make tries before Makefile. */
const PREFERRED = ["GNUmakefile", "makefile"];

export function warnIfShadowed(host: Host, makefile: Bytes, diagnostics: Diagnostics): void {
  const neighbours = basename(makefile) === "Makefile" ? (host.readDirectory(dirname(makefile)) ?? []) : [];
  const name = PREFERRED.find((preferred) => neighbours.includes(preferred));
  if (name === undefined) return;
  diagnostics.warn({
    id: "shadowed-makefile",
    message: `make reads ${name}, which is in the same folder, instead of Makefile`,
    help: `remove ${name}, or run make -f Makefile`,
  });
}
