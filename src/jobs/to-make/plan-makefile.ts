// From a project to the text of its Makefile and support files.
import { type MakeOutput, MakefileWriter, SETTING_NAMES, SUPPORT_FOLDER } from "../../backends/make/index.js";
import { EARLIER_SUPPORT } from "../../evaluate/modules/fetching/vendoring.js";
import { type Bytes, fromUnicode } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import { dirname } from "../../support/paths.js";
import { Configurations } from "../../variants/configurations.js";
import type { ConvertOptions } from "../convert.js";
import type { Plan } from "../draft.js";
import { deriverOf } from "../project/derive-graph.js";
import type { Described } from "../project/describe.js";
import type { Workspace } from "../project/workspace.js";
import { type Layout, layoutOf } from "./layout.js";
import { changesFor } from "./output-files.js";
import { conversionArguments } from "./recorded-options.js";

export interface Derived extends Described {
  /** Absent after an error. */
  readonly output?: MakeOutput;
}

export function deriveMakefile(
  workspace: Workspace,
  diagnostics: Diagnostics,
  { makefile, ...layout }: Layout,
  options: ConvertOptions,
): Derived {
  options.onProgress?.("evaluating");
  workspace.session.state(EARLIER_SUPPORT).folder = `${dirname(makefile)}/${SUPPORT_FOLDER}`;
  const { keepOptions = [] } = options;
  const configurations = new Configurations({
    deriver: deriverOf(workspace),
    keep: keepOptions === "all" ? keepOptions : keepOptions.map(fromUnicode),
    reserved: SETTING_NAMES,
    diagnostics,
    onProgress: (count) => options.onProgress?.(`evaluating configuration ${count}`),
  });
  const sourceRoot = workspace.roots.source;
  const recordedArguments = conversionArguments(options, sourceRoot);
  const writer = new MakefileWriter({
    ...layout,
    sourceRoot,
    recordedArguments,
    switches: configurations.switches,
    diagnostics,
  });
  const described = configurations.explore(writer);
  return diagnostics.hasErrors ? described : { ...described, output: writer.write(described) };
}

/** For a folder of our own, where nobody's edits can be lost. */
export function planMakefile(
  workspace: Workspace,
  diagnostics: Diagnostics,
  makefile: Bytes,
  options: ConvertOptions,
): Plan {
  const { host, roots } = workspace;
  const { output, ...described } = deriveMakefile(
    workspace,
    diagnostics,
    layoutOf(host, roots.source, makefile),
    options,
  );
  return { ...described, changes: output ? changesFor(host, makefile, output) : [] };
}
