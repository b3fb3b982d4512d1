// FindPackageHandleStandardArgs: the verdict at the end of every find module.
import { type Bytes, upperCase } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { parseKeywords } from "../../../support/keywords.js";
import { compareVersions } from "../../../support/values.js";
import { badArguments, type Command, expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { flatten, isTrue, parseStrictly, printStatus, truth } from "../authoring.js";

export interface StandardArgs {
  readonly requiredVariables: readonly Bytes[];
  readonly versionVariable?: Bytes;
  readonly handleVersionRange?: boolean;
  readonly handleComponents?: boolean;
  readonly configMode?: boolean;
  readonly failMessage?: Bytes;
  readonly reason?: Bytes;
}

interface Verdict {
  readonly ok: boolean;
  readonly message: Bytes;
}

/** Sets <name>_FOUND, reports as find_package() was asked to, and says whether the package was found. */
export function handleStandardArgs(cmake: Interpreter, name: Bytes, options: StandardArgs): boolean {
  const { variables } = cmake;
  const required = [...(options.configMode ? [`${name}_CONFIG`] : []), ...options.requiredVariables];
  const versionVariable = options.configMode ? `${name}_VERSION` : options.versionVariable;
  const version = versionVariable === undefined ? undefined : variables.get(versionVariable);
  const missing = required.filter((variable) => !isTrue(cmake, variable));
  const components = options.handleComponents ? checkComponents(cmake, name) : undefined;
  missing.push(...(components?.missing ?? []));
  const versionVerdict = checkVersion(cmake, name, version, options.handleVersionRange ?? false);
  const found = missing.length === 0 && versionVerdict.ok;
  const firstValue = required[0] === undefined ? "" : variables.text(required[0]);
  for (const spelling of [name, upperCase(name)]) variables.set(`${spelling}_FOUND`, truth(found));

  const words = (...parts: (Bytes | undefined)[]): Bytes => parts.filter(Boolean).join(" ");
  if (found) {
    const message = words(`Found ${name}:`, firstValue, versionVerdict.message, components?.message);
    reportOnce(cmake, name, message, `[${firstValue}][v${version ?? ""}]`);
    return true;
  }
  const lacks = missing.length > 0 ? `(missing: ${missing.join(" ")})` : undefined;
  const message = words(options.failMessage ?? `Could NOT find ${name}`, lacks, versionVerdict.message);
  if (isTrue(cmake, `${name}_FIND_REQUIRED`)) {
    fail("package-not-found", message, {
      notes: options.reason ? [options.reason] : [],
      help: `install it, or say where it is with -D CMAKE_PREFIX_PATH=FOLDER`,
    });
  }
  if (!isTrue(cmake, `${name}_FIND_QUIETLY`)) printStatus(cmake, words(message, options.reason));
  return false;
}

function checkComponents(cmake: Interpreter, name: Bytes): { missing: Bytes[]; message: Bytes } {
  const asked = cmake.variables.list(`${name}_FIND_COMPONENTS`);
  const present = asked.filter((component) => isTrue(cmake, `${name}_${component}_FOUND`));
  const absent = asked.filter((component) => !present.includes(component));
  const listed = (label: Bytes, items: Bytes[]): Bytes[] => (items.length > 0 ? [label, ...items] : []);
  return {
    missing: absent.filter((component) => isTrue(cmake, `${name}_FIND_REQUIRED_${component}`)),
    message: [...listed("found components:", present), ...listed("missing components:", absent)].join(" "),
  };
}

/** Holds a version against the running find_package() call. A version that is unknown passes. */
export function checkVersion(cmake: Interpreter, name: Bytes, version: Bytes | undefined, ranges: boolean): Verdict {
  const asked = (suffix: Bytes): Bytes => cmake.variables.text(`${name}_FIND_VERSION${suffix}`);
  const wanted = asked("");
  if (!version) return { ok: true, message: wanted === "" ? "" : `(Required is at least version "${wanted}")` };
  if (wanted === "") return { ok: true, message: `(found version "${version}")` };
  const verdict = (ok: boolean, demand: Bytes): Verdict => ({
    ok,
    message: `(found ${ok ? "suitable" : "unsuitable"} version "${version}", ${demand})`,
  });
  if (isTrue(cmake, `${name}_FIND_VERSION_EXACT`)) {
    // Only as many components count as were asked for.
    const head = version.split(".").slice(0, wanted.split(".").length).join(".");
    return verdict(compareVersions(head, wanted) === 0, `required is exactly "${wanted}"`);
  }
  const newEnough = compareVersions(version, wanted) >= 0;
  if (!ranges || asked("_RANGE") === "") return verdict(newEnough, `minimum required is "${wanted}"`);
  const order = compareVersions(version, asked("_MAX"));
  const oldEnough = order < 0 || (order === 0 && asked("_RANGE_MAX") === "INCLUDE");
  return verdict(newEnough && oldEnough, `required range is "${asked("_RANGE")}"`);
}

function reportOnce(cmake: Interpreter, name: Bytes, message: Bytes, details: Bytes): void {
  const variable = `FIND_PACKAGE_MESSAGE_DETAILS_${name}`;
  if (isTrue(cmake, `${name}_FIND_QUIETLY`) || cmake.variables.get(variable) === details) return;
  printStatus(cmake, message);
  cmake.variables.setCache(variable, details);
}

const KEYWORDS = {
  REQUIRED_VARS: "list",
  VERSION_VAR: "value",
  HANDLE_VERSION_RANGE: "flag",
  HANDLE_COMPONENTS: "flag",
  CONFIG_MODE: "flag",
  NAME_MISMATCHED: "flag",
  REASON_FAILURE_MESSAGE: "value",
  FAIL_MESSAGE: "value",
  FOUND_VAR: "value",
} as const;

const handleStandardArgsCommand: Command = {
  name: "find_package_handle_standard_args",
  keywords: KEYWORDS,
  run(call, cmake) {
    const [name, first, ...rest] = expectArguments(call, 2);
    const custom = (message: Bytes | undefined): Bytes | undefined => (message === "DEFAULT_MSG" ? undefined : message);
    if (!Object.hasOwn(KEYWORDS, first)) {
      handleStandardArgs(cmake, name, { requiredVariables: flatten(rest), failMessage: custom(first) });
      return;
    }
    const options = parseStrictly(call, KEYWORDS, [first, ...rest]);
    if (!options.REQUIRED_VARS?.length && !options.HANDLE_COMPONENTS && !options.CONFIG_MODE) {
      badArguments(call, "REQUIRED_VARS is missing");
    }
    if (options.FOUND_VAR && ![`${name}_FOUND`, `${upperCase(name)}_FOUND`].includes(options.FOUND_VAR)) {
      badArguments(call, `FOUND_VAR can only be ${name}_FOUND`, options.FOUND_VAR);
    }
    handleStandardArgs(cmake, name, {
      requiredVariables: options.REQUIRED_VARS ?? [],
      versionVariable: options.VERSION_VAR,
      handleVersionRange: options.HANDLE_VERSION_RANGE,
      handleComponents: options.HANDLE_COMPONENTS,
      configMode: options.CONFIG_MODE,
      failMessage: custom(options.FAIL_MESSAGE),
      reason: options.REASON_FAILURE_MESSAGE,
    });
  },
};

const CHECK_KEYWORDS = {
  HANDLE_VERSION_RANGE: "flag",
  NO_AUTHOR_WARNING_VERSION_RANGE: "flag",
  RESULT_MESSAGE_VARIABLE: "value",
} as const;

const checkVersionCommand: Command = {
  name: "find_package_check_version",
  keywords: CHECK_KEYWORDS,
  run(call, cmake) {
    const [version, result, ...rest] = expectArguments(call, 2);
    const options = parseKeywords(CHECK_KEYWORDS, rest);
    const name = cmake.variables.get("CMAKE_FIND_PACKAGE_NAME") ?? badArguments(call, "is for find modules only");
    const { ok, message } = checkVersion(cmake, name, version || "0", options.HANDLE_VERSION_RANGE);
    cmake.variables.set(result, truth(ok));
    if (options.RESULT_MESSAGE_VARIABLE) cmake.variables.set(options.RESULT_MESSAGE_VARIABLE, message);
  },
};

export const standardArgs: Module = {
  name: "FindPackageHandleStandardArgs",
  includes: ["FindPackageMessage"],
  commands: [handleStandardArgsCommand, checkVersionCommand],
};

export const packageMessage: Module = {
  name: "FindPackageMessage",
  commands: [
    {
      name: "find_package_message",
      run(call, cmake) {
        const [name, message, details] = expectArguments(call, 3);
        reportOnce(cmake, name, message, details.replaceAll("\n", ""));
      },
    },
  ],
};
