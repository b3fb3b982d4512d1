// Bundles the entry points into dist/. One file starts far sooner than a few hundred modules.
import { rmSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: {
    cli: "src/cli/main.ts",
    index: "src/index.ts",
    "prettier-plugin": "src/prettier-plugin.ts",
    "batch-worker": "src/jobs/batch-worker.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  target: "node20",
  external: ["prettier", "commander", "diff"],
  loader: { ".sh": "text", ".awk": "text", ".css": "text" },
  logLevel: "warning",
});
