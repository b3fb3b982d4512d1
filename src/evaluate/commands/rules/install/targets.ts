// install(TARGETS) and install(IMPORTED_RUNTIME_ARTIFACTS).
import { EXPORT_SETS, INSTALLED_TARGETS, type InstallOptions } from "../../../../model/install.js";
import type { Target, TargetType } from "../../../../model/target.js";
import type { Bytes } from "../../../../support/bytes.js";
import { getOrCreate } from "../../../../support/collections.js";
import { type KeywordSchema, type ParsedKeywords, parseKeywords } from "../../../../support/keywords.js";
import { absolute } from "../../../../support/paths.js";
import { splitList } from "../../../../support/values.js";
import { hasGenex } from "../../../../syntax/parse-genex.js";
import { badArguments, type Call } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { COMMON_KEYWORDS, defaultDestination, installOptions, rejectStrays } from "./options.js";

/** Each starts a group of options for one kind of artifact. */
const GROUPS = {
  ARCHIVE: "list",
  LIBRARY: "list",
  RUNTIME: "list",
  OBJECTS: "list",
  FRAMEWORK: "list",
  BUNDLE: "list",
  PUBLIC_HEADER: "list",
  PRIVATE_HEADER: "list",
  RESOURCE: "list",
  CXX_MODULES_BMI: "list",
  INCLUDES: "list",
  FILE_SET: "lists",
} as const;

const GROUP_KEYWORDS = {
  ...COMMON_KEYWORDS,
  NAMELINK_COMPONENT: "value",
  NAMELINK_ONLY: "flag",
  NAMELINK_SKIP: "flag",
  // CMake refuses a TYPE only when it has a value, so "TYPE LIBRARY" passes as the start of that group.
  TYPE: "flag",
} as const;

const GENERAL_KEYWORDS = {
  ...GROUP_KEYWORDS,
  EXPORT: "value",
  RUNTIME_DEPENDENCIES: "list",
  RUNTIME_DEPENDENCY_SET: "value",
} as const;

export const TARGETS_KEYWORDS: KeywordSchema = {
  ...Object.fromEntries(Object.keys(GROUPS).map((name) => [name, name === "FILE_SET" ? "value" : "flag"] as const)),
  ...GENERAL_KEYWORDS,
};

type Group = ParsedKeywords<typeof GROUP_KEYWORDS>;
type Kind = Exclude<keyof typeof GROUPS, "INCLUDES" | "FILE_SET">;

/** The group that installs each type of target, and the TYPE that gives its default destination. */
const ARTIFACTS: Partial<Record<TargetType, readonly [Kind, Bytes?]>> = {
  EXECUTABLE: ["RUNTIME", "BIN"],
  STATIC_LIBRARY: ["ARCHIVE", "LIB"],
  SHARED_LIBRARY: ["LIBRARY", "LIB"],
  MODULE_LIBRARY: ["LIBRARY"],
  OBJECT_LIBRARY: ["OBJECTS"],
};

const FILE_PROPERTIES = [["PRIVATE_HEADER", "INCLUDE"], ["PUBLIC_HEADER", "INCLUDE"], ["RESOURCE"]] as const;

export function installTargets(call: Call, cmake: Interpreter): void {
  new TargetInstaller(call, cmake).run();
}

export function warnOfRuntimeDependencies(cmake: Interpreter): void {
  cmake.warn("unsupported-install", "the libraries that the installed programs need at run time are not copied", {
    help: "name those to be shipped in install(FILES) or install(IMPORTED_RUNTIME_ARTIFACTS)",
  });
}

class TargetInstaller {
  private readonly groups: ParsedKeywords<typeof GROUPS>;
  private readonly general: ParsedKeywords<typeof GENERAL_KEYWORDS & { TARGETS: "list" }>;

  constructor(
    private readonly call: Call,
    private readonly cmake: Interpreter,
  ) {
    this.groups = parseKeywords(GROUPS, call.args.slice(1));
    this.general = parseKeywords({ ...GENERAL_KEYWORDS, TARGETS: "list" }, ["TARGETS", ...this.groups.rest]);
  }

  run(): void {
    const { call, cmake, general, groups } = this;
    rejectStrays(call, general.rest);
    for (const kind of Object.keys(GROUPS)) if (kind !== "INCLUDES" && kind !== "FILE_SET") this.check(kind as Kind);
    if (general.RUNTIME_DEPENDENCIES) warnOfRuntimeDependencies(cmake);
    for (const target of (general.TARGETS ?? []).map((name) => this.findTarget(name))) {
      const destination = this.installArtifact(target);
      if (target.imported) continue;
      cmake.model.state(INSTALLED_TARGETS).add(target);
      this.installListedFiles(target);
      const fileSetDestinations = this.installFileSets(target);
      // A library's name link may be installed by a call of its own; the other call is the one that exports it.
      if (!general.EXPORT || (target.type === "SHARED_LIBRARY" && this.group(groups.LIBRARY).NAMELINK_ONLY)) continue;
      this.checkFileSetsAreInstalled(target, fileSetDestinations);
      // CMake takes the first word for DESTINATION without reading it.
      const includeDestinations = (groups.INCLUDES ?? []).slice(1);
      const members = getOrCreate(cmake.model.state(EXPORT_SETS), general.EXPORT, () => []);
      members.push({ target, destination, includeDestinations, fileSetDestinations });
    }
    if (general.EXPORT) getOrCreate(cmake.model.state(EXPORT_SETS), general.EXPORT, () => []);
  }

  private findTarget(name: Bytes): Target {
    const { call, cmake } = this;
    const wantsImported = call.args[0] === "IMPORTED_RUNTIME_ARTIFACTS";
    const target = cmake.model.findTarget(name, cmake.directory);
    if (!target || target.imported !== wantsImported) {
      return badArguments(call, `there is no ${wantsImported ? "imported" : "built"} target "${name}"`, name);
    }
    if (target.name !== name) badArguments(call, `"${name}" is an alias; name "${target.name}" instead`, name);
    const isInstallable = wantsImported ? /^(EXEC|SHARED|MODULE)/.test(target.type) : target.type !== "UTILITY";
    return isInstallable ? target : badArguments(call, `"${name}" has no file that this form installs`, name);
  }

  private check(kind: Kind): void {
    const own = parseKeywords(GROUP_KEYWORDS, this.groups[kind] ?? []);
    rejectStrays(this.call, own.rest);
    if (own.NAMELINK_ONLY && own.NAMELINK_SKIP) badArguments(this.call, "takes NAMELINK_ONLY or _SKIP, not both");
    const isAboutNamelink = own.NAMELINK_ONLY || own.NAMELINK_SKIP || own.NAMELINK_COMPONENT !== undefined;
    if (isAboutNamelink && kind !== "LIBRARY" && kind !== "ARCHIVE") {
      badArguments(this.call, `the NAMELINK options belong to LIBRARY, not to ${kind}`, kind);
    }
  }

  /** A group's own options, and the general ones for those it leaves open. */
  private group(words: readonly Bytes[] = []): Group {
    const given = Object.entries(parseKeywords(GROUP_KEYWORDS, words)).filter(([, value]) => value);
    return { ...this.general, ...Object.fromEntries(given) };
  }

  private options(group: Group, type: Bytes | undefined): InstallOptions | undefined {
    const destination = group.DESTINATION || (type && defaultDestination(this.cmake, type));
    return destination ? installOptions(this.cmake, group, destination) : undefined;
  }

  private installArtifact(target: Target): Bytes | undefined {
    const [kind, type] = ARTIFACTS[target.type] ?? [];
    if (!kind) return undefined;
    const group = this.group(this.groups[kind]);
    const options = this.options(group, target.imported && kind === "LIBRARY" ? "LIB" : type);
    if (!options && target.type === "MODULE_LIBRARY") {
      badArguments(this.call, `the module "${target.name}" needs a LIBRARY DESTINATION`, target.name);
    }
    if (!options) return undefined;
    const rules = this.cmake.directory.installRules;
    const isLibrary = kind === "LIBRARY";
    if (!isLibrary || !group.NAMELINK_ONLY) rules.push({ ...options, kind: "target", target, part: "files" });
    if (isLibrary && !group.NAMELINK_SKIP && !target.imported) {
      const component = group.NAMELINK_COMPONENT || options.component;
      rules.push({ ...options, component, kind: "target", target, part: "namelink" });
    }
    return options.destination;
  }

  private installListedFiles(target: Target): void {
    for (const [property, type] of FILE_PROPERTIES) {
      const names = splitList(target.properties.get(property));
      if (names.length === 0) continue;
      const options = this.options(this.group(this.groups[property]), type);
      // Relative to the directory of this call, not to that of the target.
      const files = names.map((name) => (hasGenex(name) ? name : absolute(this.cmake.directory.sourceFolder, name)));
      if (options) this.cmake.directory.installRules.push({ ...options, kind: "files", files });
      else
        this.cmake.warn(
          "bad-arguments",
          `install: "${target.name}" has ${property} files, but no DESTINATION for them`,
        );
    }
  }

  private installFileSets(target: Target): Map<Bytes, Bytes> {
    const destinations = new Map<Bytes, Bytes>();
    for (const [name = "", ...words] of this.groups.FILE_SET ?? []) {
      const fileSet = target.fileSets.get(name);
      if (!fileSet || fileSet.visibility === "PRIVATE") continue;
      const options =
        this.options(this.group(words), fileSet.type === "HEADERS" ? "INCLUDE" : undefined) ??
        badArguments(this.call, `the file set "${name}" needs a DESTINATION`, name);
      destinations.set(name, options.destination);
      this.cmake.directory.installRules.push({ ...options, kind: "file-set", target, name });
    }
    return destinations;
  }

  private checkFileSetsAreInstalled(target: Target, installed: ReadonlyMap<Bytes, Bytes>): void {
    for (const { name, visibility } of target.fileSets.values()) {
      if (visibility === "PRIVATE" || installed.has(name)) continue;
      badArguments(this.call, `"${target.name}" is exported, so it needs FILE_SET ${name} too`, target.name);
    }
  }
}
