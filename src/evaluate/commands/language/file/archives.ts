// file(ARCHIVE_CREATE) and file(ARCHIVE_EXTRACT), through the system's tar, zip and unzip.
import { globToRegex } from "../../../../support/builtins/globs.js";
import { type Bytes, trim } from "../../../../support/bytes.js";
import { fail } from "../../../../support/diagnostics.js";
import { walk } from "../../../../support/host.js";
import { absolute, relative } from "../../../../support/paths.js";
import { compileRegex } from "../../../../support/regex/compile.js";
import { badArguments, type Call, expectKeywords, expectOneOf } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import type { Subcommands } from "../../../core/subcommands.js";
import { copyFile, makeLink, readExisting } from "./tracked-writes.js";

function runArchiver({ host }: Interpreter, argv: Bytes[], cwd: Bytes): Bytes {
  const { status, failure, stdout, stderr } = host.run({ argv, cwd });
  if (failure === "ENOENT") fail("missing-program", `this archive needs ${argv[0]}`, { help: `install ${argv[0]}` });
  return status === 0 ? stdout : fail("file-system", `${argv[0]} failed: ${trim(stderr)}`);
}

/** The archiver writes into an empty scratch folder, and only the Host writes to where the project asked. */
function inStage<T>({ host, session }: Interpreter, work: (stage: Bytes) => T): T {
  const stage = `${session.options.scratch}/archive`;
  host.makeDirectory(stage);
  try {
    return work(stage);
  } finally {
    host.remove(stage);
  }
}

function isZip(cmake: Interpreter, archive: Bytes): boolean {
  return readExisting(cmake, archive, 2) === "PK";
}

export function listArchive(cmake: Interpreter, archive: Bytes): Bytes {
  return runArchiver(cmake, isZip(cmake, archive) ? ["unzip", "-Z1", archive] : ["tar", "-tf", archive], "/");
}

export function extractArchive(cmake: Interpreter, archive: Bytes, destination: Bytes, patterns: Bytes[] = []): void {
  const { host } = cmake;
  const matchers = patterns.map((pattern) => compileRegex(`^/${globToRegex(pattern).replaceAll("[^/]", ".")}(/|$)`));
  const escaping = /^\/.*|^(.*\/)?\.\.(\/.*)?$/m.exec(listArchive(cmake, archive));
  if (escaping) fail("file-system", `${archive} holds ${escaping[0]}, which would land outside ${destination}`);
  inStage(cmake, (stage) => {
    runArchiver(cmake, isZip(cmake, archive) ? ["unzip", "-q", archive] : ["tar", "-xf", archive], stage);
    const entries = [...walk(host, stage)].map((entry) => ({ ...entry, name: entry.path.slice(stage.length) }));
    const unmatched = matchers.findIndex((matcher) => !entries.some(({ name }) => matcher.test(name)));
    if (unmatched >= 0) fail("missing-file", `nothing in ${archive} matches ${patterns[unmatched]}`);
    host.makeDirectory(destination);
    for (const { path, status, name } of entries) {
      if (matchers.length > 0 && !matchers.some((matcher) => matcher.test(name))) continue;
      if (status.kind === "directory") host.makeDirectory(destination + name);
      else if (status.kind === "link") makeLink(cmake, destination + name, host.readLink(path) ?? "");
      else copyFile(cmake, path, destination + name);
    }
  });
}

/** The option that makes tar compress this way. */
const COMPRESSIONS = {
  None: [],
  BZip2: ["--bzip2"],
  GZip: ["--gzip"],
  Deflate: ["--gzip"],
  LZMA: ["--lzma"],
  LZMA2: ["--xz"],
  XZ: ["--xz"],
  Zstd: ["--zstd"],
};

export interface NewArchive {
  readonly output: Bytes;
  readonly cwd: Bytes;
  readonly paths: readonly Bytes[];
  readonly format: Bytes;
  readonly compression: keyof typeof COMPRESSIONS;
}

export function createArchive(cmake: Interpreter, { output, cwd, paths, format, compression }: NewArchive): void {
  if (format === "7zip" || format === "raw") fail("unsupported", `archives of the format ${format} are not supported`);
  const names = paths.map((path) => (path.startsWith("/") ? relative(cwd, path) || "." : path));
  inStage(cmake, (stage) => {
    const file = `${stage}/new.archive`;
    const argv = format === "zip" ? ["zip", "-qry", file] : ["tar", ...COMPRESSIONS[compression], "-cf", file];
    runArchiver(cmake, [...argv, "--", ...names], cwd);
    copyFile(cmake, file, output);
  });
}

const CREATE_KEYWORDS = {
  OUTPUT: "value",
  PATHS: "list",
  FORMAT: "value",
  COMPRESSION: "value",
  COMPRESSION_LEVEL: "value",
  MTIME: "value",
  THREADS: "value",
  WORKING_DIRECTORY: "value",
  VERBOSE: "flag",
} as const;

const EXTRACT_KEYWORDS = {
  INPUT: "value",
  DESTINATION: "value",
  PATTERNS: "list",
  LIST_ONLY: "flag",
  VERBOSE: "flag",
  TOUCH: "flag",
} as const;

function checkLevel(call: Call, level: Bytes | undefined, most: number): void {
  if (level === undefined || (/^\d+$/.test(level) && Number(level) <= most && most > 0)) return;
  badArguments(
    call,
    most > 0 ? `COMPRESSION_LEVEL goes from 0 to ${most}` : "COMPRESSION_LEVEL needs a COMPRESSION",
    level,
  );
}

export const ARCHIVE_FORMS: Subcommands = {
  ARCHIVE_CREATE: {
    since: "3.18",
    keywords: CREATE_KEYWORDS,
    run(call, cmake) {
      const options = expectKeywords(call, CREATE_KEYWORDS);
      const { OUTPUT: output, PATHS: paths = [] } = options;
      if (!output || paths.length === 0) return badArguments(call, "needs OUTPUT and PATHS");
      const format = expectOneOf(call, options.FORMAT ?? "paxr", ["7zip", "gnutar", "pax", "paxr", "raw", "zip"]);
      const choices = Object.keys(COMPRESSIONS) as NewArchive["compression"][];
      const compression = expectOneOf(call, options.COMPRESSION ?? (format === "zip" ? "Deflate" : "None"), choices);
      checkLevel(
        call,
        options.COMPRESSION_LEVEL,
        compression === "None" ? 0 : compression === "Zstd" && format !== "zip" ? 19 : 9,
      );
      if (!/^\d+$/.test(options.THREADS ?? "0")) badArguments(call, "THREADS takes a count", options.THREADS);
      const cwd = cmake.workingPath(options.WORKING_DIRECTORY ?? "");
      createArchive(cmake, { output: absolute(cwd, output), cwd, paths, format, compression });
    },
  },
  ARCHIVE_EXTRACT: {
    since: "3.18",
    keywords: EXTRACT_KEYWORDS,
    run(call, cmake) {
      const options = expectKeywords(call, EXTRACT_KEYWORDS);
      const archive = cmake.sourcePath(options.INPUT || badArguments(call, "needs INPUT"));
      if (options.LIST_ONLY) cmake.session.options.print("stdout", listArchive(cmake, archive));
      else extractArchive(cmake, archive, cmake.binaryPath(options.DESTINATION ?? ""), options.PATTERNS);
    },
  },
};
