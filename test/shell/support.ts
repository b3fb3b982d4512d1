import { spawnSync } from "node:child_process";
import { lstatSync, mkdirSync, readFileSync, readlinkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import type { CommandLine } from "../../src/ir/commands.js";
import type { BuildGraph } from "../../src/ir/graph.js";
import { quoteText } from "../../src/ir/shell-text.js";
import { BUILD, CMAKE, replaceHoles, SOURCE, SUPPORT } from "../../src/ir/text.js";
import { replaceCMakeCalls } from "../../src/shell/replace-cmake-calls.js";
import { toBuffer } from "../../src/support/bytes.js";
import { Diagnostics } from "../../src/support/diagnostics.js";
import { walk } from "../../src/support/host.js";
import { shellQuote } from "../../src/support/shell-words.js";
import { SystemHost } from "../../src/support/system/system-host.js";
import { type Files, temporaryFolder, writeFiles } from "../harness/folders.js";
import { REFERENCE_CMAKE } from "../harness/reference-cmake.js";

const origin = {
  command: "add_custom_command",
  range: { file: { path: "/", text: "" }, start: 0, end: 0 },
  caller: undefined,
};

/** The pass, on a graph of one command that runs in the build folder. */
export function translate(source: string, line: CommandLine, cmakeVersion = "4.3.1") {
  const command = {
    ...{ lines: [line], workingDirectory: BUILD, inputs: [], after: [], byproducts: [], origin },
    ...{ outputs: [`${BUILD}/output`], symbolicOutputs: [], sourceFolder: SOURCE, binaryFolder: BUILD, checkedIn: [] },
  };
  const empty = {
    settings: [],
    targets: [],
    files: [],
    tests: [],
    installs: [],
    probes: [],
    supportFiles: [],
    leftOut: [],
  };
  const diagnostics = new Diagnostics();
  const anchors = {
    lift: (text: string) => text.replaceAll(source, SOURCE),
    locate: (text: string) => text.replaceAll(SOURCE, source),
  };
  const graph = replaceCMakeCalls({ ...empty, commands: [command] } as unknown as BuildGraph, {
    host: new SystemHost(),
    anchors,
    diagnostics,
    cmakeVersion,
  });
  return { graph, line: graph.commands[0]!.lines[0]!, diagnostics: diagnostics.all };
}

/** Each entry below a folder with its mode and content. */
export function treeOf(folder: string) {
  const names = [...walk(new SystemHost(), folder)].map(({ path }) => path.slice(folder.length + 1));
  return Object.fromEntries(
    names.map((name) => {
      const path = join(folder, name);
      const status = lstatSync(path);
      if (status.isSymbolicLink()) return [name, `-> ${readlinkSync(path)}`];
      return [
        name,
        `${(status.mode & 0o7777).toString(8)} ${status.isFile() ? readFileSync(path, "latin1") : "folder"}`,
      ];
    }),
  );
}

export const hasBusybox = spawnSync("busybox", ["true"]).status === 0;

/** A PATH on which the shell and all its tools are busybox's. */
export function busyboxPath() {
  const folder = temporaryFolder();
  const program = spawnSync("sh", ["-c", "command -v busybox"], { encoding: "utf8" }).stdout.trim();
  const applets = spawnSync(program, ["--list"], { encoding: "utf8" }).stdout.trim().split("\n");
  for (const applet of applets) symlinkSync(program, join(folder, applet));
  return folder;
}

/** Runs a line in a fresh build folder, with real CMake and translated. The roots have awkward names. */
export function runBothWays(files: Files, line: CommandLine, path = process.env.PATH, prepare = "") {
  const source = join(temporaryFolder(), "so urce");
  mkdirSync(source);
  writeFiles(source, files);
  const translated = translate(source, line);
  const support = temporaryFolder(
    Object.fromEntries(translated.graph.supportFiles.map(({ name, content }) => [name, toBuffer(content)])),
  );
  const run = (words: CommandLine, PATH: string | undefined) => {
    const build = join(temporaryFolder(), "bu'ild");
    mkdirSync(build);
    const holes = new Map([
      [SOURCE, source],
      [BUILD, build],
      [SUPPORT, support],
      [CMAKE, REFERENCE_CMAKE],
    ]);
    const text = words.map((word) => (typeof word === "string" ? quoteText(word) || "''" : word.shell)).join(" ");
    const input = toBuffer(`${prepare}\n${replaceHoles(text, (hole) => shellQuote(holes.get(hole)!))} </dev/null`);
    const done = spawnSync("sh", [], { cwd: build, input, env: { PATH, INHERITED: "a:b", LANG: "C.UTF-8" } });
    const neutral = (output: string) => output.replaceAll(build, "<build>");
    const [stdout, stderr] = [done.stdout, done.stderr].map((output) => neutral(output.toString("latin1")));
    return {
      stderr,
      outcome: { passes: done.status === 0, stdout, tree: JSON.parse(neutral(JSON.stringify(treeOf(build)))) },
    };
  };
  return { ...translated, cmake: run(line, process.env.PATH), ours: run(translated.line, path) };
}
