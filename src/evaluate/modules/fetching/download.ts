// Brings the sources of a dependency into a folder.
import { hashOf } from "../../../support/builtins/hashes.js";
import { type Bytes, lowerCase, trim } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { type Host, isDirectory, walk } from "../../../support/host.js";
import { basename } from "../../../support/paths.js";
import { filesOfTree } from "../../../support/system/file-tree.js";
import { isOn } from "../../../support/values.js";
import type { Interpreter } from "../../core/interpreter.js";
import type { Details } from "./details.js";

const SHELL_OPERATOR = /^(&&|\|\|?|[<>]|>>|2>&1)$/;

export function download(cmake: Interpreter, details: Details, folder: Bytes): void {
  const repository = details.value("GIT_REPOSITORY");
  const commands = details.commands("DOWNLOAD");
  cmake.host.makeDirectory(folder);
  if (commands) runStep(cmake, commands, folder);
  else if (repository !== undefined) clone(cmake, details, repository, folder);
  else if (details.has("URL")) fetchUrl(cmake, details, folder);
  else
    fail("unsupported", "only git repositories and URLs can be fetched", {
      help: "check the sources out yourself, and name their folder with SOURCE_DIR",
    });
}

/** Runs command lines of the project's in the folder of a dependency. */
export function runStep(cmake: Interpreter, lines: readonly Bytes[][], folder: Bytes): void {
  for (const line of lines) {
    if (!cmake.session.options.mayExecute)
      fail("not-executed", `fetching needs to run ${line.join(" ")}`, { help: "convert without --no-exec" });
    const words = line.map((word) => word.replaceAll("<SOURCE_DIR>", () => folder));
    // A step is shell text to CMake, so it may redirect and chain.
    const usesShell = words.some((word) => SHELL_OPERATOR.test(word));
    const script = words.map((word, index) => (SHELL_OPERATOR.test(word) ? word : `"\${${index + 1}}"`)).join(" ");
    const command = usesShell ? ["sh", "-c", script, "sh", ...words] : words;
    cmake.variables.inScope(() => {
      const capture = ["RESULT_VARIABLE", "status", "OUTPUT_VARIABLE", "output", "ERROR_VARIABLE", "output"];
      cmake.call("execute_process", "COMMAND", ...command, "WORKING_DIRECTORY", folder, ...capture);
      if (cmake.variables.get("status") === "0") return;
      fail("fetch-failed", `${line.join(" ")} failed`, {
        notes: [trim(cmake.variables.text("output"))].filter(Boolean),
      });
    });
  }
}

function clone(cmake: Interpreter, details: Details, repository: Bytes, folder: Bytes): void {
  const environment = new Map(cmake.host.environment).set("GIT_TERMINAL_PROMPT", "0");
  const attempt = (...args: Bytes[]): ReturnType<Host["run"]> =>
    cmake.host.run({ argv: ["git", ...args], cwd: folder, environment });
  const git = (...args: Bytes[]): void => {
    const { status, stderr, failure } = attempt(...args);
    if (status !== 0)
      fail("fetch-failed", `cannot fetch ${repository}`, { notes: [trim(stderr) || `git: ${failure}`] });
  };
  const tag = details.value("GIT_TAG") ?? "master";
  if (tag.startsWith("-")) fail("fetch-failed", `"${tag}" is not a git tag`);
  if (details.has("GIT_CONFIG") && !cmake.session.options.mayExecute) {
    fail("not-executed", "GIT_CONFIG can make git run programs", { help: "convert without --no-exec" });
  }
  const settings = details.list("GIT_CONFIG").flatMap((setting) => ["--config", setting]);
  const place = repository.startsWith(".") ? cmake.sourcePath(repository) : repository;
  const cloneWith = (...options: Bytes[]): Bytes[] => [
    "clone",
    "--quiet",
    "--no-checkout",
    ...options,
    ...settings,
    "--",
    place,
    ".",
  ];
  // The history is not kept, so a branch or tag is fetched alone; a commit can only be reached through all of it.
  if (attempt(...cloneWith("--depth=1", `--branch=${tag.replace(/^origin\//, "")}`)).status !== 0) git(...cloneWith());
  git("checkout", "--quiet", tag, "--");
  const submodules = details.list("GIT_SUBMODULES");
  if (!details.has("GIT_SUBMODULES") || submodules.length > 0 || !cmake.isNew(97)) {
    const depth = isOn(details.value("GIT_SUBMODULES_RECURSE") ?? "ON") ? ["--recursive"] : [];
    git("submodule", "update", "--quiet", "--init", ...depth, "--", ...submodules);
  }
  // A later conversion has only the files, and must come to the same result as this one.
  for (const { path } of [...walk(cmake.host, folder)].filter(({ path }) => basename(path) === ".git"))
    cmake.host.remove(path);
}

function fetchUrl(cmake: Interpreter, details: Details, folder: Bytes): void {
  const { host } = cmake;
  const urls = details.list("URL");
  const [first = ""] = urls;
  const local = /^\w+:\/\//.test(first.replace(/^file:\/\//, ""))
    ? undefined
    : cmake.sourcePath(first.replace(/^file:\/\//, ""));
  if (local !== undefined && isDirectory(host, local)) return copyTree(host, local, folder);
  const staging = `${folder}.download`;
  const archive = `${staging}/${basename(details.value("DOWNLOAD_NAME") ?? first.replace(/[?#].*/, "")) || "archive"}`;
  if (local === undefined) downloadAny(cmake, details, archive);
  else host.writeFile(archive, host.readFile(local) ?? fail("fetch-failed", `cannot read ${local}`));
  checkHash(details, first, host.readFile(archive) ?? "");
  if (details.isOn("DOWNLOAD_NO_EXTRACT")) return host.rename(archive, `${folder}/${basename(archive)}`);
  const unpacked = `${staging}/unpacked`;
  cmake.call("file", "ARCHIVE_EXTRACT", "INPUT", archive, "DESTINATION", unpacked);
  const [only, another] = host.readDirectory(unpacked) ?? [];
  const isWrapped = only !== undefined && another === undefined && isDirectory(host, `${unpacked}/${only}`);
  copyTree(host, isWrapped ? `${unpacked}/${only}` : unpacked, folder);
  host.remove(staging);
}

function downloadAny(cmake: Interpreter, details: Details, file: Bytes): void {
  const headers = details.list("HTTP_HEADER").flatMap((header) => ["HTTPHEADER", header]);
  const failures: Bytes[] = [];
  for (const url of details.list("URL")) {
    const [code, reason] = cmake.variables.inScope(() => {
      cmake.call("file", "DOWNLOAD", url, file, "STATUS", "status", ...headers);
      return cmake.variables.list("status");
    });
    if (code === "0") return;
    failures.push(`${url}: ${reason}`);
  }
  fail("fetch-failed", "the download failed", { notes: failures });
}

function checkHash(details: Details, url: Bytes, content: Bytes): void {
  const demand = details.value("URL_HASH") ?? (details.has("URL_MD5") ? `MD5=${details.value("URL_MD5")}` : undefined);
  if (demand === undefined) return;
  const [, algorithm, expected = ""] = /^(MD5|SHA1|SHA(?:3_)?(?:224|256|384|512))=([\da-fA-F]+)$/.exec(demand) ?? [];
  if (algorithm === undefined) fail("bad-arguments", `URL_HASH must look like SHA256=<hex digits>, not "${demand}"`);
  const actual = hashOf(algorithm, content);
  if (actual !== lowerCase(expected)) {
    fail("hash-mismatch", `${url} does not have the ${algorithm} that the project expects`, {
      notes: [`expected ${expected}`, `got      ${actual}`],
    });
  }
}

export function copyTree(host: Host, from: Bytes, to: Bytes): void {
  for (const { name, content, mode } of filesOfTree(host, from)) host.writeFile(`${to}/${name}`, content, mode);
}
