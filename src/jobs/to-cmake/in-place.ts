// --to cmake: edits the project's own listfiles.
import { applyEdits } from "../../backends/cmake/edit/text-edits.js";
import { REWRITE_RULES, type RuleId } from "../../backends/cmake/rule-ids.js";
import { anchorByTextAlone } from "../../backends/cmake/rules/hard-coded-paths.js";
import { identityOf, type Repair } from "../../repair/findings.js";
import { describeMachineFolder } from "../../repair/hard-coded-paths.js";
import type { Bytes } from "../../support/bytes.js";
import { groupBy, uniqueBy } from "../../support/collections.js";
import { type Diagnostics, ProjectError } from "../../support/diagnostics.js";
import { relative } from "../../support/paths.js";
import { planChanges, type WantedFile } from "../change-set.js";
import type { ConvertOptions, Plan } from "../convert.js";
import { absolutePath } from "../options.js";
import type { Workspace } from "../workspace.js";
import { type Evaluated, isEvaluated, Rewriter } from "./rewriter.js";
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
    const start = evaluateFirst(workspace, trials, rules, diagnostics);
    options.onProgress?.("rewriting");
    const rewriter = new Rewriter(trials, start);
    rewriter.run(rules);
    if (options.format) await formatAll(rewriter, workspace, diagnostics);
    report(start, rewriter, diagnostics);
    const { project, model } = rewriter.current;
    const changes = planChanges(workspace.host, wantedFiles(rewriter.current, workspace.roots.source, options.output));
    return { graph: project.evaluation.repaired.graph, model, changes };
  } finally {
    trials.dispose();
  }
}

/** A project may not get through its own listfiles until the paths of its author's machine are gone. */
function evaluateFirst(
  { host, roots }: Workspace,
  trials: Trials,
  rules: readonly RuleId[],
  diagnostics: Diagnostics,
): Evaluated {
  const first = trials.run(new Map());
  if (first.errors.length > 0 && rules.includes("hard-coded-path")) {
    const listfiles = trials.listfilesOnDisk();
    const { edits, folders } = anchorByTextAlone(listfiles, host, roots.source);
    const second = edits.length > 0 ? trials.run(applyEdits(edits) ?? new Map()) : first;
    if (isEvaluated(second) && second.errors.length === 0) {
      for (const [from, to] of folders) {
        const range = edits.find(({ range }) => range.file.text.slice(range.start, range.end).includes(from))?.range;
        diagnostics.warn({ id: "hard-coded-path", message: describeMachineFolder(from, to), range, notes: [REPAIRED] });
      }
      return second;
    }
  }
  if (isEvaluated(first)) return first;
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

const REPAIRED = "the edit repairs this";

function report(start: Evaluated, { current, made, leftOut }: Rewriter, diagnostics: Diagnostics): void {
  const { repairs, doubts } = current.project.evaluation.repaired;
  const remaining = new Set(repairs.map(identityOf));
  const found = start.project.evaluation.repaired.repairs;
  const isNew = ({ id }: Repair): boolean => !found.some((known) => known.id === id);
  const uncovered = made.flatMap(({ rewrite }) => rewrite.repairs ?? []).filter(isNew);
  for (const repair of uniqueBy([...found, ...uncovered, ...repairs], identityOf)) {
    const { id, severity, message, origin, notes = [] } = repair;
    const isRepaired = !remaining.has(identityOf(repair));
    diagnostics.add({ id, severity, message, origin, notes: isRepaired ? [...notes, REPAIRED] : notes });
  }
  // The first evaluation's lines are those of the files as the user knows them.
  const firstDoubts = start.project.evaluation.repaired.doubts;
  for (const doubt of doubts) diagnostics.add(firstDoubts.find(({ message }) => message === doubt.message) ?? doubt);
  for (const [id, own] of groupBy(
    made.filter(({ rewrite }) => !rewrite.repairs?.length),
    ({ rule }) => rule,
  )) {
    diagnostics.note({
      id,
      message: `${REWRITE_RULES[id]}: done in ${own.length} place${own.length === 1 ? "" : "s"}`,
    });
  }
  for (const { rule, rewrite, obstacle } of [...leftOut.values()].flat()) {
    diagnostics.note({
      id: "rewrite-left-out",
      message: `${rule} is left out here: ${obstacle}`,
      origin: rewrite.origin,
    });
  }
  for (const error of current.errors) diagnostics.add(error);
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
