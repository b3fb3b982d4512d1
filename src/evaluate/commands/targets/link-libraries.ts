import { compilesSources, type Target } from "../../../model/target.js";
import { type Bytes, upperCase } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { lineOf } from "../../../support/source.js";
import { isOn, splitList } from "../../../support/values.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { requireTarget } from "./find-target.js";

const MODERN_KEYWORDS = ["PRIVATE", "PUBLIC", "INTERFACE"] as const;
const LEGACY_KEYWORDS = ["LINK_PRIVATE", "LINK_PUBLIC", "LINK_INTERFACE_LIBRARIES"] as const;
const KEYWORDS = [...MODERN_KEYWORDS, ...LEGACY_KEYWORDS];

type Section = (typeof KEYWORDS)[number] | "plain";

interface Library {
  readonly name: Bytes;
  readonly qualifier: Bytes;
  /** The name, with `debug` or `optimized` turned into a generator expression. */
  readonly item: Bytes;
}

export const targetLinkLibraries: Command = {
  name: "target_link_libraries",
  needsProject: true,
  keywords: Object.fromEntries(KEYWORDS.map((keyword) => [keyword, "list"])),
  run(call, cmake) {
    const [name, ...args] = expectArguments(call, 1);
    if (args.length === 0 && !cmake.isNew(16) && !cmake.model.findTarget(name, cmake.directory)) return;
    const target = requireTarget(call, cmake, name);
    if (target.type === "UTILITY") {
      if (cmake.isNew(39)) badArguments(call, `the custom target "${name}" cannot link libraries`, name);
      return;
    }
    for (const { section, items } of splitSections(call, args)) {
      for (const library of withBuildTypes(call, cmake, items)) {
        link(call, cmake, target, section, library.item);
        if (!isInterfaceOnly(section)) recordInCache(cmake, target, library);
      }
    }
    // Before INTERFACE_LINK_LIBRARIES, any keyword meant that the interface is no longer all that is linked.
    const usesKeywords = KEYWORDS.some((keyword) => keyword === args[0]);
    if (usesKeywords && !target.policies.isNew(22) && !target.properties.has("LINK_INTERFACE_LIBRARIES")) {
      target.properties.set("LINK_INTERFACE_LIBRARIES", "", call.origin);
    }
  },
};

export const linkLibraries: Command = {
  name: "link_libraries",
  needsProject: true,
  run(call, cmake) {
    for (const { item } of withBuildTypes(call, cmake, call.args)) {
      cmake.directory.properties.append("LINK_LIBRARIES", item, call.origin);
    }
  },
};

function splitSections(call: Call, args: readonly Bytes[]): { section: Section; items: Bytes[] }[] {
  let open: { section: Section; items: Bytes[] } = { section: "plain", items: [] };
  const sections = [open];
  for (const [index, arg] of args.entries()) {
    const section = KEYWORDS.find((keyword) => keyword === arg);
    if (section === undefined) {
      open.items.push(arg);
      continue;
    }
    const continuesFamily = open.section !== "plain" && familyOf(open.section) === familyOf(section);
    if (index > 0 && !continuesFamily) badArguments(call, `${arg} must come right after the target's name`, arg);
    sections.push((open = { section, items: [] }));
  }
  return sections;
}

function familyOf(section: Section): string {
  if (section === "LINK_INTERFACE_LIBRARIES") return section;
  return section.startsWith("LINK_") ? "legacy" : "modern";
}

function isInterfaceOnly(section: Section): boolean {
  return section === "INTERFACE" || section === "LINK_INTERFACE_LIBRARIES";
}

/** Before CMP0073, projects could read what a library links from <name>_LIB_DEPENDS. */
function recordInCache(
  { model, variables, directory }: Interpreter,
  target: Target,
  { name, qualifier }: Library,
): void {
  if (target.policies.isNew(73) || !/^(STATIC|SHARED|MODULE)_/.test(target.type)) return;
  const hasNoFile = /^(INTERFACE|OBJECT)_/.test(model.findTarget(name, directory)?.type ?? "");
  if (hasNoFile || name === target.name || name.includes("$<")) return;
  const variable = `${target.name}_LIB_DEPENDS`;
  const earlier = variables.cache.get(variable)?.value ?? "";
  variables.setCache(variable, `${earlier}${qualifier};${name};`, "STATIC", "What the library links");
}

function withBuildTypes(call: Call, cmake: Interpreter, args: readonly Bytes[]): Library[] {
  const items: Library[] = [];
  let qualifier: Bytes | undefined;
  for (const arg of joinSplitExpressions(args)) {
    if (arg === "debug" || arg === "optimized" || arg === "general") {
      qualifier = arg;
      continue;
    }
    // A cache entry <item>_LINK_TYPE is the old way of saying the same.
    const chosen = qualifier ?? cmake.variables.get(`${arg}_LINK_TYPE`);
    const add = (item: Bytes, kind: Bytes): number => items.push({ name: arg, qualifier: kind, item });
    if (chosen === "debug") add(`$<${isDebugExpression(cmake)}:${arg}>`, chosen);
    else if (chosen === "optimized") add(`$<$<NOT:${isDebugExpression(cmake)}>:${arg}>`, chosen);
    else if (arg !== "") add(arg, "general");
    qualifier = undefined;
  }
  if (qualifier !== undefined) badArguments(call, `"${qualifier}" must be followed by a library`, qualifier);
  return items;
}

/** An unquoted generator expression that holds a list arrives as several arguments. */
function joinSplitExpressions(args: readonly Bytes[]): Bytes[] {
  const joined: Bytes[] = [];
  let depth = 0;
  for (const arg of args) {
    joined.push(depth > 0 ? `${joined.pop() ?? ""};${arg}` : arg);
    for (const [token] of arg.matchAll(/\$<|>/g)) depth = token === ">" ? Math.max(0, depth - 1) : depth + 1;
  }
  return joined;
}

function isDebugExpression({ model }: Interpreter): Bytes {
  const tests = splitList(model.properties.get("DEBUG_CONFIGURATIONS")).map((name) => `$<CONFIG:${upperCase(name)}>`);
  return tests.length > 1 ? `$<OR:${tests.join(",")}>` : (tests[0] ?? "$<CONFIG:DEBUG>");
}

function link(call: Call, cmake: Interpreter, target: Target, section: Section, item: Bytes): void {
  if ((target.type === "INTERFACE_LIBRARY" || target.imported) && section !== "INTERFACE") {
    const kind = target.imported ? "an IMPORTED target" : "an INTERFACE library";
    badArguments(call, `"${target.name}" is ${kind}, so only the INTERFACE keyword may be used`, target.name);
  }
  checkSignature(call, cmake, target, section);
  const isElsewhere = target.directory !== cmake.directory;
  const from = isElsewhere && cmake.isNew(79) ? cmake.directory : undefined;
  const append = (name: Bytes, value: Bytes): void => target.properties.append(name, value, call.origin, from);
  if (!isInterfaceOnly(section)) {
    if (isElsewhere && !from) {
      fail(
        "foreign-target",
        `"${target.name}" is declared in another directory, so it cannot link "${item}" from here`,
        {
          help: "allow it with cmake_policy(SET CMP0079 NEW), or move the call",
        },
      );
    }
    checkLinkable(call, cmake, item);
    append("LINK_LIBRARIES", item);
  }
  if (section === "PRIVATE" || section === "LINK_PRIVATE") {
    const isArchive = target.type === "STATIC_LIBRARY" || target.type === "OBJECT_LIBRARY";
    const mayBeTarget = /^[\w.:+-]+$/.test(item) || item.includes("$<");
    if (isArchive) append("INTERFACE_LINK_LIBRARIES", mayBeTarget ? `$<LINK_ONLY:${item}>` : item);
    return;
  }
  if (section !== "plain" || target.policies.isNew(22)) append("INTERFACE_LINK_LIBRARIES", item);
  if (section !== "plain" && !target.policies.isNew(22) && compilesSources(target)) {
    append("LINK_INTERFACE_LIBRARIES", item);
  }
}

function checkSignature(call: Call, cmake: Interpreter, target: Target, section: Section): void {
  const keyword = section !== "plain" && section !== "LINK_INTERFACE_LIBRARIES";
  const first = (target.linkSignature ??= { keyword, origin: call.origin });
  if (first.keyword === keyword || !cmake.isNew(23)) return;
  const { range } = first.origin;
  fail("mixed-signatures", `"${target.name}" is linked both with and without PRIVATE, PUBLIC or INTERFACE`, {
    notes: [`the other form is used at ${range.file.path}:${lineOf(range)}`],
    help: "give every target_link_libraries call for this target a keyword",
  });
}

function checkLinkable(call: Call, cmake: Interpreter, item: Bytes): void {
  const library = cmake.model.findTarget(item, cmake.directory);
  if (!library) return;
  const exportsSymbols = library.type === "EXECUTABLE" && isOn(library.properties.get("ENABLE_EXPORTS"));
  if (exportsSymbols || (library.type.endsWith("_LIBRARY") && library.type !== "MODULE_LIBRARY")) return;
  badArguments(call, `"${item}" is of type ${library.type}, which cannot be linked`, item);
}
