// The target_* commands that add to a property and to its INTERFACE_ twin.
import { raisedStandard } from "../../../model/standard-levels.js";
import type { FileSet, Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { isAbsolute } from "../../../support/paths.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { addFileSets, FILE_SET_KEYWORDS } from "./file-sets.js";
import { requireTarget } from "./find-target.js";

type Visibility = FileSet["visibility"];

const VISIBILITIES = ["PRIVATE", "PUBLIC", "INTERFACE"] as const;

/** One keyword of a call and the items after it. */
export interface Addition {
  readonly call: Call;
  readonly cmake: Interpreter;
  readonly target: Target;
  readonly visibility: Visibility;
  readonly items: readonly Bytes[];
  /** The words between the target's name and the first keyword. */
  readonly flags: ReadonlySet<Bytes>;
}

function targetCommand(name: string, allowedFlags: readonly string[], add: (addition: Addition) => void): Command {
  return {
    name,
    needsProject: true,
    keywords: Object.fromEntries([
      ...allowedFlags.map((flag) => [flag, "flag"]),
      ...VISIBILITIES.map((visibility) => [visibility, "list"]),
    ]),
    run(call, cmake) {
      const [targetName, ...args] = expectArguments(call, 2);
      const target = requireTarget(call, cmake, targetName);
      const flags = new Set<Bytes>();
      const additions: (Addition & { items: Bytes[] })[] = [];
      for (const arg of args) {
        const visibility = VISIBILITIES.find((keyword) => keyword === arg);
        const open = additions.at(-1);
        if (visibility) additions.push({ call, cmake, target, visibility, items: [], flags });
        else if (open) open.items.push(arg);
        else if (allowedFlags.includes(arg)) flags.add(arg);
        else badArguments(call, `expected PRIVATE, PUBLIC or INTERFACE before "${arg}"`, arg);
      }
      for (const addition of additions.filter(({ items }) => items.length > 0)) {
        checkVisibility(addition);
        add(addition);
      }
    },
  };
}

function checkVisibility({ call, target, visibility }: Addition): void {
  const isSources = call.origin.command === "target_sources";
  const refuse = (kind: string, allowed: Visibility): void => {
    if (visibility === allowed) return;
    badArguments(call, `"${target.name}" is ${kind}, so only the ${allowed} keyword may be used`, visibility);
  };
  if (target.type === "UTILITY" && !isSources) badArguments(call, `"${target.name}" compiles nothing`, target.name);
  if (target.type === "UTILITY") refuse("a custom target", "PRIVATE");
  if (target.imported) refuse("an IMPORTED target", "INTERFACE");
  if (target.type === "INTERFACE_LIBRARY" && !isSources) refuse("an INTERFACE library", "INTERFACE");
}

function store(addition: Addition, property: Bytes, items: readonly Bytes[], beforeInOwn = true): void {
  const { target, visibility, flags, call } = addition;
  const put = (name: Bytes, before: boolean): void =>
    target.properties[before ? "prepend" : "append"](name, items.join(";"), call.origin);
  if (visibility !== "INTERFACE") put(property, flags.has("BEFORE") && beforeInOwn);
  if (visibility !== "PRIVATE") put(`INTERFACE_${property}`, flags.has("BEFORE"));
}

/** The items, with relative ones anchored in the current source folder. */
function asPaths({ cmake, items }: Addition, keeps: RegExp = /^\$</): Bytes[] {
  return items.map((item) => (isAbsolute(item) || keeps.test(item) ? item : `${cmake.directory.sourceFolder}/${item}`));
}

function addIncludeDirectories(addition: Addition): void {
  const { target, visibility, call } = addition;
  const folders = asPaths(addition);
  store(addition, "INCLUDE_DIRECTORIES", folders);
  if (!addition.flags.has("SYSTEM")) return;
  if (visibility !== "INTERFACE") for (const folder of folders) target.systemIncludes.add(folder);
  if (visibility !== "PRIVATE") {
    target.properties.append("INTERFACE_SYSTEM_INCLUDE_DIRECTORIES", folders.join(";"), call.origin);
  }
}

function addSources(addition: Addition): void {
  const { cmake, target, visibility, items } = addition;
  if (items[0] === "FILE_SET") return addFileSets(addition);
  if (!cmake.isNew(76)) return store(addition, "SOURCES", items);
  // In the target's own directory its sources stay as written: they may turn out to be in the binary folder.
  const own = cmake.directory.sourceFolder === target.directory.sourceFolder ? items : asPaths(addition);
  if (visibility !== "INTERFACE") store({ ...addition, visibility: "PRIVATE" }, "SOURCES", own);
  if (visibility !== "PRIVATE") store({ ...addition, visibility: "INTERFACE" }, "SOURCES", asPaths(addition));
}

function addCompileFeatures(addition: Addition): void {
  const { call, cmake, target, visibility, items } = addition;
  store(addition, "COMPILE_FEATURES", items);
  // The target's own features show at once in <LANG>_STANDARD.
  for (const feature of visibility === "INTERFACE" ? [] : items) {
    const language = feature.startsWith("c_") ? "C" : "CXX";
    const property = `${language}_STANDARD`;
    const raised = raisedStandard(
      (name) => cmake.variables.get(name),
      language,
      feature,
      target.properties.get(property),
    );
    if (raised !== undefined) target.properties.set(property, raised, call.origin);
  }
}

const precompileHeaders = targetCommand("target_precompile_headers", [], (addition) =>
  store(addition, "PRECOMPILE_HEADERS", asPaths(addition, /^(\$?<|")/)),
);

const targetSources = targetCommand("target_sources", [], addSources);

export const USAGE_REQUIREMENT_COMMANDS: readonly Command[] = [
  targetCommand("target_include_directories", ["SYSTEM", "AFTER", "BEFORE"], addIncludeDirectories),
  targetCommand("target_compile_definitions", [], (addition) => {
    const definitions = addition.items.map((item) => item.replace(/^-D/, ""));
    store(addition, "COMPILE_DEFINITIONS", definitions);
  }),
  targetCommand("target_compile_options", ["BEFORE"], (addition) =>
    store(addition, "COMPILE_OPTIONS", addition.items, addition.cmake.isNew(101)),
  ),
  targetCommand("target_compile_features", [], addCompileFeatures),
  targetCommand("target_link_options", ["BEFORE"], (addition) => store(addition, "LINK_OPTIONS", addition.items)),
  targetCommand("target_link_directories", ["BEFORE"], (addition) =>
    store(addition, "LINK_DIRECTORIES", asPaths(addition)),
  ),
  { ...targetSources, keywords: { ...targetSources.keywords, ...FILE_SET_KEYWORDS } },
  {
    ...precompileHeaders,
    keywords: { ...precompileHeaders.keywords, REUSE_FROM: "value" },
    run(call, cmake) {
      if (call.args[1] !== "REUSE_FROM") return precompileHeaders.run(call, cmake);
      const [name, , donor] = expectArguments(call, 3, 3);
      requireTarget(call, cmake, name).properties.set("PRECOMPILE_HEADERS_REUSE_FROM", donor, call.origin);
    },
  },
];
