// A flag that depends on a check can reach a file or a command through a generator expression.
import type { BuildGraph } from "../ir/graph.js";
import type { Text } from "../ir/text.js";
import { hasMarks, settleMarks } from "../support/answer-marks.js";
import type { Bytes } from "../support/bytes.js";
import { mapTexts } from "./map-texts.js";

/** Outside a compiler's flags it stands as the recorded answer has it, and its check becomes an assumption. */
export function withoutStrayMarks(graph: BuildGraph): BuildGraph {
  const stray = new Set<Bytes>();
  const isYes = (check: Bytes): boolean => {
    stray.add(check);
    return graph.probes.some(({ name, answer }) => name === check && answer === "yes");
  };
  const settle = (text: Text): Text => (hasMarks(text) ? settleMarks(text, isYes) : text);
  const { files, commands, tests, installs } = graph;
  const settled = mapTexts({ files, commands, tests, installs }, settle);
  const targets = graph.targets.map((target) => {
    const { recipe, beforeLink, afterLink } = target;
    return { ...target, ...mapTexts({ recipe, beforeLink, afterLink }, settle) };
  });
  const probes = graph.probes.map((probe) => (stray.has(probe.name) ? { ...probe, isAssumed: true } : probe));
  return stray.size === 0 ? graph : { ...graph, ...settled, targets, probes };
}
