import type { Lowering } from "../lowering.js";
import type { Section } from "../syntax.js";

export function lowerTests({ graph, diagnostics }: Lowering): Section[] {
  if (graph.tests.length > 0) diagnostics.warn({ id: "unsupported", message: "the Makefile lacks tests" });
  return [];
}
