import type { TemplateValue } from "../../../ir/files.js";
import type { Lowering } from "../lowering.js";
import type { Section } from "../syntax.js";

export function lowerProbes({ graph, diagnostics }: Lowering): Section[] {
  if (graph.probes.length > 0) diagnostics.warn({ id: "unsupported", message: "the Makefile lacks probes" });
  return [];
}

export function templateInputs(
  { spell }: Lowering,
  values: readonly TemplateValue[],
): { words: string[]; prerequisites: string[] } {
  return { words: values.map(({ name, value }) => spell.argument(`${name}=${value}`)), prerequisites: [] };
}
