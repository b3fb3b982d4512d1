// What is already in the place where a Makefile goes.
import type { Bytes } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { basename, dirname } from "../../support/paths.js";
import type { ChangeSet } from "../changes/change-set.js";
import { recordedLine } from "./recorded-options.js";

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

/** Converting again without the first time's options is an easy slip, and looks to --check like a stale Makefile. */
export function noteOtherOptions(changes: ChangeSet, makefile: Bytes, diagnostics: Diagnostics): void {
  const { before, after } = changes.find(({ path }) => path === makefile) ?? {};
  const earlier = recordedLine(before?.content ?? "");
  if (earlier === "" || recordedLine(after?.content ?? "") !== "") return;
  diagnostics.note({
    id: "other-options",
    message: `${basename(makefile)} was converted with options, and this time none were given`,
    help: `to keep them: cmake2make ${earlier}`,
  });
}
