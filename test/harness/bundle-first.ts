import { execFileSync } from "node:child_process";

/** Tests of the command line run dist/, which must not be older than the source. */
export function setup() {
  execFileSync(process.execPath, ["scripts/bundle.js"], { stdio: "inherit" });
}
