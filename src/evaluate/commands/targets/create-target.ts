import { compilesSources, Target, type TargetType } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { lineOf } from "../../../support/source.js";
import { isOn } from "../../../support/values.js";
import type { Interpreter } from "../../core/interpreter.js";
import { initializeProperties } from "./initial-properties.js";

export interface TargetOptions {
  /** `local` is visible in this directory and below, `global` everywhere. */
  readonly imported?: "local" | "global";
  readonly excludeFromAll?: boolean;
}

/** Declares a target in the current directory, with the properties that it takes from variables and the directory. */
export function createTarget(cmake: Interpreter, name: Bytes, type: TargetType, options: TargetOptions = {}): Target {
  const { directory, model, origin } = cmake;
  checkTargetName(cmake, name, options.imported !== undefined);
  checkNameIsFree(cmake, name, type);
  const target = new Target(name, type, directory, cmake.policyStack.current, origin);
  target.imported = options.imported !== undefined;
  if (options.imported === "local") directory.localTargets.set(name, target);
  else model.targets.set(name, target);
  (target.imported ? directory.importedTargets : directory.targets).push(target);
  initializeProperties(cmake, target);
  if (options.excludeFromAll) target.properties.set("EXCLUDE_FROM_ALL", "TRUE", origin);
  if (compilesSources(target) && !target.imported) {
    target.properties.inherit("LINK_LIBRARIES", directory.properties);
    target.properties.inherit("INTERFACE_LINK_LIBRARIES", target.properties, "LINK_LIBRARIES");
  }
  return target;
}

const RESERVED_NAMES = new Set(["all", "clean", "help", "install", "preinstall", "edit_cache", "rebuild_cache"]);

export function checkTargetName(cmake: Interpreter, name: Bytes, mayHaveColons: boolean): void {
  const isValid = (mayHaveColons ? /^[\w.:+-]+$/ : /^[\w.+-]+$/).test(name) && !RESERVED_NAMES.has(name);
  if (isValid || (name !== "" && !cmake.isNew(37))) return;
  fail("bad-target-name", `the target name "${name}" is reserved or not valid`, {
    help: "a name is made of letters, digits and _ . + -; only ALIAS and IMPORTED targets may contain ::",
  });
}

export function checkNameIsFree(cmake: Interpreter, name: Bytes, type?: TargetType): void {
  const { model, directory } = cmake;
  const existing = model.findTarget(name, directory);
  if (!existing) return;
  const isElsewhere = existing.name === name && !existing.imported && existing.directory !== directory;
  const bothUtilities = type === "UTILITY" && existing.type === "UTILITY";
  const isAllowed = bothUtilities && isElsewhere && isOn(model.properties.get("ALLOW_DUPLICATE_CUSTOM_TARGETS"));
  const { range } = existing.origin;
  fail("duplicate-target", `a target named "${name}" already exists`, {
    notes: [`"${existing.name}" was declared at ${range.file.path}:${lineOf(range)}`],
    help: isAllowed
      ? "one Makefile has one goal of each name, so ALLOW_DUPLICATE_CUSTOM_TARGETS is not supported; rename one"
      : "rename one of them; OUTPUT_NAME can keep the name of its file",
  });
}
