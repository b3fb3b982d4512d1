// Custom targets that only call on CMake's own machinery, and have no meaning in a build without it.
import type { Recipe } from "../../ir/commands.js";
import type { Target } from "../../ir/targets.js";
import { CMAKE, CTEST, setting, type Text } from "../../ir/text.js";
import type { Model } from "../../model/model.js";
import type { Bytes } from "../../support/bytes.js";
import type { Problem } from "../../support/diagnostics.js";
import { isOn } from "../../support/values.js";

const CPACK = setting("CPACK");
const TEST_GOALS = ["check", "test"];

export interface Selection {
  readonly kept: Target[];
  readonly dropped: Recipe[];
  readonly reasons: Problem[];
  /** The targets that stand in for what a dropped `check` would have built before running the tests. */
  readonly beforeTests: Bytes[];
}

export function withoutCMakeTargets(targets: readonly Target[]): Selection {
  const reasons = targets.map(reasonToLeaveOut);
  const gone = targets.filter((_, at) => reasons[at]);
  const names = new Set(gone.map(({ name }) => name));
  const standIns = gone.filter((target) => preparesTests(target, targets)).map(preparationOf);
  const staying = (after: readonly Bytes[]): Bytes[] => after.filter((name) => !names.has(name));
  const kept = [...targets.filter(({ name }) => !names.has(name)), ...standIns].map((target) => ({
    ...target,
    after: staying(target.after),
    recipe: target.recipe && { ...target.recipe, after: staying(target.recipe.after) },
  }));
  return {
    kept,
    dropped: gone.flatMap(({ recipe }) => recipe ?? []),
    reasons: reasons.filter((reason) => reason !== undefined),
    beforeTests: standIns.map(({ name }) => name),
  };
}

/** The targets that CMake adds on request, outside the default build, to compile each header by itself. */
export function headerChecks({ targets }: Model): Problem[] {
  return ["INTERFACE", "PRIVATE"].flatMap((kind) => {
    const asking = [...targets.values()].find(
      ({ fileSets, properties }) => fileSets.size > 0 && isOn(properties.get(`VERIFY_${kind}_HEADER_SETS`)),
    );
    const message = `all_verify_${kind.toLowerCase()}_header_sets and its targets, which compile each header alone, are left out`;
    return asking ? { id: "checker-left-out", message, origin: asking.origin } : [];
  });
}

/** Whether the target ran the tests, and first asked for more than the default build gives. */
function preparesTests({ name, after, recipe }: Target, targets: readonly Target[]): boolean {
  if (!TEST_GOALS.includes(name)) return false;
  const inAll = targets.filter((target) => target.inAll);
  const built = new Set(inAll.flatMap((target) => [target.name, target.link?.output]));
  return [...after, ...(recipe?.inputs ?? [])].some((need) => !built.has(need));
}

function preparationOf(check: Target): Target {
  const recipe = check.recipe && { ...check.recipe, lines: [], comment: undefined };
  return { ...check, name: `${check.name}-prerequisites`, recipe };
}

function reasonToLeaveOut({ name, recipe, inAll, origin }: Target): Problem | undefined {
  const lines = (recipe?.lines ?? []).map((line) => line.map((word) => (typeof word === "string" ? word : word.shell)));
  if (inAll || lines.length === 0) return undefined;
  if (/uninstall/i.test(name) && lines.every(uninstalls)) {
    return { id: "replaced-target", message: `the target ${name} is replaced by \`make uninstall\``, origin };
  }
  if (TEST_GOALS.includes(name) && lines.every(([program]) => program === CTEST || program === "ctest")) {
    return {
      id: "replaced-target",
      message: `the target ${name} is replaced by \`make ${name}\`, without ctest`,
      origin,
    };
  }
  if (lines.some(([program]) => program === CPACK || program === "cpack")) {
    const help = "package what `make install DESTDIR=folder` gives";
    return { id: "cpack-target", message: `the target ${name} is left out, because it runs cpack`, origin, help };
  }
  return undefined;
}

function uninstalls(line: readonly Text[]): boolean {
  const runsScript = (line[0] === CMAKE || line[0] === "cmake") && line.includes("-P");
  return runsScript || line.some((word) => word.endsWith("install_manifest.txt"));
}
