import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { ProcessRequest } from "../../src/support/host.js";
import { SystemHost } from "../../src/support/system/system-host.js";
import { REFERENCE_CMAKE } from "../harness/reference-cmake.js";

export const START = "cmake_minimum_required(VERSION 3.25)\nproject(p C)\n";

/** The real machine with a changed environment. It counts the compiler commands of probes. */
export class CountingHost extends SystemHost {
  commands = 0;

  constructor(changes: Record<string, string> = {}) {
    super(new Map([...new SystemHost().environment, ...Object.entries(changes)]));
  }

  override run(request: ProcessRequest) {
    this.commands += request.input?.match(/^job \S+\/probes\/\d+ /gm)?.length ?? 0;
    return super.run(request);
  }
}

export function succeeds(command: string) {
  return spawnSync("sh", ["-c", command], { input: "int main(void) { return 0; }" }).status === 0;
}

/** Code that writes the named variables to a file, for `realValues`. */
export function dumping(names: readonly string[]) {
  return `foreach(name ${names.join(" ")})
    if(DEFINED \${name})
      file(APPEND \${CMAKE_BINARY_DIR}/values "\${name}=\${\${name}}\\n")
    endif()
  endforeach()\n`;
}

/** What real CMake gives the variables of `dumping`. */
export function realValues(folder: string, environment: Record<string, string> = {}, args: string[] = []) {
  const env = { ...process.env, ...environment };
  const run = spawnSync(REFERENCE_CMAKE, ["-S", folder, "-B", `${folder}/real`, ...args], { env, encoding: "utf8" });
  if (run.status !== 0) throw new Error(run.stderr);
  return readFileSync(`${folder}/real/values`, "latin1");
}
