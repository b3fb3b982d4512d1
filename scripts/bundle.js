// Bundles the entry points into dist/. One file starts far sooner than a few hundred modules.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { build, transform } from "esbuild";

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

// The command line is scripts with their bytecode, for src/cli/chunks.ts. What every run needs is inside them.
const PENDING_DIGEST = "digest-of-this-bundle";
const minify = !process.env.CMAKE2MAKE_DEBUG;
const { outputFiles: chunks } = await build({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outdir: "dist/command-line",
  outExtension: { ".js": ".cjs" },
  write: false,
  // esbuild splits only modules.
  format: "esm",
  splitting: true,
  external: ["prettier", "diff"],
  define: { "import.meta.url": "bundleUrl", BUILD_DIGEST: JSON.stringify(PENDING_DIGEST) },
  plugins: [withoutXPath],
  minify,
});
const digest = chunks.reduce((hash, { contents }) => hash.update(contents), createHash("sha256")).digest("hex");
mkdirSync("dist/command-line");
for (const { path, text } of chunks) {
  const { code } = await transform(text.replace(PENDING_DIGEST, digest), {
    format: "cjs",
    target: common.target,
    supported: { "dynamic-import": false },
    minify,
  });
  writeFileSync(path, `(function (require, bundleUrl) { const module = {};\n${code}return module.exports; })\n`);
  writeFileSync(path.replace(/cjs$/, "bytecode"), "");
}
const notices = ["antlr4ng/LICENSE.txt", "commander/LICENSE"].map((name) =>
  readFileSync(`node_modules/${name}`, "utf8"),
);
writeFileSync("dist/command-line/LICENSES.txt", `These files include antlr4ng and commander.\n\n${notices.join("\n")}`);

execFileSync(process.execPath, ["scripts/store-bytecode.js"], { stdio: "ignore" });
