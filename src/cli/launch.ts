#!/usr/bin/env node
// The `bin` entry. Compiling the bundle takes longer than converting a small project, so it is loaded with the
// bytecode that the build stored beside it. Another version of Node ignores that, and compiles as usual.
import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { giveHeadStart } from "../support/system/head-start.js";

const args = process.argv.slice(2);
// Subcommands and mistakes name no project in the place where a conversion does.
const source = args[0]?.startsWith("-") === false ? args[0] : ".";
const onlyAsks = args.some((arg) => ["--help", "-h", "--version"].includes(arg));
const headStart = !onlyAsks && existsSync(`${source}/CMakeLists.txt`) ? giveHeadStart() : undefined;

const filename = `${__dirname}/command-line.cjs`;
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: readFileSync(`${__dirname}/command-line.bytecode`),
});
const load = script.runInThisContext() as (require: NodeJS.Require, url: string) => typeof import("./main.js");
void load(require, pathToFileURL(filename).href)
  .main(args, headStart)
  .then(() => {
    // Once all is printed, there is no need to wait for V8's compiler or to take the heap apart.
    if (process.stdout.writableLength + process.stderr.writableLength === 0) setImmediate(() => process.exit());
  });
// A run is too short for inlining to repay the quarter of its processor time that it takes. V8 refuses stored
// bytecode, Node's own too, once a flag has changed, so what every run needs is loaded first.
module.require("node:crypto");
setFlagsFromString("--no-turbo-inlining");
