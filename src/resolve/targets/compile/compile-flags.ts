// The flags that all sources of one language in a target share.
import type { Flag } from "../../../ir/targets.js";
import type { Bytes } from "../../../support/bytes.js";
import { isOn } from "../../../support/values.js";
import { isPositionIndependent } from "../compatible.js";
import { architectureArguments, ipoArguments, languageArguments, plainArguments } from "../driver.js";
import { type Argument, compileArguments, flagsOf, optionArguments } from "../flags.js";
import { frameworkArguments } from "../frameworks.js";
import { requirementsOf } from "../requirements.js";
import type { TargetView } from "../view.js";
import { standardFlags } from "./standards.js";

export function compileFlagsOf(view: TargetView, language: Bytes): Flag[] {
  const { directory, properties } = view.target;
  const standard = standardFlags(view, language);
  const isStandardEarly = view.since("3.26");
  const option = (name: Bytes, cause: Bytes): Argument[] =>
    plainArguments(view.list(`CMAKE_${language}_COMPILE_OPTIONS_${name}`), view.originOf(cause));
  const colours = view.definition("CMAKE_COLOR_DIAGNOSTICS");
  const rawFlags = directory.definitions.filter(({ isFlag }) => isFlag);
  return [
    ...flagsOf(view, languageArguments(view, language)),
    ...(isStandardEarly ? standard : []),
    ...flagsOf(view, [
      ...ipoArguments(view, language),
      ...architectureArguments(view, language),
      ...positionArguments(view, language),
      ...visibilityArguments(view, language),
      ...(colours === undefined ? [] : option(isOn(colours) ? "COLOR_DIAGNOSTICS" : "COLOR_DIAGNOSTICS_OFF", "")),
      ...rawFlags.flatMap(({ value, origin }) => compileArguments(value, { origin })),
      ...frameworkArguments(view, language),
      ...compileArguments(properties.get("COMPILE_FLAGS") ?? "", { origin: view.originOf("COMPILE_FLAGS") }),
      ...optionArguments(requirementsOf(view, "COMPILE_OPTIONS", { language })),
    ]),
    ...(isStandardEarly ? [] : standard),
    ...flagsOf(
      view,
      view.isOn("COMPILE_WARNING_AS_ERROR") ? option("WARNING_AS_ERROR", "COMPILE_WARNING_AS_ERROR") : [],
    ),
  ];
}

function positionArguments(view: TargetView, language: Bytes): Argument[] {
  const { type, directory } = view.target;
  const origin = view.originOf("POSITION_INDEPENDENT_CODE");
  const options = (kind: Bytes): Bytes[] => view.list(`CMAKE_${language}_COMPILE_OPTIONS_${kind}`);
  // Before CMP0018 a project chose the flags of shared libraries through this variable.
  const oldFlags = view.definition(`CMAKE_SHARED_LIBRARY_${language}_FLAGS`);
  const isChanged = oldFlags !== undefined && oldFlags !== options("PIC").join(" ") && !view.isApple;
  if (isChanged && !directory.policies.isNew(18) && (type === "SHARED_LIBRARY" || type === "MODULE_LIBRARY")) {
    return compileArguments(oldFlags);
  }
  if (!isPositionIndependent(view)) return [];
  return plainArguments(type === "EXECUTABLE" && options("PIE").length > 0 ? options("PIE") : options("PIC"), origin);
}

function visibilityArguments(view: TargetView, language: Bytes): Argument[] {
  const { type, policies } = view.target;
  const isExported = type === "SHARED_LIBRARY" || type === "MODULE_LIBRARY" || view.exportsSymbols;
  if (!isExported && !policies.isNew(63)) return [];
  const name = `${language}_VISIBILITY_PRESET`;
  const [preset, flag] = [view.property(name), view.variable(`CMAKE_${language}_COMPILE_OPTIONS_VISIBILITY`)];
  if (preset && flag && !/^(default|hidden|protected|internal)$/.test(preset)) {
    view.error("bad-property", `${name} of "${view.target.name}" is "${preset}"`, {
      origin: view.originOf(name),
      help: "it may be default, hidden, protected or internal",
    });
  }
  const inlines = view.isOn("VISIBILITY_INLINES_HIDDEN")
    ? view.list(`CMAKE_${language}_COMPILE_OPTIONS_VISIBILITY_INLINES_HIDDEN`)
    : [];
  return [
    ...plainArguments(preset && flag ? [flag + preset] : [], view.originOf(name)),
    ...plainArguments(inlines, view.originOf("VISIBILITY_INLINES_HIDDEN")),
  ];
}
