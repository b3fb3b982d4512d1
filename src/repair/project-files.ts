import type { FileContent } from "../ir/files.js";
import type { BuildGraph } from "../ir/graph.js";
import { below, setting, SOURCE, type Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import { type Host, isDirectory, isFile } from "../support/host.js";
import { absolute } from "../support/paths.js";
import { folderOf, isKnown } from "./paths.js";
import type { ProjectFiles } from "./writes/effects.js";

const LARGEST_SCRIPT = 1 << 20;

/** The files that are there when the build starts: the source tree, and what configuring writes. */
export class StartingFiles implements ProjectFiles {
  readonly tools: ReadonlyMap<Text, Text>;
  private readonly configured: ReadonlyMap<Text, FileContent>;
  private readonly folders: ReadonlySet<Text>;
  private tracked: ReadonlySet<Bytes> | "unknown" | undefined;

  constructor(
    graph: BuildGraph,
    private readonly host: Host,
    private readonly sourceRoot: Bytes,
  ) {
    const tools = graph.settings.filter(({ kind, value }) => kind === "tool" && value.length === 1);
    this.tools = new Map(tools.map(({ name, value }) => [setting(name), value.join()]));
    this.configured = new Map(graph.files.map((file) => [file.path, file.content]));
    this.folders = new Set([
      ...graph.files.map(({ path, content }) => (content.kind === "folder" ? path : folderOf(path))),
      ...[...graph.targets, ...graph.commands].map((declared) => declared.binaryFolder),
    ]);
  }

  read(path: Text): Text | undefined {
    const content = this.configured.get(path);
    if (content?.kind === "text") return content.text;
    if (content?.kind === "copy") return this.readSource(content.from);
    if (content?.kind !== "configured") return this.readSource(path);
    const values = new Map(content.values.map(({ name, value }) => [name, value]));
    const reference = content.atOnly ? /@([\w.+-]+)@/g : /@([\w.+-]+)@|\$\{([\w.+-]+)\}/g;
    return this.readSource(content.template)?.replace(
      reference,
      (found) => values.get(found.replace(/[@${}]/g, "")) ?? "",
    );
  }

  isFolder(path: Text): boolean {
    const located = this.locate(path);
    return this.folders.has(path) || (located !== undefined && isDirectory(this.host, located));
  }

  exists(path: Text): boolean {
    const located = this.locate(path);
    return this.configured.has(path) || (located !== undefined && this.host.status(located) !== undefined);
  }

  /** Under git a file that an earlier build left is told from the project's own; without it, none is. */
  isCheckedIn(path: Text): boolean {
    const located = this.locate(path);
    if (located === undefined || !isFile(this.host, located)) return false;
    this.tracked ??= this.askGit();
    return this.tracked === "unknown" || this.tracked.has(located);
  }

  private askGit(): ReadonlySet<Bytes> | "unknown" {
    const argv = ["git", "-c", "core.fsmonitor=false", "ls-files", "-z", "--recurse-submodules", ":/"];
    const { status, stdout } = this.host.run({ argv, cwd: this.sourceRoot, kind: "query" });
    const paths = new Set(stdout.split("\0").map((path) => absolute(this.sourceRoot, path)));
    return status === 0 && paths.has(`${this.sourceRoot}/CMakeLists.txt`) ? paths : "unknown";
  }

  private locate(path: Text): Bytes | undefined {
    const rest = below(SOURCE, path);
    return rest === undefined || !isKnown(rest) ? undefined : absolute(this.sourceRoot, rest);
  }

  private readSource(path: Text): Bytes | undefined {
    const located = this.locate(path);
    const status = located === undefined ? undefined : this.host.status(located);
    return located && status?.kind === "file" && status.size <= LARGEST_SCRIPT
      ? this.host.readFile(located)
      : undefined;
  }
}
