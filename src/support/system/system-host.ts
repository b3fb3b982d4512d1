import { constants } from "node:buffer";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { type Bytes, fromBuffer, fromUnicode, isAscii, isUtf8, toBuffer, toUnicode } from "../bytes.js";
import { fail } from "../diagnostics.js";
import {
  type Environment,
  type FileStatus,
  findOnPath,
  type Host,
  isDirectory,
  type ProcessRequest,
  type ProcessResult,
} from "../host.js";
import { absolute, dirname } from "../paths.js";

const MAX_PROCESS_OUTPUT = 256 * 1024 * 1024;

const MERGE_OUTPUT = ["/bin/sh", "-c", 'exec "$@" 2>&1', "sh"];

let readBuffer: Buffer | undefined;

/** The real file system and real processes. */
export class SystemHost implements Host {
  constructor(readonly environment: Environment = processEnvironment()) {}

  readFile(path: Bytes, most = constants.MAX_STRING_LENGTH): Bytes | undefined {
    return attempt(() => readUpTo(nativePath(path), most));
  }

  status(path: Bytes): FileStatus | undefined {
    return describe(attempt(() => fs.statSync(nativePath(path), { throwIfNoEntry: false })));
  }

  linkStatus(path: Bytes): FileStatus | undefined {
    return describe(attempt(() => fs.lstatSync(nativePath(path), { throwIfNoEntry: false })));
  }

  readDirectory(path: Bytes): Bytes[] | undefined {
    return attempt(() => fs.readdirSync(nativePath(path), "latin1").sort());
  }

  readLink(path: Bytes): Bytes | undefined {
    return attempt(() => fs.readlinkSync(nativePath(path), "latin1"));
  }

  realPath(path: Bytes): Bytes | undefined {
    return attempt(() => fs.realpathSync.native(nativePath(path), "latin1"));
  }

  writeFile(path: Bytes, content: Bytes, mode?: number): void {
    this.makeDirectory(dirname(path));
    change("write", path, () => fs.writeFileSync(nativePath(path), content, "latin1"));
    if (mode !== undefined) this.setMode(path, mode);
  }

  appendFile(path: Bytes, content: Bytes): void {
    this.makeDirectory(dirname(path));
    change("write", path, () => fs.appendFileSync(nativePath(path), content, "latin1"));
  }

  makeDirectory(path: Bytes): void {
    // Level by level, because Node's recursive mkdir never returns where a file system refuses with ENOENT.
    if (isDirectory(this, path)) return;
    if (!this.status(dirname(path))) this.makeDirectory(dirname(path));
    change("create the folder", path, () => {
      try {
        fs.mkdirSync(nativePath(path));
      } catch (error) {
        // Another process may have been quicker.
        if (!isDirectory(this, path)) throw error;
      }
    });
  }

  makeLink(path: Bytes, target: Bytes): void {
    this.makeDirectory(dirname(path));
    change("create the link", path, () => fs.symlinkSync(nativePath(target), nativePath(path)));
  }

  setMode(path: Bytes, mode: number): void {
    change("set the permissions of", path, () => fs.chmodSync(nativePath(path), mode));
  }

  setModified(path: Bytes, milliseconds: number): void {
    change("set the time of", path, () => fs.utimesSync(nativePath(path), new Date(), milliseconds / 1000));
  }

  rename(from: Bytes, to: Bytes): void {
    change("rename", from, () => fs.renameSync(nativePath(from), nativePath(to)));
  }

  remove(path: Bytes): void {
    change("remove", path, () => fs.rmSync(nativePath(path), { recursive: true, force: true }));
  }

  run(request: ProcessRequest): ProcessResult {
    const argv = request.mergesOutput && this.canStart(request) ? [...MERGE_OUTPUT, ...request.argv] : request.argv;
    const [program = "", ...args] = argv.every(isUtf8) ? argv.map(toUnicode) : throughShell(argv);
    const environment = [...(request.environment ?? this.environment)].map((pair) => pair.map(toUnicode));
    const done = attempt(() =>
      spawnSync(program, args, {
        cwd: toUnicode(request.cwd),
        env: Object.fromEntries(environment) as NodeJS.ProcessEnv,
        input: toBuffer(request.input ?? ""),
        timeout: request.timeoutSeconds ? Math.ceil(request.timeoutSeconds * 1000) : undefined,
        killSignal: "SIGKILL",
        maxBuffer: MAX_PROCESS_OUTPUT,
      }),
    );
    if (!done) return { status: undefined, failure: "ENOENT", stdout: "", stderr: "" };
    const output = { stdout: fromBuffer(done.stdout ?? toBuffer("")), stderr: fromBuffer(done.stderr ?? toBuffer("")) };
    if (done.status !== null) return { status: done.status, ...output };
    const code = errorCode(done.error);
    return { status: undefined, failure: code === "ETIMEDOUT" ? "timeout" : (code ?? done.signal ?? ""), ...output };
  }

  private canStart({ argv: [name = ""], cwd, environment }: ProcessRequest): boolean {
    return findOnPath(this, name.includes("/") ? absolute(cwd, name) : name, environment) !== undefined;
  }
}

export function processEnvironment(): Map<Bytes, Bytes> {
  return new Map(Object.entries(process.env).map(([name, value]) => [fromUnicode(name), fromUnicode(value ?? "")]));
}

export function nativePath(path: Bytes): string | Buffer {
  return isAscii(path) ? path : toBuffer(path);
}

/** Reads in pieces, because a device or a file under /proc does not tell its size. */
function readUpTo(path: string | Buffer, most: number): Bytes {
  const descriptor = fs.openSync(path, "r");
  try {
    const piece = (readBuffer ??= Buffer.allocUnsafe(256 * 1024));
    let content = "";
    for (;;) {
      const length = fs.readSync(descriptor, piece, 0, Math.min(piece.length, most - content.length), null);
      if (length === 0) return content;
      content += piece.toString("latin1", 0, length);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Node can pass only UTF-8 to a process, so a shell rebuilds other arguments from octal escapes. */
function throughShell(argv: readonly Bytes[]): string[] {
  const octal = (word: Bytes): string =>
    word.replace(/[^\w]/g, (byte) => `\\0${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  const script = `for word; do word=$(printf '%bx' "$word"); set -- "$@" "\${word%x}"; shift; done; exec "$@"`;
  return ["/bin/sh", "-c", script, "sh", ...argv.map(octal)];
}

function describe(stats: fs.Stats | undefined): FileStatus | undefined {
  if (!stats) return undefined;
  const kind = stats.isSymbolicLink() ? "link" : stats.isDirectory() ? "directory" : "file";
  const isSpecial = kind === "file" && !stats.isFile();
  return { kind, mode: stats.mode & 0o7777, size: stats.size, modifiedMs: stats.mtimeMs, isSpecial };
}

function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

function change(action: string, path: Bytes, work: () => unknown): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof Error) || errorCode(error) === undefined) throw error;
    // Node's own words for this one are "illegal operation on a directory".
    const reason =
      errorCode(error) === "EISDIR" ? "is a directory" : (/^\w+: ([^,]+)/.exec(error.message)?.[1] ?? error.message);
    fail("file-system", `cannot ${action} ${path}: ${fromUnicode(reason)}`);
  }
}
