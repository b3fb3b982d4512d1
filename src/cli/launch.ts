#!/usr/bin/env node
// The `bin` entry. Compiling the bundle takes longer than converting a small project, so it is loaded with the
// bytecode that the build stored beside it. Another version of Node ignores that, and compiles as usual.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const url = new URL("command-line.cjs", import.meta.url);
const script = new Script(readFileSync(url, "latin1"), {
  filename: fileURLToPath(url),
  cachedData: readFileSync(new URL("command-line.bytecode", url)),
});
const main = script.runInThisContext() as (require: NodeJS.Require, url: string) => void;
main(createRequire(url), url.href);
