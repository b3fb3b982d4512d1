// The options of a link, apart from its libraries.
import type { Bytes } from "../../../support/bytes.js";
import { isOn, splitList } from "../../../support/values.js";
import { platformKind } from "../artifacts.js";
import { isPositionIndependent } from "../compatible.js";
import { plainArguments } from "../driver.js";
import { type Argument, optionArguments, shellArguments, wrapLinkerOptions } from "../flags.js";
import { requirementsOf } from "../requirements.js";
import { buildTypeArguments } from "../settings.js";
import type { TargetView } from "../view.js";

/** CMAKE_EXE_LINKER_FLAGS or its kin, and those of the build type. */
function variableArguments(view: TargetView, language: Bytes): Argument[] {
  const kind = view.target.type.replace("_LIBRARY", "").replace("EXECUTABLE", "EXE");
  const variable = `CMAKE_${kind}_LINKER_FLAGS`;
  const split = (text: Bytes): Argument[] =>
    view.target.policies.isNew(181) ? wrapLinkerOptions(view, language, shellArguments(text)) : shellArguments(text);
  const description = `the build type's flags for ${kind === "EXE" ? "programs" : `${kind.toLowerCase()} libraries`}`;
  return [
    ...split(view.variable(variable)),
    ...buildTypeArguments(view, { variable, name: `${kind}_BUILD_LDFLAGS`, description, split }),
  ];
}

/** A property that holds shell text, and its twin for the build type. */
function propertyArguments(view: TargetView, name: Bytes): Argument[] {
  return [name, view.perBuildType(`${name}_*`) ?? ""].flatMap((property) =>
    shellArguments(view.property(property) ?? "", { origin: view.originOf(property) }),
  );
}

export function archiverArguments(view: TargetView, language: Bytes): Argument[] {
  return [
    ...variableArguments(view, language),
    ...propertyArguments(view, "STATIC_LIBRARY_FLAGS"),
    ...optionArguments(requirementsOf(view, "STATIC_LIBRARY_OPTIONS", { linkLanguage: language })).map((option) => ({
      ...option,
      value: option.value.replace(/^ARCHIVER:/, ""),
    })),
  ];
}

/** What stands for <LINK_FLAGS> in the rule of a program or shared library. */
export function linkArguments(view: TargetView, language: Bytes): Argument[] {
  const { type, policies } = view.target;
  const wrapped = (options: readonly Argument[]): Argument[] => wrapLinkerOptions(view, language, options);
  const listed = (variable: Bytes, cause: Bytes): Argument[] =>
    wrapped(plainArguments(view.list(`CMAKE_${language}_${variable}`), view.originOf(cause)));
  const ofLanguage = policies.isNew(210) ? wrapped(shellArguments(view.variable(`CMAKE_${language}_LINK_FLAGS`))) : [];
  const ofVariables = [...variableArguments(view, language), ...ofLanguage];
  const checksUse = view.isOn("LINK_WHAT_YOU_USE") && (type !== "MODULE_LIBRARY" || view.since("4.0"));
  const noAsNeeded = checksUse ? listed("LINK_WHAT_YOU_USE_FLAG", "LINK_WHAT_YOU_USE") : [];
  const strict = view.since("4.0") ? splitList(view.target.properties.get("LINK_WARNING_AS_ERROR")) : [];
  const failsOnWarningsOf = (tool: Bytes): boolean => strict.some((value) => value === tool || isOn(value));
  const own = [
    ...propertyArguments(view, "LINK_FLAGS"),
    ...wrapped(optionArguments(requirementsOf(view, "LINK_OPTIONS", { linkLanguage: language, language }))),
    ...linkerTypeArguments(view, language),
    ...(type === "EXECUTABLE" ? pieArguments(view, language) : []),
    ...(failsOnWarningsOf("DRIVER") ? listed("COMPILE_OPTIONS_WARNING_AS_ERROR", "LINK_WARNING_AS_ERROR") : []),
    ...(failsOnWarningsOf("LINKER") ? listed("LINK_OPTIONS_WARNING_AS_ERROR", "LINK_WARNING_AS_ERROR") : []),
  ];
  if (type === "EXECUTABLE") return [...ofVariables, ...exportArguments(view, language), ...noAsNeeded, ...own];
  const ordered = view.since("4.0")
    ? [...creationArguments(view, language), ...ofVariables, ...noAsNeeded, ...own]
    : [...own, ...ofVariables, ...noAsNeeded];
  return [
    ...ordered,
    ...dylibVersion(view, language, "COMPATIBILITY", "SOVERSION"),
    ...dylibVersion(view, language, "CURRENT", "VERSION"),
  ];
}

/** -shared and its like. */
export function creationArguments(view: TargetView, language: Bytes): Argument[] {
  return shellArguments(view.variable(`CMAKE_${platformKind(view.target)}_CREATE_${language}_FLAGS`));
}

function exportArguments(view: TargetView, language: Bytes): Argument[] {
  const origin = view.originOf("ENABLE_EXPORTS");
  const flags = [
    view.exportsSymbols ? view.variable(`CMAKE_EXE_EXPORTS_${language}_FLAG`) : "",
    view.exportsSymbols || !view.target.policies.isNew(65)
      ? view.variable(`CMAKE_SHARED_LIBRARY_LINK_${language}_FLAGS`)
      : "",
  ];
  return shellArguments(flags.join(" "), { origin });
}

function pieArguments(view: TargetView, language: Bytes): Argument[] {
  if (!view.target.policies.isNew(83)) return [];
  const isChosen = isPositionIndependent(view) || view.target.properties.has("POSITION_INDEPENDENT_CODE");
  const kind = isPositionIndependent(view) ? "PIE" : "NO_PIE";
  if (!isChosen || !isOn(view.definition(`CMAKE_${language}_LINK_${kind}_SUPPORTED`))) return [];
  return plainArguments(
    view.list(`CMAKE_${language}_LINK_OPTIONS_${kind}`),
    view.originOf("POSITION_INDEPENDENT_CODE"),
  );
}

function linkerTypeArguments(view: TargetView, language: Bytes): Argument[] {
  const type = view.since("3.29") ? view.evaluated("LINKER_TYPE", { linkLanguage: language }) : undefined;
  const origin = view.originOf("LINKER_TYPE");
  const variable = `CMAKE_${language}_USING_LINKER_${type || "DEFAULT"}`;
  if (type && type !== "DEFAULT" && view.definition(variable) === undefined) {
    view.error("bad-property", `the LINKER_TYPE "${type}" is unknown`, { origin, help: `define ${variable}` });
  }
  return wrapLinkerOptions(view, language, plainArguments(view.list(variable), origin));
}

function dylibVersion(view: TargetView, language: Bytes, kind: Bytes, fallback: Bytes): Argument[] {
  const flag = view.variable(`CMAKE_${language}_OSX_${kind}_VERSION_FLAG`);
  const version = view.property(`MACHO_${kind}_VERSION`) ?? view.property(fallback) ?? "";
  const numbers = (/^(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(version) ?? []).slice(1).map((part) => Number(part ?? 0));
  return flag && numbers.some((number) => number > 0) ? shellArguments(flag + numbers.join(".")) : [];
}
