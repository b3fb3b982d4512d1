// What one call of a program writes.
import { CMAKE, type Text } from "../../ir/text.js";
import { basename } from "../../support/paths.js";
import { isKnown, resolvePath, UNKNOWN } from "../paths.js";
import { readCMakeScript } from "./cmake-reader.js";
import type { Effects, Invocation } from "./effects.js";
import { readShell } from "./shell-reader.js";

/** Answers false when the call may write more than it has told. */
type Reader = (call: Invocation, effects: Effects) => boolean;

/** Programs and `cmake -E` commands that write only to standard output. */
const ONLY_PRINTS = new Set(
  `cat echo echo_append cmake_echo_color printf true false test sleep grep egrep fgrep tr cut head tail wc od hexdump paste
  date seq expr cmp diff compare_files ls basename dirname pwd uname hostname whoami id nl fold rev tac comm join uniq
  md5sum sha1sum sha256sum sha512sum cksum chmod which rmdir remove_directory environment mktemp base64 nm`.split(
    /\s+/,
  ),
);

const SHELL = /^(ba|da|k|z|a)?sh$/;

export function readProgram(call: Invocation, effects: Effects): void {
  const [program = UNKNOWN] = call.argv;
  const name = program === CMAKE ? "cmake" : basename(effects.files.tools?.get(program) ?? program);
  const path = resolvePath(call.folder, program);
  const own = program.includes("/") ? effects.files.read(path) : undefined;
  if (own === undefined && ONLY_PRINTS.has(name)) return;
  const reader = own !== undefined ? script(own) : SHELL.test(name) ? shell : READERS.get(name);
  const unknownBefore = countUnknown(effects);
  // Where a script writes to a path that it computes, its arguments are the next best evidence.
  if (!reader?.(call, effects) || countUnknown(effects) > unknownBefore) effects.opaque.push(call);
}

function countUnknown({ written }: Effects): number {
  return [...written].filter((path) => path.startsWith(UNKNOWN)).length;
}

function operandsOf({ argv }: Invocation, optionsWithValue = /^$/): Text[] {
  return argv.slice(1).filter((word, at) => !word.startsWith("-") && !optionsWithValue.test(argv[at] ?? ""));
}

function pathsOf(call: Invocation, optionsWithValue?: RegExp): Text[] {
  return operandsOf(call, optionsWithValue).map((word) => resolvePath(call.folder, word));
}

function eachPath(action: (path: Text, effects: Effects) => unknown, optionsWithValue?: RegExp): Reader {
  return (call, effects) => {
    for (const path of pathsOf(call, optionsWithValue)) action(path, effects);
    return true;
  };
}

function script(text: Text): Reader {
  return (call, effects) => {
    const isShell = /^#![^\n]*[/ ](ba|da|k|z|a)?sh\b/.test(text) || (!text.startsWith("#!") && !text.includes("\0"));
    if (isShell) readShell(text, call, effects);
    return isShell;
  };
}

const shell: Reader = (call, effects) => {
  const start = call.argv.findIndex(
    (word, at) => at > 0 && !word.startsWith("-") && !/^-\w*o$/.test(call.argv[at - 1] ?? ""),
  );
  const [first = UNKNOWN, ...rest] = start < 0 ? [] : call.argv.slice(start);
  const isInline = call.argv.slice(1, start).some((option) => /^-\w*c/.test(option));
  const text = isInline ? first : effects.files.read(resolvePath(call.folder, first));
  if (text !== undefined) readShell(text, { ...call, argv: isInline ? rest : [first, ...rest] }, effects);
  return text !== undefined;
};

function copy(removesSources: boolean): Reader {
  return (call, effects) => {
    const sources = pathsOf(call, /^-[mog]$/);
    const destination = (call.argv.includes("-t") ? sources.shift() : sources.pop()) ?? UNKNOWN;
    const isFolder = sources.length > 1 || call.argv.includes("-t") || call.argv.at(-1)?.endsWith("/");
    for (const source of sources) {
      if (removesSources) effects.written.delete(source);
      effects.write(isFolder || effects.isFolder(destination) ? `${destination}/${basename(source)}` : destination);
    }
    return !sources.some((source) => effects.isFolder(source));
  };
}

/** env, exec and their like, which run the rest of their arguments. */
const wrapper: Reader = (call, effects) => {
  const start = call.argv.findIndex((word, at) => at > 0 && !/^(-|\w+=)/.test(word));
  const environment = new Map(call.environment);
  for (const word of call.argv.slice(1, start)) {
    const [, name, value = ""] = /^(\w+)=([^]*)/.exec(word) ?? [];
    if (name) environment.set(name, value);
  }
  if (start > 0) readProgram({ ...call, argv: call.argv.slice(start), environment }, effects);
  return true;
};

const cmake: Reader = (call, effects) => {
  const { argv, folder } = call;
  if (argv[1] !== "-E") {
    const path = argv.includes("-P") ? argv[argv.indexOf("-P") + 1] : undefined;
    return path !== undefined && readCMakeScript(resolvePath(folder, path), call, effects);
  }
  const inner =
    argv[2] === "chdir"
      ? { argv: argv.slice(4), folder: resolvePath(folder, argv[3] ?? UNKNOWN) }
      : { argv: argv.slice(2), folder };
  readProgram({ ...call, ...inner }, effects);
  return true;
};

/** A filter whose program text, on the command line or in a file, may itself name a file to write. */
function filter(writes: RegExp): Reader {
  return (call, effects) => {
    const file = call.argv.includes("-f") ? call.argv[call.argv.indexOf("-f") + 1] : undefined;
    const program = file === undefined ? "" : (effects.files.read(resolvePath(call.folder, file)) ?? UNKNOWN);
    return isKnown(program) && ![program, ...call.argv.slice(1)].some((text) => writes.test(text));
  };
}

const touch = eachPath((path, effects) => effects.write(path), /^-[rdt]$/);
const remove = eachPath((path, effects) => effects.written.delete(path));
const makeFolder = eachPath((path, effects) => effects.folders.add(path), /^-m$/);

const READERS = new Map<string, Reader>([
  ["cmake", cmake],
  ...["cp", "copy", "copy_if_different", "copy_if_newer", "install"].map((name) => [name, copy(false)] as const),
  ...["ln", "create_symlink", "create_hardlink"].map((name) => [name, copy(false)] as const),
  ...["mv", "rename"].map((name) => [name, copy(true)] as const),
  ...["env", "exec", "command", "time", "nice", "!"].map((name) => [name, wrapper] as const),
  ["touch", touch],
  ["tee", touch],
  ["rm", remove],
  ["remove", remove],
  ["mkdir", makeFolder],
  ["make_directory", makeFolder],
  ["sed", filter(/^-\w*i|^--in-place|(^|[;/\n])w /)],
  ["sort", filter(/^-o|^--output/)],
  ["awk", filter(/\bprintf?\b[^;}\n]*[>|]|\bsystem\(/)],
]);
