// Stores V8's bytecode for the command line beside it, for src/cli/launch.ts. Loading bytecode costs nearly as much
// as compiling it, so only the functions that converting some corpus projects calls are stored.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

const TYPICAL_PROJECTS = [
  "basics/greeter",
  "configuration/probes",
  "libraries/install-export",
  "testing/test-properties",
];

const filename = resolve("dist/command-line.cjs");
const script = new Script(readFileSync(filename, "latin1"));
const { main } = script.runInThisContext()(createRequire(filename), pathToFileURL(filename).href);

const output = mkdtempSync(join(tmpdir(), "cmake2make-bytecode-"));
process.env.CMAKE2MAKE_CACHE = join(output, "cache");
try {
  // The last one a second time, when its result has been kept.
  for (const project of [...TYPICAL_PROJECTS, TYPICAL_PROJECTS.at(-1)])
    await main([join("corpus", project), "-o", `${join(output, project)}/`]);
} finally {
  rmSync(output, { recursive: true, force: true });
}
// Bytecode is stamped with V8's flags, and the evaluator has changed this one.
setFlagsFromString("--no-enable-experimental-regexp-engine-on-excessive-backtracks");
writeFileSync("dist/command-line.bytecode", script.createCachedData());
// Without a compiler the conversions fail, which only leaves more to compile later.
process.exitCode = 0;
