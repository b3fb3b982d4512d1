// --to cmake --flat: one fresh CMakeLists.txt.
import { FLAT_MARK, writeFlatListfile } from "../../backends/cmake/flat/write-listfile.js";
import { validateGraph } from "../../ir/validate.js";
import { resolveGraph } from "../../resolve/resolve-graph.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import { relative } from "../../support/paths.js";
import { planChanges } from "../change-set.js";
import type { ConvertOptions, Plan } from "../convert.js";
import { repairResolved } from "../observe.js";
import { absolutePath } from "../options.js";
import { realFolder } from "../to-make.js";
import type { Workspace } from "../workspace.js";
import { formatListfile } from "./format-listfile.js";

export async function planFlatListfile(
  workspace: Workspace,
  diagnostics: Diagnostics,
  options: ConvertOptions,
): Promise<Plan> {
  const { host, roots, session } = workspace;
  options.onProgress?.("evaluating");
  const resolution = workspace.evaluate(diagnostics);
  const { graph, repairs, doubts } = repairResolved(workspace, resolution, resolveGraph(resolution));
  for (const finding of [...repairs, ...doubts]) diagnostics.add(finding);
  for (const problem of validateGraph(graph)) diagnostics.error(problem);
  const folder = absolutePath(options.output ?? ".");
  const path = `${folder}/CMakeLists.txt`;
  const text = writeFlatListfile(graph, relative(realFolder(host, folder), realFolder(host, roots.source)));
  const changes = planChanges(host, [{ path, content: await formatListfile(path, text, session.options.mayExecute) }]);
  const replaced = changes[0]?.before?.content;
  if ((options.mode ?? "write") === "write" && !options.force && replaced !== undefined) {
    diagnostics.error({
      id: "would-overwrite",
      message: `${path} ${replaced.startsWith(FLAT_MARK) ? "differs from what would be written" : "was not written by cmake2make"}`,
      help: "see what would change with --dry-run; then replace it with --force, or choose another folder with -o",
    });
  }
  return { graph, model: resolution.model, changes };
}
