// --to cmake --flat: one fresh CMakeLists.txt.
import { sameCommands } from "../../backends/cmake/edit/compare-builds.js";
import { withStamps } from "../../backends/cmake/flat/recipes.js";
import { FLAT_MARK, writeFlatListfile } from "../../backends/cmake/flat/write-listfile.js";
import type { BuildGraph } from "../../ir/graph.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import { relative } from "../../support/paths.js";
import { planChanges } from "../changes/change-set.js";
import type { ConvertOptions } from "../convert.js";
import type { Plan } from "../draft.js";
import { absolutePath } from "../options.js";
import { checkedGraph } from "../project/repaired-graph.js";
import type { Workspace } from "../project/workspace.js";
import { realFolder } from "../to-make/layout.js";
import { formatListfile } from "./format-listfile.js";
import { Trials } from "./trials.js";

export async function planFlatListfile(
  workspace: Workspace,
  diagnostics: Diagnostics,
  options: ConvertOptions,
): Promise<Plan> {
  const { host, roots, session } = workspace;
  options.onProgress?.("evaluating");
  const resolution = workspace.evaluate(diagnostics);
  const { graph, checkedIn } = checkedGraph(workspace, resolution);
  const stamped = withStamps(graph, checkedIn);
  const folder = absolutePath(options.output ?? ".");
  const path = `${folder}/CMakeLists.txt`;
  const text = writeFlatListfile(
    stamped,
    relative(realFolder(host, folder), realFolder(host, roots.source)),
    chooseStyle(workspace, stamped),
  );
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

/** Usage requirements read better, and are chosen if both styles evaluate to the same commands. */
function chooseStyle({ options, roots }: Workspace, graph: BuildGraph): "resolved" | "usage" {
  if (graph.targets.every(({ linked }) => linked.length === 0)) return "resolved";
  const trials = new Trials({ ...options, print: undefined, observe: false });
  try {
    const [exact, shorter] = (["resolved", "usage"] as const).map((style) =>
      trials.run(new Map([[`${roots.source}/CMakeLists.txt`, writeFlatListfile(graph, "", style)]])),
    );
    const isSame =
      exact?.graph && shorter?.graph && shorter.errors.length === 0 && sameCommands(exact.graph, shorter.graph);
    return isSame ? "usage" : "resolved";
  } finally {
    trials.dispose();
  }
}
