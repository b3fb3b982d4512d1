// The Makefile and its support files, as a change set.
import type { Bytes } from "../support/bytes.js";
import { type Diagnostics, fail } from "../support/diagnostics.js";
import { type Host, isDirectory } from "../support/host.js";
import type { ConvertOptions, Plan } from "./convert.js";
import { deriveGraph } from "./derive-graph.js";
import { absolutePath } from "./options.js";
import type { Workspace } from "./workspace.js";

export function makefilePath(host: Host, source: Bytes, output: string | undefined): Bytes {
  const path = output === undefined ? source : absolutePath(output);
  return output?.endsWith("/") || isDirectory(host, path) ? `${path}/Makefile` : path;
}

export function planMakefile(
  workspace: Workspace,
  diagnostics: Diagnostics,
  makefile: Bytes,
  options: ConvertOptions,
): Plan {
  options.onProgress?.("evaluating");
  deriveGraph(workspace, diagnostics);
  return fail("unsupported", `cannot write ${makefile}: the make back end is not connected`);
}
