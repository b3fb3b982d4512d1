import type { Lowering } from "../lowering.js";
import type { Section } from "../syntax.js";

export function lowerInstall({ graph, diagnostics }: Lowering): Section[] {
  if (graph.installs.length > 0) diagnostics.warn({ id: "unsupported", message: "the Makefile lacks install" });
  return [];
}
