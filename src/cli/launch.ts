#!/usr/bin/env node
// The `bin` entry. Compiling the bundle takes longer than converting a small project, so it is loaded with the
// bytecode that the build stored beside it. Another version of Node ignores that, and compiles as usual.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

const filename = `${__dirname}/command-line.cjs`;
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: readFileSync(`${__dirname}/command-line.bytecode`),
});
const main = script.runInThisContext() as (require: NodeJS.Require, url: string) => void;
main(require, pathToFileURL(filename).href);
// A run is too short for inlining to repay the quarter of its processor time that it takes. V8 refuses stored
// bytecode, Node's own too, once a flag has changed, so what every run needs is loaded first.
module.require("node:crypto");
setFlagsFromString("--no-turbo-inlining");
// When nothing is left to do, there is no need to take the heap apart.
process.once("beforeExit", () => process.exit());
