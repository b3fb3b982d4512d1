import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { type Bytes, toUnicode } from "../support/bytes.js";

/** The second try is for a compiler that outlived us by a moment and wrote once more. */
const SCRIPT = 'read -r dismissed || rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }';

/**
 * Removes a scratch folder if this process dies before it calls the returned function. A signal handler cannot do
 * that, because it never gets its turn while evaluation runs; a shell that waits for a pipe to close can.
 */
export function removeOnDeath(folder: Bytes): () => void {
  const janitor = spawn("/bin/sh", ["-c", SCRIPT, "sh", toUnicode(folder)], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    env: { PATH: "/usr/bin:/bin" },
  });
  // Without a janitor the job is still worth doing.
  janitor.on("error", () => undefined).unref();
  (janitor.stdin as Socket).on("error", () => undefined).unref();
  return () => void janitor.stdin.end("\n");
}
