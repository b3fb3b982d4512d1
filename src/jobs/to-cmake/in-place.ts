// --to cmake: edits the project's own listfiles.
import { REWRITE_RULES, type RuleId } from "../../backends/cmake/rule-ids.js";
import type { Bytes } from "../../support/bytes.js";
import { type Diagnostic, type Diagnostics, ProjectError } from "../../support/diagnostics.js";
import { relative } from "../../support/paths.js";
import { planChanges, type WantedFile } from "../changes/change-set.js";
import type { ConvertOptions } from "../convert.js";
import type { Plan } from "../draft.js";
import { absolutePath } from "../options.js";
import type { Workspace } from "../project/workspace.js";
import { withoutMachinePaths } from "./machine-paths.js";
import { asRepaired, describeFaults, describeLeftOut, describeModernisations, summarise } from "./report.js";
import { applyRules, type Evaluated, isEvaluated, type Rewriter } from "./rewriter.js";
import { Trials } from "./trials.js";

export async function planRewrites(
  workspace: Workspace,
  diagnostics: Diagnostics,
  options: ConvertOptions,
): Promise<Plan> {
  const { only, skip = [] } = options;
  const rules = (Object.keys(REWRITE_RULES) as RuleId[]).filter(
    (id) => (!only || only.includes(id)) && !skip.includes(id),
  );
  const trials = new Trials(workspace.options);
  try {
    options.onProgress?.("evaluating");
    const { start, mended } = evaluateFirst(workspace, trials, rules, diagnostics);
    options.onProgress?.("rewriting");
    const rewriter = applyRules(trials, start, rules);
    if (options.format) await formatAll(rewriter, workspace, diagnostics);
    const { project, model, errors, unknowns } = rewriter.current;
    const { repaired, left } = describeFaults(start, rewriter);
    const modernisations = describeModernisations(rewriter);
    const said = [mended, repaired, left, summarise(modernisations), describeLeftOut(rewriter), unknowns, errors];
    for (const diagnostic of said.flat()) diagnostics.add(diagnostic);
    const changes = planChanges(workspace.host, wantedFiles(rewriter.current, workspace.roots.source, options.output));
    return {
      graph: project.evaluation.repaired.graph,
      model,
      changes,
      rewrites: [...mended, ...repaired, ...modernisations],
    };
  } finally {
    trials.dispose();
  }
}

function evaluateFirst(
  workspace: Workspace,
  trials: Trials,
  rules: readonly RuleId[],
  diagnostics: Diagnostics,
): { start: Evaluated; mended: Diagnostic[] } {
  const first = trials.run(new Map());
  if (first.errors.length > 0 && rules.includes("hard-coded-path")) {
    const { texts, warnings } = withoutMachinePaths(workspace);
    const second = texts.size > 0 ? trials.run(texts) : first;
    if (isEvaluated(second) && second.errors.length === 0) return { start: second, mended: warnings.map(asRepaired) };
  }
  if (isEvaluated(first)) return { start: first, mended: [] };
  for (const error of first.errors.slice(0, -1)) diagnostics.add(error);
  throw new ProjectError(first.errors.at(-1) ?? { id: "internal", message: "the project could not be evaluated" });
}

async function formatAll(rewriter: Rewriter, workspace: Workspace, diagnostics: Diagnostics): Promise<void> {
  const { formatListfile } = await import("./format-listfile.js");
  const texts = new Map<Bytes, Bytes>();
  for (const { source } of rewriter.current.project.evaluation.listfiles) {
    texts.set(source.path, await formatListfile(source.path, source.text, workspace.session.options.mayExecute));
  }
  const result = rewriter.check(texts, [], true);
  if (typeof result !== "string") rewriter.current = result;
  else diagnostics.warn({ id: "rewrite-left-out", message: `--format is left out: ${result}` });
}

/** Another folder gets every listfile that was run, changed or not, at its own relative path. */
function wantedFiles({ texts, project }: Evaluated, sourceRoot: Bytes, output: string | undefined): WantedFile[] {
  if (output === undefined) return [...texts].map(([path, content]) => ({ path, content }));
  const all = new Map([
    ...project.evaluation.listfiles.map(({ source }) => [source.path, source.text] as const),
    ...texts,
  ]);
  return [...all].map(([path, content]) => ({
    path: `${absolutePath(output)}/${relative(sourceRoot, path)}`,
    content,
  }));
}
