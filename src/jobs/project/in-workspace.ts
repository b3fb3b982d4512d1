// From a caller's options to a workspace, and back from its diagnostics to messages.
import { applyPreset } from "../../evaluate/presets/apply-preset.js";
import type { Definition } from "../../evaluate/startup.js";
import { type Bytes, fromUnicode, toUnicode } from "../../support/bytes.js";
import { Diagnostics, fail, ProjectError } from "../../support/diagnostics.js";
import { type Environment, type Host, isDirectory, isFile } from "../../support/host.js";
import { basename, dirname } from "../../support/paths.js";
import { Scratch } from "../../support/system/scratch.js";
import { SystemHost } from "../../support/system/system-host.js";
import { type Message, type MessageRoots, toMessage } from "../messages.js";
import { absolutePath, checkedVersion, type ProjectOptions, toDefinitions } from "../options.js";
import { UsageError } from "../usage-error.js";
import { withTestProjects } from "./test-projects.js";
import { Workspace } from "./workspace.js";

export interface ProjectRun<Value> {
  /** Undefined when a fatal error ended the work. */
  readonly value: Value | undefined;
  readonly messages: Message[];
}

/** Where a project is evaluated: as a rule in place, but verify does it in a copy. */
export interface ProjectPlace {
  readonly source: Bytes;
  /** For a copy: the folder that stands for the root of the file system. */
  readonly root?: Bytes;
  /** With the process's own environment, when none is given. */
  host(environment?: Environment): Host;
}

/** Does `work` in a workspace that is gone afterwards, however the work ends. */
export async function inWorkspace<Value>(
  options: ProjectOptions,
  work: (workspace: Workspace, diagnostics: Diagnostics) => Value | Promise<Value>,
  place: ProjectPlace = inPlace(options.source),
): Promise<ProjectRun<Value>> {
  const roots: MessageRoots = { source: place.source, copy: place.root };
  return collecting(roots, (diagnostics) => {
    const workspace = openWorkspace(place, options);
    Object.assign(roots, workspace.roots);
    return disposing(workspace, () => work(workspace, diagnostics));
  });
}

/** Does `work` in an empty folder that is gone afterwards. */
export function inScratch<Value>(source: Bytes, work: (folder: Bytes) => Promise<Value>): Promise<ProjectRun<Value>> {
  return collecting({ source }, () => {
    const scratch = new Scratch();
    return disposing(scratch, () => work(scratch.path));
  });
}

/** Turns a fatal error of the work into a message among its others. */
export async function collecting<Value>(
  roots: MessageRoots,
  work: (diagnostics: Diagnostics) => Promise<Value>,
): Promise<ProjectRun<Value>> {
  const diagnostics = new Diagnostics();
  let value: Value | undefined;
  try {
    value = await work(diagnostics);
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    diagnostics.error(error.problem);
  }
  return { value, messages: diagnostics.all.map((diagnostic) => toMessage(diagnostic, roots)) };
}

async function disposing<Value>(owner: { dispose(): void }, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await work();
  } finally {
    owner.dispose();
  }
}

export function sourceRootOf(host: Host, source = "."): Bytes {
  const path = absolutePath(source);
  if (isDirectory(host, path)) return path;
  if (!isFile(host, path)) throw new UsageError(`${source} does not exist`);
  if (basename(path) === "CMakeLists.txt") return dirname(path);
  const hint = path.endsWith(".cmake") ? `; to run it as a script: cmake2make script ${source}` : "";
  throw new UsageError(`${source} is neither a folder nor a CMakeLists.txt${hint}`);
}

export function requireProject(host: Host, sourceRoot: Bytes): void {
  if (!isFile(host, `${sourceRoot}/CMakeLists.txt`)) {
    fail("no-project", `${sourceRoot} has no CMakeLists.txt`, {
      help: "name the folder that holds the top CMakeLists.txt; cmake2make batch finds the projects below a folder",
    });
  }
}

/** Every cache entry that the options ask for; a later one wins. */
function definitionsOf(options: ProjectOptions): Definition[] {
  const toolchain: Definition[] =
    options.toolchain === undefined
      ? []
      : [{ name: "CMAKE_TOOLCHAIN_FILE", type: "FILEPATH", value: absolutePath(options.toolchain) }];
  return [...toolchain, ...toDefinitions(options.definitions)];
}

function inPlace(source: string | undefined): ProjectPlace {
  return { source: sourceRootOf(new SystemHost(), source), host: (environment) => new SystemHost(environment) };
}

function openWorkspace(place: ProjectPlace, options: ProjectOptions): Workspace {
  const [host, sourceRoot] = [place.host(), place.source];
  const cmakeVersion = checkedVersion(options.cmakeVersion);
  const definitions = definitionsOf(options);
  requireProject(host, sourceRoot);
  const preset = options.preset === undefined ? undefined : applyPreset(host, sourceRoot, fromUnicode(options.preset));
  const workspace = new Workspace({
    sourceRoot,
    host: preset ? place.host(preset.environment) : host,
    definitions: [...(preset?.definitions ?? []), ...definitions],
    cmakeVersion,
    mayExecute: options.exec,
    mayFetch: options.fetch,
    observe: options.observe,
    print: (stream, text) => options.onPrint?.(stream, toUnicode(text)),
  });
  return withTestProjects(workspace);
}
