// A project may not get through its own listfiles until the paths of its author's machine are gone.
import { applyEdits } from "../../backends/cmake/edit/text-edits.js";
import { anchorByTextAlone } from "../../backends/cmake/rules/hard-coded-paths.js";
import { describeMachineFolder } from "../../repair/hard-coded-paths.js";
import { type Diagnostic, Diagnostics } from "../../support/diagnostics.js";
import { textOf } from "../../syntax/tree.js";
import type { Workspace } from "../project/workspace.js";
import { DraftWorkspace, findListfiles, type Texts } from "./drafts.js";

/** The listfiles without such paths, and a warning for each folder that was replaced. */
export function withoutMachinePaths({ host, roots }: Workspace): { texts: Texts; warnings: Diagnostic[] } {
  const { edits, folders } = anchorByTextAlone(findListfiles(host, roots.source), host, roots.source);
  const longestFirst = [...folders.keys()].sort((a, b) => b.length - a.length);
  const warnings = [...folders].flatMap(([from, to]): Diagnostic[] => {
    const range = edits.find((edit) => longestFirst.find((folder) => textOf(edit).includes(folder)) === from)?.range;
    return range
      ? [{ id: "hard-coded-path", severity: "warning", message: describeMachineFolder(from, to), range }]
      : [];
  });
  return { texts: applyEdits(edits) ?? new Map(), warnings };
}

/** Does `work` once more, without such paths. Undefined when there are none, or when that does not help. */
export async function retryWithoutMachinePaths<T>(
  workspace: Workspace,
  diagnostics: Diagnostics,
  work: (workspace: Workspace) => T | Promise<T>,
): Promise<T | undefined> {
  const { texts, warnings } = withoutMachinePaths(workspace);
  if (texts.size === 0) return undefined;
  workspace.host.witness?.sawUnrepeatable();
  const draft = new DraftWorkspace({ ...workspace.options, print: undefined });
  try {
    draft.drafts.texts = texts;
    const trial = new Diagnostics();
    if (!trial.capture(() => draft.evaluate(trial))) return undefined;
    for (const warning of warnings) diagnostics.add(warning);
    return await work(draft);
  } finally {
    draft.dispose();
  }
}
