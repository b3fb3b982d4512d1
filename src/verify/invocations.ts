// Compiler, linker and archiver calls in a form in which two spellings of the same call are equal.
import type { Bytes } from "../support/bytes.js";
import { getOrCreate, unique } from "../support/collections.js";
import { findOnPath, isFile } from "../support/host.js";
import { absolute, basename, dirname } from "../support/paths.js";
import type { ShellCommand } from "./shell-commands.js";
import type { Side } from "./side.js";

export interface Compile {
  readonly target: Bytes;
  readonly source: Bytes;
  readonly object: Bytes;
  /** The compiler, the definitions sorted, the include options in order, then the other flags in order. */
  readonly words: readonly Bytes[];
}

export interface Link {
  readonly target?: Bytes;
  readonly output: Bytes;
  readonly objects: readonly Bytes[];
  /** The tool, then flags and libraries in order. */
  readonly words: readonly Bytes[];
}

export interface Invocations {
  readonly compiles: readonly Compile[];
  readonly links: readonly Link[];
  /** The outputs of the links that the default build runs. */
  readonly inAll: ReadonlySet<Bytes>;
}

export interface CMakeInvocations extends Invocations {
  /** The copy of the source folder that they are about. */
  readonly source: Bytes;
  /** The targets that the default build leaves out, by the output of their link. */
  readonly outsideAll: ReadonlyMap<Bytes, Bytes>;
  /** What custom commands make with a compiler, linker or archiver. Those are judged by their products. */
  readonly customOutputs: ReadonlySet<Bytes>;
}

const INCLUDE_OPTION = /^(-I|-isystem|-iquote|-idirafter|-include-pch|-include|-imacros|-iframework|-F)(.*)$/s;
const LINKER_SCRIPT = /^(-T)(?!text|data|bss)(.*)$/s;
/** The options of the linker that name a file to write, which cannot be told from other words by being there. */
const LINKER_OUTPUT = /(?<=,--?(?:Map|out-implib)[,=])[^,]+/g;
const DEPENDENCY_FLAGS = new Set(["-c", "-MD", "-MMD", "-MP"]);
const WITH_DROPPED_VALUE = new Set(["-o", "-MT", "-MF", "-MQ"]);
const WITH_VALUE = /^(-x|-arch|-f|-target|-framework|-install_name|-u|-z|-Xlinker|-Xclang|-U|-\w+_version|--param)$/;
const OBJECT = /\.(o|obj)$/;
/** What the build system writes for itself lies where each one likes. */
const HELPER_SOURCE = /<build>\/.*\/(unity_[^/]*|cmake_pch[^/]*)$/;

export function outputOf({ words }: ShellCommand): Bytes | undefined {
  const at = words.lastIndexOf("-o");
  return at > 0 ? words[at + 1] : undefined;
}

/** Where the archiver stands in a command that makes an archive, or -1. */
export function archiverAt({ words }: ShellCommand): number {
  return words.findIndex((word, at) => /(^|[/-])ar(-\d+)?$/.test(word) && /^-?\w*[qr]\w*$/.test(words[at + 1] ?? ""));
}

export class InvocationReader {
  private readonly tools = new Map<Bytes, Bytes>();
  private readonly searchFolders = new Map<Bytes, Bytes[]>();

  constructor(private readonly side: Side) {}

  compile(command: ShellCommand, target: Bytes): Compile {
    const { cwd } = command;
    const [compiler = "", ...args] = withoutLauncher(command.words);
    const place = (path: Bytes): Bytes => this.side.place(cwd, path).replace(HELPER_SOURCE, "<generated>/$1");
    const [defines, includes, flags, files] = [new Set<Bytes>(), [] as Bytes[], [] as Bytes[], [] as Bytes[]];
    for (let arg = args.shift(); arg !== undefined; arg = args.shift()) {
      const [, option, folder] = INCLUDE_OPTION.exec(arg) ?? [];
      // nasm's -MD names its file, and the compilers' does not.
      if (WITH_DROPPED_VALUE.has(arg) || (arg === "-MD" && /\.(d|new)$/.test(args[0] ?? ""))) args.shift();
      else if (DEPENDENCY_FLAGS.has(arg)) continue;
      else if (option) {
        const path = folder || takeValue(args);
        includes.push(
          option + (/^-(include|imacros)$/.test(option) && this.isSearched(path, command) ? path : place(path)),
        );
      } else if (arg.startsWith("-D")) defines.add(this.side.neutral(arg === "-D" ? arg + args.shift() : arg));
      else if (arg.startsWith("-")) flags.push(this.side.neutral(arg), ...this.valueOf(arg, args));
      else files.push(arg);
    }
    const source = place(files.pop() ?? "");
    const words = [this.tool(compiler), ...[...defines].sort(), ...includes, ...flags, ...files.map(this.side.neutral)];
    return { target, source, object: this.side.place(cwd, outputOf(command) ?? ""), words };
  }

  archive(command: ShellCommand): Link {
    const [archiver = "", , ...args] = command.words.slice(archiverAt(command));
    const [output = "", ...files] = args
      .filter((arg) => !arg.startsWith("-"))
      .map((path) => this.side.place(command.cwd, path));
    return { output, objects: files, words: [this.tool(archiver), ...args.filter((arg) => arg.startsWith("-"))] };
  }

  link(command: ShellCommand): Link {
    const { cwd } = command;
    const [linker = "", ...args] = withoutLauncher(command.words);
    const output = absolute(cwd, outputOf(command) ?? "");
    const search = this.librarySearch(linker, args, cwd);
    const [objects, words] = [[] as Bytes[], [this.tool(linker)]];
    let isStatic = args.includes("-static");
    for (let arg = args.shift(); arg !== undefined; arg = args.shift()) {
      const [, option, path] = INCLUDE_OPTION.exec(arg) ?? LINKER_SCRIPT.exec(arg) ?? [];
      if (arg === "-o" || (arg === "-Xlinker" && args[0]?.startsWith("--dependency-file"))) args.shift();
      else if (/^-Wl,-B(static|dynamic)$/.test(arg)) isStatic = arg.endsWith("static");
      else if (arg.startsWith("-Wl,")) words.push(...this.linkerOption(arg, cwd, output));
      else if (arg.startsWith("-l")) words.push(this.library(arg.slice(2) || (args.shift() ?? ""), search, isStatic));
      else if (arg.startsWith("-L")) words.push(...this.ownFolder(cwd, arg.slice(2) || (args.shift() ?? "")));
      else if (option) words.push(option + this.side.place(cwd, path || takeValue(args)));
      else if (arg.startsWith("-")) words.push(this.side.neutral(arg), ...this.valueOf(arg, args));
      else if (OBJECT.test(arg)) objects.push(this.side.place(cwd, arg));
      else words.push(this.file(absolute(cwd, arg)));
    }
    return { output: this.side.neutral(output), objects, words };
  }

  /** Whether the compiler finds a forced header in an include folder, wherever it runs. */
  private isSearched(header: Bytes, { words, cwd }: ShellCommand): boolean {
    const isIn = (folder: Bytes): boolean => isFile(this.side.host, absolute(absolute(cwd, folder), header));
    return !isIn(".") && words.some((word) => word.startsWith("-I") && isIn(word.slice(2)));
  }

  private valueOf(flag: Bytes, args: Bytes[]): Bytes[] {
    const takesValue = WITH_VALUE.test(flag) && !args[0]?.startsWith("-");
    return takesValue ? args.splice(0, 1).map((value) => this.side.neutral(value).replace(HELPER_SOURCE, "$1")) : [];
  }

  /** cc and gcc are one program when they are one file. */
  private tool(name: Bytes): Bytes {
    const { host, environment } = this.side;
    return getOrCreate(this.tools, name, () => {
      const found = findOnPath(host, name, environment);
      const real = (found && host.realPath(found)) ?? name;
      // clang and clang++ are one file as well, which goes by the name that it is called by.
      return this.side.neutral(real) + (name.includes("++") && !real.includes("++") ? "++" : "");
    });
  }

  /** A file of the system goes by its real name; the project's may not be built yet. */
  private file(path: Bytes): Bytes {
    const neutral = this.side.neutral(path);
    return neutral === path ? (this.side.host.realPath(path) ?? path) : neutral;
  }

  /** A search folder of the system has done its work once the libraries are found. */
  private ownFolder(cwd: Bytes, folder: Bytes): Bytes[] {
    const place = this.side.place(cwd, folder);
    return place.startsWith("<") ? [`-L${place}`] : [];
  }

  private linkerOption(option: Bytes, cwd: Bytes, output: Bytes): Bytes[] {
    if (option.startsWith("-Wl,--dependency-file")) return [];
    const [, name, value = ""] = /^-Wl,(-rpath(?:-link)?)[,=]([^,]*)$/.exec(option) ?? [];
    if (name === undefined) {
      const named = (piece: Bytes): Bytes =>
        isFile(this.side.host, absolute(cwd, piece)) ? absolute(cwd, piece) : piece;
      const placed = option.replace(LINKER_OUTPUT, (file) => absolute(cwd, file));
      return [this.side.neutral(placed.replace(/(?<=[,=])[^,=]+/g, named))];
    }
    // CMake pads the path with colons, to have room for the one that it writes when installing.
    const folders = value
      .split(":")
      .filter((folder) => folder !== "")
      .map((folder) => folder.replace(/^(\$ORIGIN|\$\{ORIGIN\}|@loader_path)/, () => dirname(output)))
      .map((folder) => this.side.place(cwd, folder));
    return unique(folders).map((folder) => `-Wl,${name},${folder}`);
  }

  private librarySearch(linker: Bytes, args: readonly Bytes[], cwd: Bytes): () => Bytes[] {
    const given = args.flatMap((arg, at) => (arg.startsWith("-L") ? [arg.slice(2) || (args[at + 1] ?? "")] : []));
    const query = [linker, ...args.filter((arg) => /^(-m|--sysroot=|--target=)/.test(arg)), "-print-search-dirs"];
    const builtIn = (): Bytes[] => /^libraries: =?(.*)/m.exec(this.side.run(query, "/").stdout)?.[1]?.split(":") ?? [];
    return () => [
      ...given.map((folder) => absolute(cwd, folder)),
      ...getOrCreate(this.searchFolders, query.join(" "), builtIn),
      "/usr/local/lib",
    ];
  }

  private library(name: Bytes, search: () => Bytes[], isStatic: boolean): Bytes {
    const suffixes = isStatic ? [".a"] : [".so", ".dylib", ".a"];
    const names = name.startsWith(":") ? [name.slice(1)] : suffixes.map((suffix) => `lib${name}${suffix}`);
    const candidates = search().flatMap((folder) => names.map((file) => `${folder}/${file}`));
    const found = candidates.find((path) => isFile(this.side.host, path));
    return found === undefined ? `-l${name}` : this.file(found);
  }
}

/** Takes the word that belongs to an option, which clang may want passed on with -Xclang. */
function takeValue(args: Bytes[]): Bytes {
  if (args[0] === "-Xclang") args.shift();
  return args.shift() ?? "";
}

/** Neither a launcher such as ccache nor a checker such as clang-tidy changes what is built. */
function withoutLauncher(line: readonly Bytes[]): Bytes[] {
  const words = line.includes("__run_co_compile") ? line.slice(line.indexOf("--") + 1) : line;
  const isTool = (word: Bytes): boolean => /(^|-)(g?cc|[cg]\+\+|clang(\+\+)?|[ny]asm)(-[\d.]+)?$/.test(basename(word));
  const at = words.slice(0, 8).findIndex((word) => !word.startsWith("-") && isTool(word));
  return words.slice(Math.max(at, 0));
}
