import { spawnSync } from "node:child_process";
import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { temporaryFolder } from "./folders.js";

export const CLI = fileURLToPath(new URL("../../dist/cli.cjs", import.meta.url));

/** Runs the bundled program. The state of a batch goes to a temporary folder unless `env` says otherwise. */
export function cli(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    env: { ...process.env, XDG_STATE_HOME: temporaryFolder(), ...env },
    maxBuffer: Infinity,
  });
  return { status, stdout: stdout.toString(), stderr: stderr.toString(), bytes: stdout };
}

/** Every file below a folder but git's own, with its bytes and whether it is executable. */
export function snapshot(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => !/^\.git(\/|$)/.test(name));
  const describe = (path: string) => {
    const status = lstatSync(path);
    if (status.isSymbolicLink()) return `-> ${readlinkSync(path)}`;
    return status.isDirectory() ? "folder" : `${status.mode & 0o100 ? "x" : "-"}${readFileSync(path, "latin1")}`;
  };
  return Object.fromEntries(names.sort().map((name) => [name, describe(join(folder, name))]));
}

export function isInstalled(program: string) {
  return spawnSync("sh", ["-c", 'command -v "$1"', "sh", program]).status === 0;
}
