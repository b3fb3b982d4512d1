// What the user is told about the edits.
import { REWRITE_RULES } from "../../backends/cmake/rule-ids.js";
import { identityOf, type Repair } from "../../repair/findings.js";
import { groupBy, uniqueBy } from "../../support/collections.js";
import type { Diagnostic } from "../../support/diagnostics.js";
import { count } from "../../support/wording.js";
import type { Evaluated, Rewriter } from "./rewriter.js";

export function asRepaired({ id, severity, message, origin, range, notes = [] }: Diagnostic): Diagnostic {
  return { id, severity, message, origin, range, notes: [...notes, "the edit repairs this"] };
}

/** The faults, at the lines of the first evaluation where it had them, since those are the lines the user knows. */
export function describeFaults(
  start: Evaluated,
  { current, made }: Rewriter,
): { repaired: Diagnostic[]; left: Diagnostic[] } {
  const first = start.project.evaluation.repaired;
  const last = current.project.evaluation.repaired;
  const remaining = new Set(last.repairs.map(identityOf));
  const isNew = ({ id }: Repair): boolean => !first.repairs.some((known) => known.id === id);
  const uncovered = made.flatMap(({ rewrite }) => rewrite.repairs ?? []).filter(isNew);
  const all = uniqueBy([...first.repairs, ...uncovered, ...last.repairs], identityOf);
  return {
    repaired: all.filter((repair) => !remaining.has(identityOf(repair))).map(asRepaired),
    left: [
      ...all.filter((repair) => remaining.has(identityOf(repair))).map((repair) => ({ ...repair, help: undefined })),
      ...last.doubts.map((doubt) => first.doubts.find(({ message }) => message === doubt.message) ?? doubt),
    ],
  };
}

/** One for each edit that mends no fault. */
export function describeModernisations({ made }: Rewriter): Diagnostic[] {
  return made
    .filter(({ rewrite }) => !rewrite.repairs?.length)
    .map(({ rule, rewrite }) => ({ id: rule, severity: "note", message: REWRITE_RULES[rule], origin: rewrite.origin }));
}

/** One for each rule, which is enough for a terminal. */
export function summarise(modernisations: readonly Diagnostic[]): Diagnostic[] {
  return [...groupBy(modernisations, ({ id }) => id)].map(([id, own]) => {
    return { id, severity: "note", message: `${own[0]?.message}: done in ${count(own.length, "place")}` };
  });
}

export function describeLeftOut({ leftOut }: Rewriter): Diagnostic[] {
  return [...leftOut.values()].flat().map(({ rule, rewrite, obstacle }) => ({
    id: "rewrite-left-out",
    severity: "note",
    message: `${rule} is left out here: ${obstacle}`,
    origin: rewrite.origin,
  }));
}
