// Stores V8's bytecode for the command line beside it, for src/cli/chunks.ts. Loading bytecode costs nearly as much
// as compiling it, so only the functions that converting some corpus projects calls are stored.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";

const TYPICAL_PROJECTS = [
  "basics/greeter",
  "configuration/probes",
  "libraries/install-export",
  "testing/test-properties",
];

const [loader] = buildSync({
  entryPoints: ["src/cli/chunks.ts"],
  bundle: true,
  platform: "node",
  format: "esm",
  write: false,
}).outputFiles;
const { Chunks } = await import(`data:text/javascript,${encodeURIComponent(loader.text)}`);
const chunks = new Chunks(resolve("dist"), createRequire(import.meta.url));
const { main } = chunks.loadMain();

const output = mkdtempSync(join(tmpdir(), "cmake2make-bytecode-"));
process.env.CMAKE2MAKE_CACHE = join(output, "cache");
try {
  // The last one a second time, when its result has been kept.
  for (const project of [...TYPICAL_PROJECTS, TYPICAL_PROJECTS.at(-1)])
    await main([join("corpus", project), "-o", `${join(output, project)}/`]);
} finally {
  rmSync(output, { recursive: true, force: true });
}
for (const [stem, script] of chunks.scripts) writeFileSync(`${stem}.bytecode`, script.createCachedData());
// Without a compiler the conversions fail, which only leaves more to compile later.
process.exitCode = 0;
