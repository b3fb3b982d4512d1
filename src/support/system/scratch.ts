import { spawn } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { type Bytes, fromUnicode } from "../bytes.js";
import { getOrCreate } from "../collections.js";
import { fail } from "../diagnostics.js";

/** A temporary folder that goes when `dispose` is called or the process ends, whichever is first. */
export class Scratch {
  readonly path: Bytes;
  private readonly nativePath = makeTemporaryFolder();

  constructor() {
    this.path = fromUnicode(this.nativePath);
    process.on("exit", this.dispose);
    sweeperOf(dirname(this.nativePath)).write(`${basename(this.nativePath)}\n`);
  }

  readonly dispose = (): void => {
    process.off("exit", this.dispose);
    // A compiler that was started ahead may add a file at the last moment. What is left then is the sweeper's.
    for (let attempts = 0; attempts < 5; attempts++) {
      try {
        return rmSync(this.nativePath, { recursive: true, force: true });
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "ENOTEMPTY") throw error;
      }
    }
  };
}

function makeTemporaryFolder(): string {
  try {
    return mkdtempSync(join(realpathSync(tmpdir()), "cmake2make-"));
  } catch {
    return fail("file-system", `cannot create a temporary folder in ${fromUnicode(tmpdir())}`, {
      help: "set TMPDIR to a folder that you may write to",
    });
  }
}

const SWEEP = 'while read -r name; do set -- "$@" "$name"; done; for name; do rm -rf "./${name:?}"; done';

const sweepers = new Map<string, Socket>();

/**
 * No signal handler can run during an evaluation, so Ctrl-C ends the process on the spot. This shell outlives it, and
 * removes the folders it was told of when its input closes.
 */
function sweeperOf(parent: string): Socket {
  return getOrCreate(sweepers, parent, () => {
    const shell = spawn("/bin/sh", ["-c", SWEEP], { cwd: parent, detached: true, stdio: ["pipe", "ignore", "ignore"] });
    // Without it, only a folder may be left behind.
    for (const emitter of [shell, shell.stdin]) emitter.on("error", () => undefined);
    shell.unref();
    return (shell.stdin as Socket).unref();
  });
}
