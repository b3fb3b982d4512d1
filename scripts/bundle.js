// Bundles the entry points into dist/. One file starts far sooner than a few hundred modules.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  loader: { ".sh": "text", ".awk": "text", ".css": "text" },
  logLevel: "warning",
};

rmSync("dist", { recursive: true, force: true });

await build({
  ...common,
  entryPoints: {
    index: "src/index.ts",
    "prettier-plugin": "src/prettier-plugin.ts",
    "batch-worker": "src/jobs/batch/worker.ts",
  },
  outdir: "dist",
  format: "esm",
  splitting: true,
  packages: "external",
});

// Node starts a CommonJS file sooner than a module. The link is for use in this folder; npm does not pack it.
await build({ ...common, entryPoints: ["src/cli/launch.ts"], outfile: "dist/cli.cjs", format: "cjs" });
symlinkSync("cli.cjs", "dist/cli.js");

// As it loads, ANTLR's runtime spends 15 ms on the Unicode tables of a lexer for XPath, which nothing here uses.
const withoutXPath = {
  name: "without-xpath",
  setup: ({ onLoad }) =>
    onLoad({ filter: /antlr4ng.dist.index\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/^var XPathLexer = class [^]*?^\};$/m, "var XPathLexer;"),
    })),
};

// The command line is one script with its bytecode, for src/cli/launch.ts. What every run needs is inside it.
const commandLine = "dist/command-line.cjs";
const PENDING_DIGEST = "digest-of-this-bundle";
const notices = ["antlr4ng/LICENSE.txt", "commander/LICENSE"].map((name) =>
  readFileSync(`node_modules/${name}`, "utf8"),
);
await build({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outfile: commandLine,
  format: "cjs",
  external: ["prettier", "diff"],
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl", BUILD_DIGEST: JSON.stringify(PENDING_DIGEST) },
  plugins: [withoutXPath],
  minify: !process.env.CMAKE2MAKE_DEBUG,
  banner: { js: "(function (require, bundleUrl) { const module = {};" },
  footer: { js: `return module.exports; })\n/* This file includes antlr4ng and commander.\n\n${notices.join("\n")}*/` },
});

const code = readFileSync(commandLine, "latin1");
writeFileSync(commandLine, code.replace(PENDING_DIGEST, createHash("sha256").update(code).digest("hex")), "latin1");

execFileSync(process.execPath, ["scripts/store-bytecode.js"], { stdio: "ignore" });
