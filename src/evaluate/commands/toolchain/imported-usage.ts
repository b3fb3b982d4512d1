// What the imported targets among a check's libraries add to its command lines.
import { importedProperty, importedSuffix, locationProperty } from "../../../model/imported.js";
import type { Target } from "../../../model/target.js";
import { type Bytes, trim } from "../../../support/bytes.js";
import { isOff, splitList } from "../../../support/values.js";
import type { Interpreter } from "../../core/interpreter.js";

export interface Usage {
  /** Paths, names and flags, in link order. */
  readonly libraries: Bytes[];
  /** The items of an INTERFACE_ property, over all the targets. */
  interfaceOf(property: Bytes): Bytes[];
}

export function usageOf(cmake: Interpreter, items: readonly Bytes[], language: Bytes): Usage {
  const targets = new Set<Target>();
  const listed = (target: Target, property: Bytes): Bytes[] =>
    splitList(withoutExpressions(cmake, target.properties.get(`INTERFACE_${property}`) ?? "", language));
  const expand = (item: Bytes, within: readonly Target[]): Bytes[] => {
    const target = cmake.model.findTarget(item, cmake.directory);
    if (!target?.imported) return [item];
    if (within.includes(target)) return [];
    targets.add(target);
    const suffix = importedSuffix(target, () => cmake.variables.peek("CMAKE_TRY_COMPILE_CONFIGURATION") ?? "");
    const location = splitList(importedProperty(target, locationProperty(target), suffix));
    const older = splitList(importedProperty(target, "IMPORTED_LINK_INTERFACE_LIBRARIES", suffix));
    const needed = [...listed(target, "LINK_LIBRARIES"), ...older];
    return [...location, ...needed.flatMap((name) => expand(name, [...within, target]))];
  };
  const libraries = withoutDebugOnly(items.map(trim))
    .flatMap((item) => splitList(withoutExpressions(cmake, item, language)))
    .flatMap((item) => expand(item, []));
  return { libraries, interfaceOf: (property) => [...targets].flatMap((target) => listed(target, property)) };
}

function withoutDebugOnly(items: readonly Bytes[]): Bytes[] {
  return items.filter((item, index) => !/^(debug|optimized|general)$/.test(item) && items[index - 1] !== "debug");
}

const INNERMOST = /\$<([^<>:]*)(?::([^<>]*))?>/g;

/** Checks run before the generate step, so this reads only the expressions that imported targets commonly hold. */
function withoutExpressions(cmake: Interpreter, text: Bytes, language: Bytes): Bytes {
  const evaluate = (whole: Bytes, name: Bytes, content: Bytes | undefined): Bytes => {
    const args = (content ?? "").split(",");
    const is = (value: Bytes | undefined): Bytes =>
      content === undefined ? (value ?? "") : bit(args.includes(value ?? ""));
    if (/^(1|LINK_ONLY|COMPILE_ONLY|BUILD_INTERFACE|TARGET_NAME)$/.test(name)) return content ?? "";
    if (/^(0|INSTALL_INTERFACE)$/.test(name)) return "";
    if (/^(COMPILE|LINK)_LANGUAGE$/.test(name)) return is(language);
    if (/^\w+_COMPILER_ID$/.test(name)) return is(cmake.variables.peek(`CMAKE_${name}`));
    if (name === "PLATFORM_ID") return is(cmake.variables.peek("CMAKE_SYSTEM_NAME"));
    if (name === "CONFIG") return is(cmake.variables.peek("CMAKE_TRY_COMPILE_CONFIGURATION"));
    if (name === "BOOL") return bit(!isOff(content));
    if (name === "NOT") return bit(content === "0");
    if (name === "AND") return bit(!args.includes("0"));
    if (name === "OR") return bit(args.includes("1"));
    if (name === "STREQUAL") return bit(args[0] === args[1]);
    if (name === "IF") return args[args[0] === "1" ? 1 : 2] ?? "";
    cmake.warn("unsupported", `this check is made without ${whole}, which one of its libraries uses`, {
      help: "if its answer differs from CMake's, give the right one with -D",
    });
    return "";
  };
  const once = text.replace(INNERMOST, evaluate);
  return once === text ? text : withoutExpressions(cmake, once, language);
}

function bit(value: boolean): Bytes {
  return value ? "1" : "0";
}
