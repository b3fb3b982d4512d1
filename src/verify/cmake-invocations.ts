// The compiles and links in CMake's generated Makefiles. compile_commands.json would lack those of nasm.
import type { Bytes } from "../support/bytes.js";
import { groupBy } from "../support/collections.js";
import { absolute, basename, dirname } from "../support/paths.js";
import {
  archiverAt,
  type CMakeInvocations,
  type Compile,
  InvocationReader,
  type Link,
  outputOf,
} from "./invocations.js";
import { expandResponseFiles, readShellCommands } from "./shell-commands.js";
import type { Side } from "./side.js";

const COMPILE_RECIPE = /^\t.*\$\([\w-]+_FLAGS\w*\).*$/gm;
const CUSTOM_RECIPE = /^\t(?!@|.*\$\([\w-]+_FLAGS\w*\)).*$/gm;
/** Converting reports these targets as left out. */
const HEADER_CHECK = /_verify_(interface|private)_header_sets\.dir$/;

export function readCMakeInvocations(side: Side): CMakeInvocations {
  const reader = new InvocationReader(side);
  const listed = side.host.readFile(`${side.build}/CMakeFiles/TargetDirectories.txt`) ?? "";
  const folders = listed.split("\n").filter((folder) => folder.endsWith(".dir") && !HEADER_CHECK.test(folder));
  const wanted = foldersInAll(side);
  const inAll = new Set<Bytes>();
  const outsideAll = new Map<Bytes, Bytes>();
  const links = folders.flatMap((folder) => {
    const link = readLink(side, reader, folder);
    if (link && wanted.has(folder)) inAll.add(link.output);
    else if (link) outsideAll.set(link.output, targetOf(folder));
    return link ?? [];
  });
  const compiles = folders.flatMap((folder) => readCompiles(side, reader, folder));
  return {
    source: side.source,
    compiles,
    links,
    inAll,
    outsideAll,
    customOutputs: new Set(folders.flatMap((folder) => customOutputs(side, reader, folder))),
  };
}

function targetOf(folder: Bytes): Bytes {
  return basename(folder).slice(0, -".dir".length);
}

function readCompiles({ host, build }: Side, reader: InvocationReader, folder: Bytes): Compile[] {
  const assignments = (host.readFile(`${folder}/flags.make`) ?? "").matchAll(/^([\w-]+) = ?(.*)$/gm);
  const variables = new Map([...assignments].map(([, name, value = ""]) => [name, value.replaceAll("\\#", "#")]));
  const expand = (text: Bytes): Bytes =>
    text.replace(/\$\$|\$\(([\w-]+)\)/g, (_found, name?: Bytes) =>
      name === undefined ? "$" : name === "EQUALS" ? "=" : expand(variables.get(name) ?? name),
    );
  const recipes = (host.readFile(`${folder}/build.make`) ?? "").match(COMPILE_RECIPE) ?? [];
  return readShellCommands(expand(recipes.join("\n")), build)
    .filter((command) => /\.(o|obj|[gp]ch)$/.test(outputOf(command) ?? ""))
    .map((command) => expandResponseFiles(command, (path) => host.readFile(path)))
    .map((command) => reader.compile(command, targetOf(folder)));
}

function customOutputs(side: Side, reader: InvocationReader, folder: Bytes): Bytes[] {
  const recipes = (side.host.readFile(`${folder}/build.make`) ?? "").match(CUSTOM_RECIPE) ?? [];
  return readShellCommands(recipes.join("\n"), side.build).flatMap((command) => {
    if (archiverAt(command) >= 0) return reader.archive(command).output;
    const output = outputOf(command);
    return output === undefined ? [] : side.place(command.cwd, output);
  });
}

function readLink({ host }: Side, reader: InvocationReader, folder: Bytes): Link | undefined {
  const script = readShellCommands(host.readFile(`${folder}/link.txt`) ?? "", dirname(dirname(folder)));
  const commands = script.map((command) => expandResponseFiles(command, (path) => host.readFile(path)));
  const archives = commands.filter((command) => archiverAt(command) >= 0).map((command) => reader.archive(command));
  const target = targetOf(folder);
  if (archives[0]) return { ...archives[0], target, objects: archives.flatMap((archive) => archive.objects) };
  const command = commands.find(outputOf);
  return command && { ...reader.link(command), target };
}

/** The folders of the targets that the default build reaches. */
function foldersInAll({ host, build }: Side): Set<Bytes> {
  const rules = (host.readFile(`${build}/CMakeFiles/Makefile2`) ?? "").matchAll(/^((?:.*\/)?all): (.*\/all)$/gm);
  const prerequisites = groupBy(rules, ([, goal]) => goal);
  const reached = new Set(["all"]);
  for (const goal of reached) for (const [, , next = ""] of prerequisites.get(goal) ?? []) reached.add(next);
  return new Set([...reached].map((goal) => absolute(build, dirname(goal.replace(/\\(.)|\$(\$)/g, "$1$2")))));
}
