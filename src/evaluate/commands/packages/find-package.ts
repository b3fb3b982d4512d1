import { OUTSIDE } from "../../../model/outside.js";
import { type Bytes, upperCase } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { isFile } from "../../../support/host.js";
import { splitList } from "../../../support/values.js";
import type { Call, Command } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { isTrue, printStatus, truth } from "../../modules/authoring.js";
import { type LocatedModule, locateModule, missingModuleHelp, runModule } from "../../modules/loader.js";
import { cmakeHasFindModule, policyThatRemoves } from "../../modules/standard-packages.js";
import { configFileNames, findInConfigMode } from "./config-mode.js";
import { PACKAGE_KEYWORDS, type PackageRequest, parsePackageRequest, requestVariables } from "./package-request.js";
import { packageRoots, RUNNING_PACKAGES } from "./search-path.js";

export const findPackage: Command = {
  name: "find_package",
  keywords: PACKAGE_KEYWORDS,
  run(call, cmake) {
    const request = parsePackageRequest(call, cmake);
    const { name } = request;
    if (cmake.variables.isOn(`CMAKE_DISABLE_FIND_PACKAGE_${name}`)) {
      if (request.required)
        fail("package-not-found", `${name} is required, but CMAKE_DISABLE_FIND_PACKAGE_${name} is on`);
      return;
    }
    if (askProvider(cmake, call, request)) return;
    const running = cmake.model.state(RUNNING_PACKAGES);
    running.push({ name, roots: packageRoots(cmake, name) });
    try {
      cmake.variables.withValues({ ...requestVariables(request), ...callersPrefix(cmake) }, () =>
        search(cmake, request),
      );
    } finally {
      running.pop();
    }
    record(cmake, request, running.length > 0);
    if (request.options.UNWIND_INCLUDE && !isFound(cmake, name)) {
      cmake.variables.set(`${cmake.variables.text("CMAKE_FIND_PACKAGE_NAME")}_FOUND`, "FALSE");
      cmake.jump = { kind: "return", propagate: [] };
    }
  },
};

/** A package's config file sets this, and the config file that asked for the package may still need its own. */
function callersPrefix(cmake: Interpreter): Record<Bytes, Bytes | undefined> {
  return cmake.hasVersion("3.30") ? { PACKAGE_PREFIX_DIR: cmake.variables.getNormal("PACKAGE_PREFIX_DIR") } : {};
}

function isFound(cmake: Interpreter, name: Bytes): boolean {
  return isTrue(cmake, `${name}_FOUND`) || isTrue(cmake, `${upperCase(name)}_FOUND`);
}

function askProvider(cmake: Interpreter, call: Call, { name, options }: PackageRequest): boolean {
  const provider = cmake.model.properties.get("__dependency_provider FIND_PACKAGE");
  if (!provider || options.BYPASS_PROVIDER) return false;
  cmake.call(provider, "FIND_PACKAGE", ...call.args);
  return isTrue(cmake, `${name}_FOUND`);
}

function search(cmake: Interpreter, request: PackageRequest): void {
  const { name, options } = request;
  const redirects = cmake.variables.text("CMAKE_FIND_PACKAGE_REDIRECTS_DIR");
  if (redirects !== "" && configFileNames(request).some((file) => isFile(cmake.host, `${redirects}/${file}`))) {
    return searchConfig(cmake, request, redirects);
  }
  const module = request.configOnly ? undefined : findModule(cmake, name);
  if (!module)
    return options.MODULE
      ? reportMissing(cmake, request, [`there is no Find${name}.cmake`])
      : searchConfig(cmake, request);
  const prefersConfig = !options.MODULE && cmake.variables.isOn("CMAKE_FIND_PACKAGE_PREFER_CONFIG");
  if (prefersConfig && findInConfigMode(cmake, request).found) return;
  cmake.variables.withValues({ [`${name}_FIND_MODULE`]: "1" }, () =>
    runModule(cmake, module, { policyScope: !options.NO_POLICY_SCOPE }),
  );
}

function isRemoved(cmake: Interpreter, name: Bytes): boolean {
  const policy = policyThatRemoves(name);
  return policy !== undefined && cmake.isNew(policy);
}

function findModule(cmake: Interpreter, name: Bytes): LocatedModule | undefined {
  const module = locateModule(cmake, `Find${name}`);
  const isStandard = module?.own !== undefined || module?.installedRoot !== undefined;
  return isStandard && isRemoved(cmake, name) ? undefined : module;
}

function searchConfig(cmake: Interpreter, request: PackageRequest, redirect?: Bytes): void {
  const { found, refusals } = findInConfigMode(cmake, request, redirect);
  if (found) return;
  const files = configFileNames(request).join(" or ");
  reportMissing(cmake, request, refusals.length > 0 ? refusals : [`there is no ${files} in the usual places`]);
}

function reportMissing(cmake: Interpreter, request: PackageRequest, notes: readonly Bytes[]): void {
  const { name, version } = request;
  if (!request.configOnly && cmakeHasFindModule(name) && !isRemoved(cmake, name)) {
    // CMake might have found it, so even a QUIET call must not pass in silence.
    const message = `cannot look for ${name}: that takes CMake's module Find${name}`;
    const help = missingModuleHelp(cmake, `Find${name}`);
    if (request.required) fail("unknown-module", message, { help });
    return cmake.warn("unknown-module", message, {
      help,
      notes: ["The Makefile builds as if the package were absent."],
    });
  }
  const message = `Could NOT find ${name}${version ? ` ${version.complete}` : ""}`;
  const help = `install it, or say where it is with -D CMAKE_PREFIX_PATH=FOLDER or -D ${name}_DIR=FOLDER`;
  if (request.required) fail("package-not-found", message, { notes, help });
  if (!request.quiet) printStatus(cmake, `${message} (${notes.join("; ")})`);
}

function record(cmake: Interpreter, request: PackageRequest, nested: boolean): void {
  const { name, required } = request;
  const { model, origin, variables } = cmake;
  const found = isFound(cmake, name);
  const version = variables.get(`${name}_VERSION`) ?? variables.text(`${upperCase(name)}_VERSION_STRING`);
  model.state(OUTSIDE).packages.push({ name, found, required, nested, version, origin });

  const set = (property: Bytes, value: Bytes): void => model.properties.set(property, value, origin);
  for (const list of ["PACKAGES_FOUND", "PACKAGES_NOT_FOUND"]) {
    const others = splitList(model.properties.get(list)).filter((other) => other !== name);
    set(list, (found === (list === "PACKAGES_FOUND") ? [...others, name] : others).join(";"));
  }
  set(`_CMAKE_${name}_QUIET`, truth(request.quiet));
  set(`_CMAKE_${name}_REQUIRED_VERSION`, describeVersion(request));
  if (required) set(`_CMAKE_${name}_TYPE`, "REQUIRED");
}

function describeVersion({ version, exact }: PackageRequest): Bytes {
  if (!version) return "";
  return version.max === undefined ? `${exact ? "==" : ">="} ${version.min}` : version.complete;
}
