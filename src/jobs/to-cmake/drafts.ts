// The project's listfiles as they are on disk, and as they would be after an edit.
import type { Bytes } from "../../support/bytes.js";
import { Diagnostics } from "../../support/diagnostics.js";
import { type FileStatus, type Host, isFile, walk } from "../../support/host.js";
import { basename } from "../../support/paths.js";
import { SystemHost } from "../../support/system/system-host.js";
import { nestBlocks } from "../../syntax/blocks.js";
import { parseListfile } from "../../syntax/parse-listfile.js";
import type { Listfile } from "../../syntax/tree.js";
import { withTestProjects } from "../project/test-projects.js";
import { Workspace, type WorkspaceOptions } from "../project/workspace.js";

/** The new text of each changed file, by absolute path. */
export type Texts = ReadonlyMap<Bytes, Bytes>;

class DraftHost extends SystemHost {
  texts: Texts = new Map();

  override readFile(path: Bytes, most?: number): Bytes | undefined {
    return this.texts.get(path)?.slice(0, most) ?? super.readFile(path, most);
  }
}

/** A workspace that reads `drafts.texts` in place of the files. Nothing is written to them. */
export class DraftWorkspace extends Workspace {
  readonly drafts: DraftHost;

  constructor(options: WorkspaceOptions) {
    // With the clock stopped, a project that records the time gives the same graph twice.
    const now = ["SOURCE_DATE_EPOCH", String(Math.floor(Date.now() / 1000))] as const;
    const host = new DraftHost(new Map([now, ...(options.host ?? new SystemHost()).environment]));
    super({ ...options, host });
    this.drafts = host;
    withTestProjects(this);
  }
}

/** Every CMakeLists.txt and *.cmake below a folder that parses, but for those of build trees. */
export function findListfiles(host: Host, folder: Bytes): Listfile[] {
  const isPassedOver = (path: Bytes, { kind }: FileStatus): boolean =>
    kind === "directory" && (basename(path).startsWith(".") || isFile(host, `${path}/CMakeCache.txt`));
  return [...walk(host, folder, isPassedOver)].flatMap(({ path }) => {
    const text = /\/CMakeLists\.txt$|\.cmake$/.test(path) ? host.readFile(path) : undefined;
    return text === undefined ? [] : (new Diagnostics().capture(() => parseWhole(path, text)) ?? []);
  });
}

function parseWhole(path: Bytes, text: Bytes): Listfile {
  const listfile = parseListfile({ path, text });
  nestBlocks(listfile);
  return listfile;
}
