import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** What each folder of src/ may import, besides itself and support/. */
const MAY_IMPORT = {
  support: [],
  syntax: [],
  ir: [],
  model: [],
  toolchain: [],
  evaluate: ["syntax", "model", "toolchain"],
  resolve: ["syntax", "model", "ir"],
  repair: ["syntax", "ir"],
  shell: ["syntax", "ir"],
  "backends/make": ["ir"],
  "backends/cmake": ["syntax", "ir", "repair"],
  variants: ["syntax", "model", "toolchain", "evaluate", "resolve", "ir"],
  verify: ["syntax"],
  jobs: [
    ...["syntax", "model", "toolchain", "evaluate", "resolve", "ir", "repair", "shell", "variants", "verify"],
    "backends",
  ],
  report: ["ir", "jobs", "verify"],
  cli: ["jobs", "report"],
};

const LAYERS = [...new Set(Object.keys(MAY_IMPORT).map((folder) => folder.split("/")[0]))];

function importDirection([folder, allowed]) {
  const forbidden = LAYERS.filter((layer) => layer !== "support" && layer !== folder && !allowed.includes(layer));
  const otherBackend = { "backends/make": ["cmake"], "backends/cmake": ["make"] }[folder] ?? [];
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...forbidden, ...otherBackend].join("|")})/`,
      message: `${folder} may import only ${["support", ...allowed].join(", ")}; see docs/architecture.md.`,
    },
  ];
  if (folder !== "syntax") patterns.push({ regex: "^antlr4ng$|/generated/", message: "ANTLR stays inside syntax/." });
  if (!["support", "jobs", "cli", "verify"].includes(folder)) {
    patterns.push({ regex: "^node:(fs|child_process)", message: "Outside contact goes through the Host." });
  }
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["dist/", "src/syntax/generated/", "corpus/"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: { process: "readonly", console: "readonly" } },
    // Strings are bytes here, so patterns name control characters on purpose.
    rules: { eqeqeq: "error", "no-control-regex": "off" },
  },
  {
    files: ["src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  Object.entries(MAY_IMPORT).map(importDirection),
);
