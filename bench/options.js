import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { PARTS } from "./tables.js";

export const USAGE = `Usage: npm run bench -- [options] [FOLDER [--subfolder DIR] [-D NAME=VALUE]...]...

  --parts LIST       some of ${Object.keys(PARTS).join(",")}; all by default
  --runs N           runs for each median; 5
  --full-runs N      the same for full builds; 3
  --no-corpus        leave out the corpus
  --synthetic LIST   sizes as LIBRARIESxSOURCES, or none; 200x25,2000x25
  -j, --jobs N       for make and ninja; the number of processors
  --cmake PATH       the peer; cmake

--subfolder and -D belong to the FOLDER before them.`;

const OPTIONS = {
  parts: { type: "string", default: Object.keys(PARTS).join(",") },
  runs: { type: "string", default: "5" },
  "full-runs": { type: "string", default: "3" },
  "no-corpus": { type: "boolean" },
  synthetic: { type: "string", default: "200x25,2000x25" },
  jobs: { type: "string", short: "j", default: String(availableParallelism()) },
  cmake: { type: "string", default: "cmake" },
  subfolder: { type: "string" },
  define: { type: "string", short: "D" },
  help: { type: "boolean", short: "h" },
};

/** Throws on wrong usage. */
export function parseOptions(args) {
  const { values, tokens } = parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
  return {
    help: values.help,
    parts: values.parts.split(",").map(part),
    runs: count(values.runs),
    fullRuns: count(values["full-runs"]),
    corpus: !values["no-corpus"],
    synthetic: values.synthetic === "none" ? [] : values.synthetic.split(",").map(size),
    jobs: count(values.jobs),
    cmake: values.cmake,
    folders: foldersOf(tokens),
  };
}

function part(name) {
  if (!Object.hasOwn(PARTS, name)) throw new Error(`there is no part called "${name}"`);
  return name;
}

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`"${text}" is not a positive whole number`);
  return Number(text);
}

function size(text) {
  const numbers = text.split("x");
  if (numbers.length !== 2) throw new Error(`"${text}" is not a size such as 200x25`);
  const [libraries, sources] = numbers.map(count);
  return { libraries, sources };
}

function foldersOf(tokens) {
  const folders = [];
  for (const { kind, name, rawName, value } of tokens) {
    if (kind === "positional") {
      // npm runs a script in the package's folder, and says in INIT_CWD where it was typed.
      folders.push({ folder: resolve(process.env.INIT_CWD ?? "", value), subfolder: "", defines: [] });
    } else if (name === "define" || name === "subfolder") {
      const last = folders.at(-1);
      if (!last) throw new Error(`${rawName} must follow a folder`);
      if (name === "define") last.defines.push(`-D${value}`);
      else last.subfolder = value;
    }
  }
  for (const { folder, subfolder } of folders) {
    const listfile = join(folder, subfolder, "CMakeLists.txt");
    if (!existsSync(listfile)) throw new Error(`there is no ${listfile}`);
  }
  return folders;
}
