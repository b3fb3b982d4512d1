// Evaluates the project as it would be with some of its files changed. Nothing is written to them.
import { type Execution, Project } from "../../backends/cmake/edit/project.js";
import type { Interpreter } from "../../evaluate/core/interpreter.js";
import { LIBRARY } from "../../evaluate/library.js";
import type { BuildGraph } from "../../ir/graph.js";
import type { Model } from "../../model/model.js";
import type { Resolution } from "../../resolve/context.js";
import { resolveGraph } from "../../resolve/resolve-graph.js";
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate } from "../../support/collections.js";
import { type Diagnostic, Diagnostics } from "../../support/diagnostics.js";
import { isInside } from "../../support/paths.js";
import { SystemHost } from "../../support/system/system-host.js";
import type { Listfile } from "../../syntax/tree.js";
import { repairedGraph } from "../project/repaired-graph.js";
import type { WorkspaceOptions } from "../project/workspace.js";
import { DraftWorkspace, findListfiles, type Texts } from "./drafts.js";

export interface Outcome {
  /** The repaired graph; undefined after a fatal error. */
  readonly graph: BuildGraph | undefined;
  readonly errors: readonly Diagnostic[];
}

export interface Trial extends Outcome {
  readonly texts: Texts;
  /** What --no-exec left unknown, and so unchecked. */
  readonly unknowns: readonly Diagnostic[];
  readonly project?: Project;
  readonly model?: Model;
}

const FLOW_COMMANDS = ["if", "elseif", "foreach", "while", "function", "macro", "block"];

export class Trials {
  private readonly workspace: DraftWorkspace;
  private readonly variants = new WeakMap<Texts, Map<Bytes, Outcome>>();
  private readonly builtins = new Set([
    ...FLOW_COMMANDS,
    ...[...LIBRARY.commands, ...[...LIBRARY.modules.values()].flatMap(({ commands = [] }) => commands)].map(
      ({ name }) => name,
    ),
  ]);
  private everyListfile: Listfile[] | undefined;
  private isFirst = true;

  constructor(options: WorkspaceOptions) {
    const print: WorkspaceOptions["print"] = (stream, text) => this.isFirst && options.print?.(stream, text);
    this.workspace = new DraftWorkspace({ ...options, print });
  }

  dispose(): void {
    this.workspace.dispose();
  }

  /** In the configuration that the user chose, recording every command that runs. */
  run(texts: Texts): Trial {
    this.workspace.drafts.texts = texts;
    const diagnostics = new Diagnostics();
    const executions: Execution[] = [];
    const found = diagnostics.capture(() => {
      const resolution = this.workspace.evaluate(diagnostics, { prepare: (cmake) => record(cmake, executions) });
      const project = this.describe(resolution, executions);
      for (const doubt of project.evaluation.repaired.doubts) diagnostics.add(doubt);
      return { project, model: resolution.model, graph: project.evaluation.repaired.graph };
    });
    this.isFirst = false;
    const unknowns = diagnostics.all.filter(({ id }) => id === "not-executed");
    return { texts, unknowns, graph: undefined, errors: errorsOf(diagnostics), ...found };
  }

  underBuildType(texts: Texts, buildType: Bytes): Outcome {
    return getOrCreate(
      getOrCreate(this.variants, texts, () => new Map()),
      buildType,
      () => {
        this.workspace.drafts.texts = texts;
        const diagnostics = new Diagnostics();
        const definitions = [{ name: "CMAKE_BUILD_TYPE", type: "STRING", value: buildType } as const];
        const graph = diagnostics.capture(() => {
          const resolution = this.workspace.evaluate(diagnostics, { definitions });
          return repairedGraph(this.workspace, resolution).graph;
        });
        return { graph, errors: errorsOf(diagnostics) };
      },
    );
  }

  private listfilesOnDisk(): readonly Listfile[] {
    return (this.everyListfile ??= findListfiles(new SystemHost(), this.workspace.roots.source));
  }

  private describe(resolution: Resolution, recorded: readonly Execution[]): Project {
    const { host, roots, session } = this.workspace;
    const graph = resolveGraph(resolution);
    const { lift } = resolution.anchors;
    const executions = recorded.map(({ args, folders, ...rest }): Execution => {
      const [source = "", binary = "", projectSource = "", projectBinary = ""] = Object.values(folders).map(lift);
      return { ...rest, args: args.map(lift), folders: { source, binary, projectSource, projectBinary } };
    });
    const ran = new Set(executions.map(({ node }) => node.range.file));
    const generated = new Set(resolution.host.changedPaths());
    const isOwn = (path: Bytes): boolean =>
      isInside(host.realPath(roots.source) ?? "", host.realPath(path) ?? "") && !generated.has(path);
    const listfiles = session.listfiles.listfiles().filter(({ source }) => ran.has(source) && isOwn(source.path));
    const paths = new Set([...ran].map(({ path }) => path));
    return new Project({
      graph,
      repaired: repairedGraph(this.workspace, resolution, graph),
      executions,
      listfiles,
      otherListfiles: () => this.listfilesOnDisk().filter(({ source }) => !paths.has(source.path)),
      builtins: this.builtins,
      host,
      sourceRoot: roots.source,
    });
  }
}

function errorsOf(diagnostics: Diagnostics): Diagnostic[] {
  return diagnostics.all.filter(({ severity }) => severity === "error");
}

/** Notes each written command as it starts, with the paths of this machine still in its arguments. */
function record(cmake: Interpreter, executions: Execution[]): void {
  const withCall = cmake.withCall.bind(cmake);
  cmake.withCall = (node, substitute, work) =>
    withCall(node, substitute, (call) => {
      const folders = {
        source: cmake.directory.sourceFolder,
        binary: cmake.directory.binaryFolder,
        projectSource: cmake.variables.getNormal("PROJECT_SOURCE_DIR") ?? "",
        projectBinary: cmake.variables.getNormal("PROJECT_BINARY_DIR") ?? "",
      };
      executions.push({
        index: executions.length,
        node,
        origin: call.origin,
        args: call.args,
        nodes: call.nodes,
        folders,
      });
      return work(call);
    });
}
