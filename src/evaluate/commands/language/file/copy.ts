// file(COPY) and file(INSTALL).
import { ambiguousCopy } from "../../../../support/ambiguous-copy.js";
import { patternToRegex } from "../../../../support/builtins/globs.js";
import { modeOf } from "../../../../support/builtins/permissions.js";
import type { Bytes } from "../../../../support/bytes.js";
import { fail } from "../../../../support/diagnostics.js";
import { type ParsedKeywords, parseKeywords } from "../../../../support/keywords.js";
import { absolute, basename, dirname, isAbsolute } from "../../../../support/paths.js";
import { compileRegex } from "../../../../support/regex/compile.js";
import { badArguments, type Call, expectKeywords, expectOneOf } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import type { Subcommand } from "../../../core/subcommands.js";
import { copyFile, makeLink } from "./tracked-writes.js";

const COPY_KEYWORDS = {
  FILES: "list",
  FILES_FROM_DIR: "value",
  DESTINATION: "value",
  PERMISSIONS: "list",
  FILE_PERMISSIONS: "list",
  DIRECTORY_PERMISSIONS: "list",
  DIR_PERMISSIONS: "list",
  NO_SOURCE_PERMISSIONS: "flag",
  USE_SOURCE_PERMISSIONS: "flag",
  FOLLOW_SYMLINK_CHAIN: "flag",
  FILES_MATCHING: "flag",
} as const;

const INSTALL_KEYWORDS = {
  ...COPY_KEYWORDS,
  TYPE: "value",
  RENAME: "value",
  OPTIONAL: "flag",
  MESSAGE_ALWAYS: "flag",
  MESSAGE_LAZY: "flag",
  MESSAGE_NEVER: "flag",
} as const;

const RULE_KEYWORDS = {
  PATTERN: "value",
  REGEX: "value",
  EXCLUDE: "flag",
  PERMISSIONS: "list",
  DESTINATION: "value",
} as const;

const INSTALL_TYPES = ["FILE", "DIRECTORY", "EXECUTABLE", "PROGRAM", "STATIC_LIBRARY", "SHARED_LIBRARY", "MODULE"];

type Options = ParsedKeywords<typeof INSTALL_KEYWORDS>;

/** A PATTERN or REGEX, with the options that follow it. */
interface MatchRule {
  readonly regex: RegExp;
  readonly excludes: boolean;
  readonly mode: number;
}

function parseCopy(call: Call, installs: boolean): { options: Options; destination: Bytes; rules: MatchRule[] } {
  const groups: Bytes[][] = [[]];
  for (const arg of call.args) {
    if (arg === "PATTERN" || arg === "REGEX") groups.push([]);
    groups.at(-1)?.push(arg);
  }
  const [general = [], ...matching] = groups;
  if (general.includes("EXCLUDE")) badArguments(call, "EXCLUDE must follow a PATTERN or REGEX", "EXCLUDE");
  const options = parseKeywords(installs ? INSTALL_KEYWORDS : COPY_KEYWORDS, general) as Options;
  let destination = options.DESTINATION;
  const rules = matching.map((group) => {
    const rule = expectKeywords(call, RULE_KEYWORDS, group);
    destination = rule.DESTINATION ?? destination;
    const regex = compileRegex(rule.REGEX ?? patternToRegex(rule.PATTERN ?? ""));
    return { regex, excludes: rule.EXCLUDE, mode: modeOf(rule.PERMISSIONS ?? []) };
  });
  return { options, rules, destination: destination ?? badArguments(call, "needs a DESTINATION") };
}

class Copier {
  private readonly fileMode: number | undefined;
  private readonly folderMode: number | undefined;

  constructor(
    private readonly cmake: Interpreter,
    private readonly options: Options,
    private readonly rules: readonly MatchRule[],
    private readonly installs: boolean,
  ) {
    const keepsModes = installs ? options.USE_SOURCE_PERMISSIONS : !options.NO_SOURCE_PERMISSIONS;
    const modeFor = (names: Bytes[] | undefined, usual: number): number | undefined =>
      names?.length ? modeOf(names) : keepsModes ? undefined : usual;
    const isProgram = options.TYPE === "PROGRAM" || options.TYPE === "EXECUTABLE";
    this.fileMode = modeFor(options.FILE_PERMISSIONS ?? options.PERMISSIONS, isProgram ? 0o755 : 0o644);
    this.folderMode = modeFor(options.DIRECTORY_PERMISSIONS ?? options.DIR_PERMISSIONS, 0o755);
  }

  copy(from: Bytes, to: Bytes): void {
    const { host } = this.cmake;
    const status = host.linkStatus(from);
    const matching = this.rules.filter(({ regex }) => regex.test(from));
    if (matching.some((rule) => rule.excludes)) return;
    if (this.options.FILES_MATCHING && matching.length === 0 && host.status(from)?.kind !== "directory") return;
    if (!status) return this.options.OPTIONAL ? undefined : fail("missing-file", `cannot copy ${from}: no such file`);
    if (absolute("/", from) === to) return;
    const mode = matching.reduce((bits, rule) => bits | rule.mode, 0) || undefined;
    if (status.kind === "link") return this.copyLink(from, to);
    if (status.kind === "directory") {
      const names = host.readDirectory(from) ?? [];
      this.announce(to, host.status(to) === undefined);
      host.makeDirectory(to);
      for (const name of names) this.copy(`${from.replace(/\/$/, "")}/${name}`, `${to}/${name}`);
      // The owner keeps every right, or the scratch folder could not be removed.
      return host.setMode(to, (mode ?? this.folderMode ?? status.mode) | (this.cmake.mode === "script" ? 0 : 0o700));
    }
    this.announce(to, Math.abs((host.status(to)?.modifiedMs ?? Infinity) - status.modifiedMs) >= 1000);
    if (this.cmake.model.writtenFiles.get(to)?.kind === "copied" && host.readFile(to) !== host.readFile(from)) {
      this.cmake.diagnostics.warn({ ...ambiguousCopy(basename(to)), origin: this.cmake.origin });
    }
    const collapsed = absolute("/", from);
    const original = host.realPath(collapsed) === host.realPath(from) ? collapsed : from;
    copyFile(this.cmake, original, to, { mode: mode ?? this.fileMode, onlyIfDifferent: true });
    host.setModified(to, status.modifiedMs);
  }

  private copyLink(from: Bytes, to: Bytes): void {
    const { host } = this.cmake;
    const target = host.readLink(from) ?? "";
    const follows = this.options.FOLLOW_SYMLINK_CHAIN && host.status(from) !== undefined;
    const pointsTo = follows ? basename(target) : target;
    this.announce(to, host.readLink(to) !== pointsTo);
    if (!follows || pointsTo !== basename(to)) makeLink(this.cmake, to, pointsTo);
    if (follows)
      this.copy(target.startsWith("/") ? target : `${dirname(from)}/${target}`, `${dirname(to)}/${pointsTo}`);
  }

  private announce(path: Bytes, changes: boolean): void {
    if (!this.installs || this.options.MESSAGE_NEVER || (this.options.MESSAGE_LAZY && !changes)) return;
    this.cmake.session.options.print("stdout", `-- ${changes ? "Installing" : "Up-to-date"}: ${path}\n`);
  }
}

function checkInstallOptions(call: Call, options: Options, files: readonly Bytes[]): void {
  expectOneOf(call, options.TYPE ?? "FILE", INSTALL_TYPES);
  if ([options.MESSAGE_ALWAYS, options.MESSAGE_LAZY, options.MESSAGE_NEVER].filter(Boolean).length > 1) {
    badArguments(call, "takes only one of MESSAGE_ALWAYS, MESSAGE_LAZY and MESSAGE_NEVER");
  }
  if (options.RENAME && (files.length > 1 || options.FILES_FROM_DIR)) badArguments(call, "RENAME is for a single file");
  if (options.FILES_FROM_DIR && files.some(isAbsolute)) badArguments(call, "FILES_FROM_DIR takes relative paths");
}

function copying(installs: boolean): Subcommand {
  return {
    keywords: { ...(installs ? INSTALL_KEYWORDS : COPY_KEYWORDS), ...RULE_KEYWORDS },
    run(call, cmake) {
      const { options, destination, rules } = parseCopy(call, installs);
      const files = [...options.rest, ...(options.FILES ?? [])];
      checkInstallOptions(call, options, files);
      const staging = installs && cmake.mode === "script" ? (cmake.environment.get("DESTDIR") ?? "") : "";
      const folder = absolute("/", staging + cmake.binaryPath(destination));
      const base = cmake.sourcePath(options.FILES_FROM_DIR ?? "");
      const copier = new Copier(cmake, options, rules, installs);
      if (installs && (options.TYPE !== "DIRECTORY" || files.every((file) => file === "")))
        cmake.host.makeDirectory(folder);
      for (const file of files) {
        if (file === "" && options.TYPE === "DIRECTORY") continue;
        if (file === "" && installs) badArguments(call, "a file name is empty", file);
        const name = options.RENAME || (options.FILES_FROM_DIR ? file : basename(file));
        copier.copy(file.startsWith("/") ? file : `${base}/${file}`, absolute(folder, name));
      }
    },
  };
}

export const COPY_FORMS = { COPY: copying(false), INSTALL: copying(true) };
