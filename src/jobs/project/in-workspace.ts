// From a caller's options to a workspace, and back from its diagnostics to messages.
import { applyPreset } from "../../evaluate/presets/apply-preset.js";
import type { Definition } from "../../evaluate/startup.js";
import { type Bytes, fromUnicode, toUnicode } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import type { Environment, Host } from "../../support/host.js";
import { Scratch } from "../../support/system/scratch.js";
import { SystemHost } from "../../support/system/system-host.js";
import { collecting, type ProjectRun } from "../collecting.js";
import type { MessageRoots } from "../messages.js";
import { absolutePath, checkedVersion, type ProjectOptions, toDefinitions } from "../options.js";
import { requireProject, sourceRootOf } from "./source-root.js";
import { withTestProjects } from "./test-projects.js";
import { Workspace } from "./workspace.js";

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

async function disposing<Value>(owner: { dispose(): void }, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await work();
  } finally {
    owner.dispose();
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
