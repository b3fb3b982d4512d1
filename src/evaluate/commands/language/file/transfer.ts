// file(DOWNLOAD) and file(UPLOAD). A file:// URL always works; others are downloaded only with --fetch.
import { HASH_NAMES, hashOf } from "../../../../support/builtins/hashes.js";
import { type Bytes, lowerCase, trim } from "../../../../support/bytes.js";
import { fail } from "../../../../support/diagnostics.js";
import { type ParsedKeywords, parseKeywords } from "../../../../support/keywords.js";
import { badArguments, type Call, expectArguments, expectOneOf } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import type { Subcommands } from "../../../core/subcommands.js";
import { copyFile, writeComputed } from "./tracked-writes.js";

const KEYWORDS = {
  INACTIVITY_TIMEOUT: "value",
  LOG: "value",
  SHOW_PROGRESS: "flag",
  STATUS: "value",
  TIMEOUT: "value",
  USERPWD: "value",
  HTTPHEADER: "lists",
  NETRC: "value",
  NETRC_FILE: "value",
  TLS_VERSION: "value",
  TLS_VERIFY: "value",
  TLS_CAINFO: "value",
  EXPECTED_HASH: "value",
  EXPECTED_MD5: "value",
  RANGE_START: "value",
  RANGE_END: "value",
} as const;

type Options = ParsedKeywords<typeof KEYWORDS>;

/** `code` is curl's, as in CMake. */
interface Transfer {
  readonly code: number;
  readonly reason: Bytes;
  readonly content: Bytes;
}

const SUCCESS = { code: 0, reason: "No error", content: "" };

function parseTransfer(call: Call, args: readonly Bytes[]): Options {
  const options = parseKeywords(KEYWORDS, args);
  const [incomplete] = options.HTTPHEADER?.some((words) => words.length === 0) ? ["HTTPHEADER"] : options.missingValues;
  if (incomplete) badArguments(call, `${incomplete} needs a value`, incomplete);
  expectOneOf(call, options.NETRC || "IGNORED", ["IGNORED", "OPTIONAL", "REQUIRED"]);
  return options;
}

function localPath(url: Bytes): Bytes | undefined {
  const path = /^file:\/\/(?:localhost)?(\/.*)/is.exec(url)?.[1];
  return path?.replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

function fetchUrl(cmake: Interpreter, url: Bytes, options: Options): Transfer {
  const { RANGE_START: first, RANGE_END: last, TIMEOUT, USERPWD, TLS_CAINFO, HTTPHEADER = [] } = options;
  const path = localPath(url);
  if (path !== undefined) {
    const content = cmake.host.readFile(path)?.slice(Number(first ?? 0), last ? Number(last) + 1 : undefined);
    return content === undefined ? { code: 37, reason: `cannot read ${path}`, content: "" } : { ...SUCCESS, content };
  }
  if (!cmake.session.options.mayFetch) {
    cmake.warn("not-fetched", `${url} was not downloaded, so the project sees that fail`, {
      help: "allow it with --fetch",
    });
    return { code: 7, reason: "downloads are not allowed", content: "" };
  }
  const settings = [
    ...HTTPHEADER.map(([header]) => ["--header", header]),
    ["--max-time", TIMEOUT],
    ["--user", USERPWD],
    ["--cacert", TLS_CAINFO],
    ["--range", (first ?? last) && `${first ?? 0}-${last ?? ""}`],
  ].flatMap(([flag = "", value]) => (value ? [flag, value] : []));
  const argv = ["curl", "--silent", "--show-error", "--fail", "--location", ...settings, "--url", url];
  const { status, stdout, stderr } = cmake.host.run({ argv, cwd: "/", environment: cmake.environment });
  if (status === undefined) return fail("missing-program", `downloading ${url} needs curl`, { help: "install curl" });
  cmake.freeze("process", `curl ${url}`);
  return status === 0 ? { ...SUCCESS, content: stdout } : { code: status, reason: trim(stderr), content: "" };
}

function expectedHash(
  call: Call,
  { EXPECTED_HASH, EXPECTED_MD5 }: Options,
): { name: string; value: Bytes } | undefined {
  if (EXPECTED_HASH === undefined) return EXPECTED_MD5 ? { name: "MD5", value: lowerCase(EXPECTED_MD5) } : undefined;
  const [name = "", value] = EXPECTED_HASH.split("=");
  if (value === undefined) return badArguments(call, "EXPECTED_HASH takes ALGORITHM=value", EXPECTED_HASH);
  return { name: expectOneOf(call, name, HASH_NAMES), value: lowerCase(value) };
}

function report({ variables }: Interpreter, options: Options, { code, reason }: Transfer): void {
  if (options.STATUS) variables.set(options.STATUS, `${code};"${reason}"`);
  if (options.LOG) variables.set(options.LOG, "");
}

export const TRANSFER_FORMS: Subcommands = {
  DOWNLOAD: {
    keywords: KEYWORDS,
    run(call, cmake) {
      const [url, ...args] = expectArguments(call, 1);
      const options = parseTransfer(call, args);
      const path = options.rest[0] && cmake.binaryPath(options.rest[0]);
      const hash = expectedHash(call, options);
      if (hash && !path) badArguments(call, "a hash can be checked only when the download is saved");
      const present = hash && path ? cmake.host.readFile(path) : undefined;
      if (hash && present !== undefined && hashOf(hash.name, present) === hash.value)
        return report(cmake, options, SUCCESS);
      const transfer = fetchUrl(cmake, url, options);
      if (path) writeComputed(cmake, path, transfer.content);
      report(cmake, options, transfer);
      if (!hash || (transfer.code !== 0 && options.STATUS)) return;
      if (transfer.code !== 0) fail("download-failed", `cannot download ${url}: ${transfer.reason}`);
      const actual = hashOf(hash.name, transfer.content);
      if (actual !== hash.value) fail("download-failed", `the ${hash.name} of ${url} is ${actual}, not ${hash.value}`);
    },
  },
  UPLOAD: {
    keywords: KEYWORDS,
    run(call, cmake) {
      const [file, url, ...args] = expectArguments(call, 2);
      const options = parseTransfer(call, args);
      copyFile(cmake, cmake.workingPath(file), localPath(url) ?? fail("unsupported", `nothing is uploaded to ${url}`));
      report(cmake, options, SUCCESS);
    },
  },
};
