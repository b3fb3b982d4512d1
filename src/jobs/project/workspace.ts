import { lookAheadOf } from "../../evaluate/commands/toolchain/look-ahead.js";
import { Session, type SessionOptions } from "../../evaluate/core/session.js";
import { type EvaluationRequest, evaluateProject } from "../../evaluate/evaluate-project.js";
import { LIBRARY } from "../../evaluate/library.js";
import type { Definition } from "../../evaluate/startup.js";
import { NEWEST_CMAKE_VERSION } from "../../model/policies.js";
import { Anchors, type Roots } from "../../resolve/anchors.js";
import { Resolution } from "../../resolve/context.js";
import type { Bytes } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { dirname } from "../../support/paths.js";
import { OverlayHost } from "../../support/system/overlay-host.js";
import { RememberingHost } from "../../support/system/remembering-host.js";
import { Scratch } from "../../support/system/scratch.js";
import { SystemHost } from "../../support/system/system-host.js";

export interface WorkspaceOptions extends Partial<Omit<SessionOptions, "scratch">> {
  /** The absolute folder of the top CMakeLists.txt. */
  readonly sourceRoot: Bytes;
  readonly definitions?: readonly Definition[];
  readonly host?: Host;
  /** Whether doubtful custom commands are run in a scratch copy, to see what they write. */
  readonly observe?: boolean;
}

/** One project and the scratch space in which it is evaluated, as often as a job needs. Dispose of it after. */
export class Workspace {
  readonly roots: Roots;
  readonly session: Session;
  readonly host: Host;
  private readonly scratch = new Scratch();
  private readonly remembering: Host;
  private evaluations = 0;

  constructor(readonly options: WorkspaceOptions) {
    const scratch = this.scratch.path;
    this.host = options.host ?? new SystemHost();
    this.remembering = new RememberingHost(this.host, scratch);
    this.roots = {
      source: options.sourceRoot,
      build: `${scratch}/tree/build`,
      scratch,
      tree: projectTree(this.host, options.sourceRoot),
    };
    this.session = new Session(this.host, {
      cmakeVersion: options.cmakeVersion ?? NEWEST_CMAKE_VERSION,
      mayExecute: options.mayExecute ?? true,
      mayFetch: options.mayFetch ?? false,
      print: (stream, text) => {
        // Later evaluations would only say the same again.
        if (this.evaluations <= 1) lookAheadOf(this.session).whenCertain(() => options.print?.(stream, text));
      },
      scratch,
    });
  }

  /**
   * Evaluates the project in an empty build folder. Resolve the result before evaluating again, because the
   * next evaluation empties that folder.
   */
  evaluate(
    diagnostics: Diagnostics,
    changes: Partial<Pick<EvaluationRequest, "definitions" | "prepare">> = {},
  ): Resolution {
    const { roots } = this;
    this.evaluations++;
    const shadow = `${roots.scratch}/shadow`;
    const definitions = [...(this.options.definitions ?? []), ...(changes.definitions ?? [])];
    const request = { sourceRoot: roots.source, buildRoot: roots.build, definitions, prepare: changes.prepare };
    return lookAheadOf(this.session).repeat(diagnostics, (ofPass) => {
      for (const folder of [dirname(roots.build), shadow]) this.host.remove(folder);
      const host = new OverlayHost(this.remembering, { scratch: roots.scratch, protectedTree: roots.tree, shadow });
      this.session.host = host;
      return new Resolution(
        evaluateProject(this.session, LIBRARY, request, ofPass),
        host,
        new Anchors(roots),
        diagnostics,
      );
    });
  }

  dispose(): void {
    this.scratch.dispose();
  }
}

const SYSTEM_FOLDER =
  /^\/((usr|usr\/local|var|private|private\/var)(\/(src|share|tmp|lib|include))?|opt|tmp|mnt|media|srv|home|Users)?$/;

/**
 * The highest folder that moves with the project. A CMakeLists.txt in build/cmake names sources above it, and
 * those must come out relative, while /usr/include must not.
 */
export function projectTree(host: Host, sourceRoot: Bytes): Bytes {
  const home = host.environment.get("HOME");
  const isShared = (folder: Bytes): boolean => SYSTEM_FOLDER.test(folder) || folder === home;
  let tree = sourceRoot;
  while (!isShared(dirname(tree))) tree = dirname(tree);
  return tree;
}
