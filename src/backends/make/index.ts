// The make back end: build graphs in, one Makefile and its support files out.
import type { SupportFile } from "../../ir/files.js";
import type { BuildGraph, ProjectFacts } from "../../ir/graph.js";
import type { Bytes } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import { CONFIGURED } from "./goals.js";
import { wantsMergedDependencies } from "./header-dependencies.js";
import { printHelpers } from "./helpers.js";
import { HELPERS, lowerGraph, SHARED_FLAGS } from "./lower-graph.js";
import { Lowering } from "./lowering.js";
import { manifestOf, MARK_LINE, seal } from "./mark.js";
import { printStatements } from "./print.js";
import { shareFlags } from "./shared-flags.js";
import { SupportFolder } from "./support-folder.js";
import { comment, type Section, type Statement } from "./syntax.js";

export { digestOf, MANIFEST, readManifest, readMark } from "./mark.js";
export { SUPPORT_FOLDER } from "./spelling.js";

export interface MakefileOptions {
  /** The way from the Makefile's folder to the source root; empty when they are the same. */
  readonly sourceFolder: Bytes;
  readonly sourceRoot: Bytes;
  /** The default for BUILD_DIR. */
  readonly buildDir: string;
  readonly diagnostics: Diagnostics;
}

export interface MakeOutput {
  readonly makefile: Bytes;
  readonly supportFiles: readonly SupportFile[];
}

export function writeMakefile(graph: BuildGraph, options: MakefileOptions): MakeOutput {
  const support = new SupportFolder();
  const mergesDependencies = wantsMergedDependencies(graph, options.sourceFolder);
  const lowering = new Lowering(graph, { ...options, support, mergesDependencies, optionNames: [] });
  for (const file of graph.supportFiles) support.add(file);
  const lowered = lowerGraph(lowering, { buildDir: options.buildDir, followsBuildType: false, switchHelp: [] });
  const sections = shareFlags(withoutIdleWait(lowered), SHARED_FLAGS, () => true);
  const printed = sections.map((part) => (part.statements.length > 0 ? printStatements(part.statements) : ""));
  const { spell, hasAwkwardNames } = lowering;
  printed[sections.findIndex((part) => part.key === HELPERS)] = printHelpers(printed.join(""), {
    spell,
    support,
    mergesDependencies,
    hasAwkwardNames,
  });
  const files = support.all();
  return {
    makefile: seal([header(graph.project), ...printed.filter((text) => text !== "")].join("\n")),
    supportFiles: files.length > 0 ? [...files, manifestOf(files)] : [],
  };
}

function header({ name, version, languages }: ProjectFacts): string {
  const compilers = [...(languages.includes("C") ? ["C"] : []), ...(languages.includes("CXX") ? ["C++"] : [])];
  const needs = compilers.length > 0 ? ` and a ${compilers.join(" and ")} compiler` : "";
  const title = comment(
    `${[name, version].filter(Boolean).join(" ")}. Needs GNU Make 3.81 or later${needs}; try "make help".`,
  );
  return `${title.text}\n${MARK_LINE}\n`;
}

/** Where nothing is configured, nothing need wait for it. */
function withoutIdleWait(sections: readonly Section[]): readonly Section[] {
  if (sections.some((part) => part.key === CONFIGURED)) return sections;
  const strip = (statement: Statement): Statement => {
    if (statement.kind === "rule")
      return { ...statement, orderOnly: statement.orderOnly.filter((word) => word !== CONFIGURED) };
    if (statement.kind !== "conditional") return statement;
    return { ...statement, then: statement.then.map(strip), otherwise: statement.otherwise.map(strip) };
  };
  return sections.map((part) => ({ ...part, statements: part.statements.map(strip) }));
}
