#!/usr/bin/env node
// The `bin` entry.
import { existsSync } from "node:fs";
import { giveHeadStart } from "../support/system/head-start.js";
import { Chunks } from "./chunks.js";

const args = process.argv.slice(2);
// Subcommands and mistakes name no project in the place where a conversion does.
const source = args[0]?.startsWith("-") === false ? args[0] : ".";
const onlyAsks = args.some((arg) => ["--help", "-h", "--version"].includes(arg));
const headStart = !onlyAsks && existsSync(`${source}/CMakeLists.txt`) ? giveHeadStart() : undefined;

void new Chunks(__dirname, require)
  .loadMain()
  .main(args, headStart)
  .then(() => {
    // Once all is printed, there is no need to wait for V8's compiler or to take the heap apart.
    if (process.stdout.writableLength + process.stderr.writableLength === 0) setImmediate(() => process.exit());
  });
