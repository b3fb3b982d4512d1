// Decides which checks make repeats, which of them it may answer anew, and which answers it must insist on.
import type { GeneratedFile } from "../../ir/files.js";
import type { Setting } from "../../ir/graph.js";
import type { FactProbe, Probe } from "../../ir/probes.js";
import { type Check, CHECKS, TOOLCHAIN_FACTS } from "../../model/probes.js";
import type { Bytes } from "../../support/bytes.js";
import { groupBy, unique } from "../../support/collections.js";
import type { Origin } from "../../support/source.js";
import type { Resolution } from "../context.js";
import { checkProbe, wordsOf } from "./check-probe.js";
import { withPointerSize } from "./pointer-size.js";

/** The probes, and the same files with the template values that probes give marked. */
export function resolveProbes(
  resolution: Resolution,
  written: readonly GeneratedFile[],
): { probes: Probe[]; files: GeneratedFile[]; settings: Setting[] } {
  const { files, settings } = withPointerSize(resolution, written);
  const filesOf = groupBy(files, (file) => file.origin);
  const isRefilled = (origin: Origin): boolean => filesOf.get(origin)?.every(isFilledByMake) ?? false;
  const used = resolution.model
    .state(CHECKS)
    .filter((check) => check.steers || check.addsFlags || check.templates.size > 0);
  const repeatable = used.filter((check) => isRepeatable(resolution, check));
  const namesakes = groupBy(repeatable, (check) => check.name);
  // Answers reach templates by the variable's name, so a name that was used twice cannot carry them.
  const feeding = new Set(repeatable.filter((check) => namesakes.get(check.name)?.length === 1));
  const probes = repeatable.map((check) => {
    const isLive = feeding.has(check) && !check.steers && [...check.templates.keys()].every(isRefilled);
    return checkProbe(resolution, feeding.has(check) ? check : { ...check, results: [] }, !isLive);
  });
  return {
    probes: [...factProbes(resolution), ...probes],
    files: files.map((file) => withProbes(file, feeding)),
    settings,
  };
}

/** A CMake script is translated while converting, with the answers that it holds then. */
function isFilledByMake({ path, content }: GeneratedFile): boolean {
  return content.kind === "configured" && !path.endsWith(".cmake");
}

function isRepeatable({ diagnostics }: Resolution, { name, readsGenerated, origin }: Check): boolean {
  if (readsGenerated) {
    diagnostics.note({
      id: "frozen-check",
      message: `the check ${name} reads a file that configuring wrote, so make keeps the answer that it got here`,
      origin,
      help: "convert again for a machine on which it may differ",
    });
  }
  return !readsGenerated;
}

function withProbes(file: GeneratedFile, checks: ReadonlySet<Check>): GeneratedFile {
  const { content, origin } = file;
  if (content.kind !== "configured" || !origin) return file;
  const probeOf = new Map<Bytes, Bytes>();
  for (const check of checks)
    for (const variable of check.templates.get(origin) ?? []) probeOf.set(variable, check.name);
  const values = content.values.map((value) =>
    probeOf.has(value.name) ? { ...value, probe: probeOf.get(value.name) } : value,
  );
  return { ...file, content: { ...content, values } };
}

function factProbes(resolution: Resolution): FactProbe[] {
  return unique(resolution.model.state(TOOLCHAIN_FACTS).values()).flatMap((fact): FactProbe[] => {
    const { subject, language, actual, harmless, others, origin } = fact;
    if (!origin) return [];
    const harmful = others.filter((other) => !harmless.includes(other));
    const isShorterNegated = harmful.length <= harmless.length;
    const cases = isShorterNegated ? harmful : [actual, ...harmless];
    const labels = cases.map((alternative) => alternative.label).join(" or ");
    const anyOf = cases.map((alternative) => alternative.condition).join(" || ");
    return [
      {
        kind: "fact",
        name: subject,
        answer: isShorterNegated ? `not ${labels}` : labels,
        isAssumed: true,
        origin,
        language,
        flags: wordsOf(resolution, fact.flags),
        condition: isShorterNegated ? `!(${anyOf})` : anyOf,
      },
    ];
  });
}
