import { onTestFinished } from "vitest";
import { Workspace, type WorkspaceOptions } from "../../src/jobs/project/workspace.js";
import { resolveGraph } from "../../src/resolve/resolve-graph.js";
import { fromUnicode } from "../../src/support/bytes.js";
import { Diagnostics } from "../../src/support/diagnostics.js";
import { type Files, temporaryFolder } from "./folders.js";

/** Evaluates a project, given as its files or as the text of its CMakeLists.txt. A fatal error is thrown. */
export function evaluate(project: string | Files, options: Partial<WorkspaceOptions> = {}) {
  const folder = temporaryFolder(typeof project === "string" ? { "CMakeLists.txt": project } : project);
  const printed = { stdout: "", stderr: "" };
  const workspace = new Workspace({
    sourceRoot: fromUnicode(folder),
    print: (stream, text) => (printed[stream] += text),
    ...options,
  });
  onTestFinished(() => workspace.dispose());
  const diagnostics = new Diagnostics();
  const resolution = workspace.evaluate(diagnostics);
  const { model } = resolution;
  return {
    folder,
    workspace,
    resolution,
    model,
    printed,
    diagnostics: diagnostics.all,
    variable: (name: string) => model.variable(model.root, name),
    graph: () => resolveGraph(resolution),
  };
}
