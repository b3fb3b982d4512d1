// Has the usual compilers describe themselves while the command line's bundle loads, on a core that would be idle.
// The launcher includes this file, so it imports as little as it can.
import { spawn } from "node:child_process";
import { fstatSync, openSync, readSync, unlinkSync } from "node:fs";
import { setPriority, tmpdir } from "node:os";
import type { Bytes } from "../bytes.js";
import type { JobResult } from "../host.js";
import { pollUntil, PRINT_RESULT, resultFrom } from "./background.js";

/** What follows a compiler's name and flags when it is identified. */
export const IDENTIFYING = {
  C: "-E -dM -v -x c /dev/null",
  CXX: "-E -dM -v -x c++ /dev/null",
  link: "-v -Wl,--version",
} as const;

/** The result of one of those commands, if it was among the ones that were started. */
export type HeadStart = (command: Bytes) => JobResult | undefined;

const SCRIPT = `ask() {
  compiler=$(command -v "$1") && shift && for flags; do
    output=$("$compiler" $flags 2>&4)
    ${PRINT_RESULT}; printf '%s\\0' "$compiler $flags"
  done 4>&1
  printf '\\0end'
}
ask c++ '${IDENTIFYING.CXX}' '${IDENTIFYING.link}' >&3 &
ask cc '${IDENTIFYING.C}' '${IDENTIFYING.link}'`;

const PATIENCE_MS = 2000;

/** Set by the command line. The launcher's copy of this module is not the bundle's. */
export const headStart: { resultOf?: HeadStart } = {};

export function giveHeadStart(): HeadStart | undefined {
  const { env } = process;
  if (env.CC || env.CXX || env.CFLAGS || env.CXXFLAGS || env.LDFLAGS) return undefined;
  try {
    const [ofC, ofCxx] = [namelessFile(), namelessFile()];
    const shell = spawn("/bin/sh", ["-c", SCRIPT], {
      cwd: "/",
      env: { ...env, LC_ALL: "C" },
      stdio: ["ignore", ofC, "ignore", ofCxx],
    });
    shell.on("error", () => undefined).unref();
    const deadline = Date.now() + PATIENCE_MS;
    if (shell.pid === undefined) return undefined;
    // The two must not take the core on which the bundle loads.
    setPriority(shell.pid, 10);
    return (command) => awaitResult(command.includes("/c++ ") ? ofCxx : ofC, command, deadline);
  } catch {
    return undefined;
  }
}

/** It needs no cleaning up, however the process ends. */
function namelessFile(): number {
  const path = `${tmpdir()}/cmake2make-${process.pid}-${Math.random()}`;
  const file = openSync(path, "ax+", 0o600);
  unlinkSync(path);
  return file;
}

function awaitResult(file: number, command: Bytes, deadline: number): JobResult | undefined {
  if (!/^\S+\/c(c|\+\+) -[Ev] /.test(command)) return undefined;
  const answered = pollUntil(deadline, () => {
    const buffer = Buffer.allocUnsafe(fstatSync(file).size);
    const fields = buffer.toString("latin1", 0, readSync(file, buffer, 0, buffer.length, 0)).split("\0");
    const at = fields.indexOf(command);
    return at >= 3 ? fields.slice(at - 3, at) : fields.at(-1) === "end" ? [] : undefined;
  });
  const [stderr = "", status, stdout] = answered ?? [];
  return resultFrom(stderr, status, stdout);
}
