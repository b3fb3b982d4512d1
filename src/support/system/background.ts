// Hearing from commands that a shell runs in the background, without an event loop.
import type { Bytes } from "../bytes.js";
import type { JobResult } from "../host.js";

const PAUSE_MS = 2;

/** Blocks until `look` finds something. Undefined if it has not by `deadline`, a time as of Date.now(). */
export function pollUntil<T>(deadline: number, look: () => T | undefined): T | undefined {
  for (const never = new Int32Array(new SharedArrayBuffer(4)); ; Atomics.wait(never, 0, 0, PAUSE_MS)) {
    const found = look();
    if (found !== undefined || Date.now() > deadline) return found;
  }
}

/** For the shell, straight after `output=$(command)`. It follows what the command wrote to standard error. */
export const PRINT_RESULT = String.raw`printf '\0%s\0%s\n\0' $? "$output"`;

/** Reads those fields back. Undefined while they are incomplete. */
export function resultFrom(stderr: Bytes, status: Bytes | undefined, stdout: Bytes | undefined): JobResult | undefined {
  if (!status || !/^\d+$/.test(status) || stdout === undefined) return undefined;
  return { status: Number(status), stdout: stdout === "\n" ? "" : stdout, stderr };
}
