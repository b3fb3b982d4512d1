// The Makefile and its support files, as a change set.
import {
  digestOf,
  type MakeOutput,
  MANIFEST,
  readManifest,
  readMark,
  SUPPORT_FOLDER,
  MakefileWriter,
  SETTING_NAMES,
} from "../../backends/make/index.js";
import { EARLIER_SUPPORT } from "../../evaluate/modules/fetching/vendoring.js";
import { type Bytes, fromUnicode, lowerCase } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import { type Host, isDirectory, isFile } from "../../support/host.js";
import { dirname, relative } from "../../support/paths.js";
import { Configurations } from "../../variants/configurations.js";
import { type ChangeSet, planChanges, type WantedFile } from "../changes/change-set.js";
import type { ConvertOptions, Plan } from "../convert.js";
import { absolutePath } from "../options.js";
import { deriverOf } from "../project/derive-graph.js";
import type { Workspace } from "../project/workspace.js";
import { UsageError } from "../usage-error.js";
import { conversionArguments } from "./recorded-options.js";

export function makefilePath(host: Host, source: Bytes, output: string | undefined): Bytes {
  const path = output === undefined ? source : absolutePath(output);
  if (output === "-" || host.status(path)?.isSpecial) {
    throw new UsageError("-o takes a file or a folder; --dry-run prints what would be written");
  }
  return output?.endsWith("/") || isDirectory(host, path) ? `${path}/Makefile` : path;
}

export function planMakefile(
  workspace: Workspace,
  diagnostics: Diagnostics,
  makefile: Bytes,
  options: ConvertOptions,
): Plan {
  const { host, roots } = workspace;
  options.onProgress?.("evaluating");
  const folder = dirname(makefile);
  workspace.session.state(EARLIER_SUPPORT).folder = `${folder}/${SUPPORT_FOLDER}`;
  const { keepOptions = [] } = options;
  const layout = {
    sourceFolder: relative(realFolder(host, folder), realFolder(host, roots.source)),
    sourceRoot: roots.source,
    buildDir: earlierBuildFolder(host, makefile) ?? buildFolderName(host, folder),
    recordedArguments: conversionArguments(options, roots.source),
  };
  const configurations = new Configurations({
    deriver: deriverOf(workspace),
    keep: keepOptions === "all" ? keepOptions : keepOptions.map(fromUnicode),
    reserved: SETTING_NAMES,
    diagnostics,
    onProgress: (count) => options.onProgress?.(`evaluating configuration ${count}`),
  });
  const writer = new MakefileWriter({ ...layout, switches: configurations.switches, diagnostics });
  const described = configurations.explore(writer);
  if (diagnostics.hasErrors) return { ...described, changes: [] };
  const changes = planChanges(host, wantedFiles(host, makefile, writer.write(described)));
  if ((options.mode ?? "write") === "write" && !options.force) refuseToLoseEdits(host, makefile, changes, diagnostics);
  return { ...described, changes };
}

/** Converting again keeps the name, whatever somebody has built there since, unless it has become a source folder. */
function earlierBuildFolder(host: Host, makefile: Bytes): string | undefined {
  const text = host.readFile(makefile) ?? "";
  const name = readMark(text) && /^BUILD_DIR *\?= *(_?build)$/m.exec(text)?.[1];
  return name && !isFile(host, `${dirname(makefile)}/${name}/CMakeLists.txt`) ? name : undefined;
}

/** make follows "..", like the system, from where a folder really is. The folder need not exist yet. */
export function realFolder(host: Host, folder: Bytes): Bytes {
  return host.realPath(folder) ?? realFolder(host, dirname(folder)) + folder.slice(dirname(folder).length);
}

/** `_build` where the project has a `build` of its own. One that make has built in is ours. */
export function buildFolderName(host: Host, folder: Bytes): string {
  const namesakes = (host.readDirectory(folder) ?? []).filter((name) => lowerCase(name) === "build");
  return namesakes.some((name) => !isDirectory(host, `${folder}/${name}/.cmd`)) ? "_build" : "build";
}

/** The support files that an earlier conversion wrote and that nobody has edited since. */
function ownSupportFiles(host: Host, makefile: Bytes): Bytes[] {
  const folder = `${dirname(makefile)}/${SUPPORT_FOLDER}`;
  const manifest = host.readFile(`${folder}/${MANIFEST}`);
  if (manifest === undefined) return [];
  const unedited = readManifest(manifest).filter(
    ({ name, digest }) => digestOf(host.readFile(`${folder}/${name}`) ?? "") === digest,
  );
  return [MANIFEST, ...unedited.map(({ name }) => name)].map((name) => `${folder}/${name}`);
}

function wantedFiles(host: Host, makefile: Bytes, output: MakeOutput): WantedFile[] {
  const folder = `${dirname(makefile)}/${SUPPORT_FOLDER}`;
  const support = output.supportFiles.map(({ name, content, mode }) => ({ path: `${folder}/${name}`, content, mode }));
  const kept = new Set(support.map(({ path }) => path));
  const stale = ownSupportFiles(host, makefile).filter((path) => !kept.has(path));
  return [
    { path: makefile, content: output.makefile },
    ...support,
    ...stale.map((path) => ({ path, content: undefined })),
  ];
}

function refuseToLoseEdits(host: Host, makefile: Bytes, changes: ChangeSet, diagnostics: Diagnostics): void {
  const own = new Set(ownSupportFiles(host, makefile));
  for (const { path, before } of changes) {
    if (!before || own.has(path)) continue;
    const mark = path === makefile ? readMark(before.content) : undefined;
    if (mark?.isUnedited) continue;
    const reason =
      mark || path !== makefile ? "has been edited since it was converted" : "was not written by cmake2make";
    diagnostics.error({
      id: "would-overwrite",
      message: `${path} ${reason}`,
      help: "see what would change with --dry-run; then replace it with --force, or write elsewhere with -o",
    });
  }
}
