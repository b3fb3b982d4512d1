// FeatureSummary. As in CMake its facts are global properties, because projects read and set those themselves.
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import { parseKeywords } from "../../../support/keywords.js";
import { isOn, splitList } from "../../../support/values.js";
import { badArguments, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { allHold, flatten, parseStrictly, printStatus } from "../authoring.js";

const DEFAULTS = {
  FeatureSummary_PKG_TYPES: "RUNTIME;OPTIONAL;RECOMMENDED;REQUIRED",
  FeatureSummary_REQUIRED_PKG_TYPES: "REQUIRED",
  FeatureSummary_DEFAULT_PKG_TYPE: "OPTIONAL",
};

const SUMMARY_KEYWORDS = {
  WHAT: "list",
  FILENAME: "value",
  APPEND: "flag",
  VAR: "value",
  INCLUDE_QUIET_PACKAGES: "flag",
  FATAL_ON_MISSING_REQUIRED_PACKAGES: "flag",
  DESCRIPTION: "value",
  DEFAULT_DESCRIPTION: "flag",
  QUIET_ON_EMPTY: "flag",
} as const;

const PROPERTY_KEYWORDS = {
  PROPERTIES: "flag",
  URL: "value",
  DESCRIPTION: "value",
  TYPE: "value",
  PURPOSE: "value",
} as const;

interface Section {
  readonly title: Bytes;
  readonly names: readonly Bytes[];
  readonly isFatal: boolean;
}

function property(cmake: Interpreter, name: Bytes): Bytes {
  return cmake.model.properties.get(name) ?? "";
}

function fact(cmake: Interpreter, name: Bytes, kind: Bytes): Bytes {
  return property(cmake, `_CMAKE_${name}_${kind}`);
}

function setFacts(cmake: Interpreter, name: Bytes, facts: Readonly<Record<Bytes, Bytes | undefined>>): void {
  for (const [kind, value] of Object.entries(facts)) {
    if (value) cmake.model.properties.set(`_CMAKE_${name}_${kind}`, value, cmake.origin);
  }
}

function packageTypes(cmake: Interpreter): Bytes[] {
  return splitList(property(cmake, "FeatureSummary_PKG_TYPES"));
}

function section(cmake: Interpreter, what: Bytes, withQuiet: boolean): Section | undefined {
  const listed = (name: Bytes): Bytes[] =>
    unique(splitList(property(cmake, name))).filter((item) => withQuiet || !isOn(fact(cmake, item, "QUIET")));
  if (what === "ENABLED_FEATURES" || what === "DISABLED_FEATURES") {
    const title = `The following features have been ${what === "ENABLED_FEATURES" ? "enabled" : "disabled"}:`;
    return { title, names: listed(what), isFatal: false };
  }
  const [, type, list, not] = /^(?:(.+)_)?(PACKAGES_(NOT_)?FOUND)$/.exec(what) ?? [];
  if (list === undefined || (type !== undefined && !packageTypes(cmake).includes(type))) return undefined;
  const typeOf = (name: Bytes): Bytes =>
    fact(cmake, name, "TYPE") || property(cmake, "FeatureSummary_DEFAULT_PKG_TYPE");
  const isRequired = splitList(property(cmake, "FeatureSummary_REQUIRED_PKG_TYPES")).includes(type ?? "");
  const candidates = isRequired ? splitList(property(cmake, list)) : listed(list);
  const names = candidates.filter((name) => type === undefined || typeOf(name) === type);
  const subject =
    type === undefined ? "packages" : property(cmake, `FeatureSummary_${type}_DESCRIPTION`) || `${type} packages`;
  const title = `The following ${subject} have ${not ? "not " : ""}been found:`;
  return { title, names, isFatal: isRequired && not !== undefined && names.length > 0 };
}

function itemLines(cmake: Interpreter, { names }: Section): Bytes {
  const lines = names.map((name) => {
    const [version, description, url] = ["REQUIRED_VERSION", "DESCRIPTION", "URL"].map((kind) =>
      fact(cmake, name, kind),
    );
    const head = [name + (version ? ` (required version ${version})` : ""), description, url && `<${url}>`];
    const purposes = splitList(fact(cmake, name, "PURPOSE")).map((purpose) => `   ${purpose}\n`);
    return ` * ${head.filter(Boolean).join(", ")}\n${purposes.join("")}`;
  });
  return lines.join("");
}

function everything(cmake: Interpreter): Bytes[] {
  const each = (list: Bytes): Bytes[] => packageTypes(cmake).map((type) => `${type}_${list}`);
  return ["ENABLED_FEATURES", ...each("PACKAGES_FOUND"), "DISABLED_FEATURES", ...each("PACKAGES_NOT_FOUND")];
}

const featureSummaryCommand: Command = {
  name: "feature_summary",
  keywords: SUMMARY_KEYWORDS,
  run(call, cmake) {
    const options = parseStrictly(call, SUMMARY_KEYWORDS, call.args);
    const what = options.WHAT ?? badArguments(call, "WHAT is missing");
    const sections = (what.join() === "ALL" ? everything(cmake) : what).map(
      (name) =>
        section(cmake, name, options.INCLUDE_QUIET_PACKAGES) ?? badArguments(call, `WHAT cannot be ${name}`, name),
    );
    const filled = sections.filter(({ names }) => names.length > 0);
    const only = sections.length === 1 ? sections[0] : undefined;
    const heading = options.DESCRIPTION ?? (only && options.DEFAULT_DESCRIPTION ? `${only.title}\n` : "");
    const body = only
      ? `\n${itemLines(cmake, only)}`
      : filled
          .map((part, index) => `${index > 0 || heading ? "\n-- " : ""}${part.title}\n\n${itemLines(cmake, part)}`)
          .join("");
    const text = filled.length === 0 && options.QUIET_ON_EMPTY ? "" : heading + body;
    if (options.VAR) cmake.variables.set(options.VAR, text);
    if (text !== "" && options.FILENAME)
      cmake.call("file", options.APPEND ? "APPEND" : "WRITE", options.FILENAME, text);
    else if (text !== "" && !options.VAR) printStatus(cmake, text);
    const missing = sections.filter(({ isFatal }) => isFatal).flatMap(({ names }) => names);
    if (missing.length > 0 && options.FATAL_ON_MISSING_REQUIRED_PACKAGES) {
      fail("package-not-found", `required packages were not found: ${missing.join(", ")}`);
    }
  },
};

const setPackageProperties: Command = {
  name: "set_package_properties",
  keywords: PROPERTY_KEYWORDS,
  run(call, cmake) {
    const [name, marker, ...rest] = expectArguments(call, 2);
    if (marker !== "PROPERTIES") badArguments(call, "PROPERTIES must follow the name", marker);
    const { URL, DESCRIPTION, TYPE, PURPOSE } = parseKeywords(PROPERTY_KEYWORDS, flatten(rest));
    const types = packageTypes(cmake);
    if (TYPE !== undefined && !types.includes(TYPE))
      badArguments(call, `TYPE must be one of ${types.join(", ")}`, TYPE);
    const isRaised = types.indexOf(TYPE ?? "") > types.indexOf(fact(cmake, name, "TYPE"));
    setFacts(cmake, name, { URL, DESCRIPTION, TYPE: isRaised ? TYPE : undefined });
    cmake.model.properties.append(`_CMAKE_${name}_PURPOSE`, PURPOSE ?? "", cmake.origin);
  },
};

const addFeatureInfo: Command = {
  name: "add_feature_info",
  run(call, cmake) {
    const [name, conditions, DESCRIPTION] = expectArguments(call, 3);
    const list = allHold(cmake, conditions, cmake.isNew(183)) ? "ENABLED_FEATURES" : "DISABLED_FEATURES";
    cmake.model.properties.append(list, name, cmake.origin);
    setFacts(cmake, name, { DESCRIPTION });
  },
};

const DEPRECATED_COMMANDS: readonly Command[] = [
  ...["set_package_info", "set_feature_info"].map((name): Command => ({
    name,
    run(call, cmake) {
      const [subject, DESCRIPTION, URL, PURPOSE] = expectArguments(call, 2);
      setFacts(cmake, subject, { DESCRIPTION, URL, PURPOSE });
    },
  })),
  ...["Enabled", "Disabled"].map((state): Command => ({
    name: `print_${state.toLowerCase()}_features`,
    run: (_, cmake) =>
      cmake.call("feature_summary", "WHAT", `${state.toUpperCase()}_FEATURES`, "DESCRIPTION", `${state} features:`),
  })),
];

export const featureSummary: Module = {
  name: "FeatureSummary",
  isGuarded: true,
  commands: [featureSummaryCommand, setPackageProperties, addFeatureInfo, ...DEPRECATED_COMMANDS],
  run({ model, origin }) {
    for (const [name, value] of Object.entries(DEFAULTS)) {
      if (!model.properties.has(name)) model.properties.set(name, value, origin);
    }
  },
};
