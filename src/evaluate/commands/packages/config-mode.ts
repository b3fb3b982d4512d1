// find_package in config mode: the package describes itself.
import { OUTSIDE } from "../../../model/outside.js";
import { type Bytes, lowerCase } from "../../../support/bytes.js";
import { isFile } from "../../../support/host.js";
import { dirname } from "../../../support/paths.js";
import { isOff } from "../../../support/values.js";
import type { Interpreter } from "../../core/interpreter.js";
import { setAll } from "../../modules/authoring.js";
import { configFolders, packageNames } from "./config-folders.js";
import { type PackageRequest, requestedVersionVariables, versionVariables } from "./package-request.js";

interface Candidate {
  readonly path: Bytes;
  readonly version: Bytes;
  readonly suits: boolean;
}

export interface ConfigOutcome {
  readonly found: boolean;
  /** Why each file that was there did not do. */
  readonly refusals: readonly Bytes[];
}

export function configFileNames(request: PackageRequest): Bytes[] {
  const given = request.options.CONFIGS;
  return given?.length
    ? given
    : packageNames(request).flatMap((name) => [`${name}Config.cmake`, `${lowerCase(name)}-config.cmake`]);
}

/** `redirect` is a folder that takes the place of all others. */
export function findInConfigMode(cmake: Interpreter, request: PackageRequest, redirect?: Bytes): ConfigOutcome {
  const { name } = request;
  const { variables } = cmake;
  const considered = consider(cmake, request, redirect === undefined ? foldersToTry(cmake, request) : [redirect]);
  const chosen = considered.find(({ suits }) => suits);
  const folder = chosen ? dirname(chosen.path) : `${name}_DIR-NOTFOUND`;
  const given = variables.text(`${name}_DIR`);
  if (!chosen || isOff(given) || cmake.sourcePath(given) !== folder) {
    variables.setCache(`${name}_DIR`, folder, "PATH", `The folder of the configuration file of ${name}`);
    if (variables.getNormal(`${name}_DIR`) !== undefined)
      variables.set(`${name}_DIR`, cmake.isNew(126) ? folder : undefined);
  }
  const complaint = chosen && load(cmake, request, chosen);
  const found = chosen !== undefined && complaint === undefined;
  setAll(cmake, {
    [`${name}_FOUND`]: found ? "1" : "0",
    [`${name}_CONFIG`]: found ? chosen.path : undefined,
    [`${name}_CONSIDERED_CONFIGS`]: considered.map(({ path }) => path).join(";"),
    [`${name}_CONSIDERED_VERSIONS`]: considered.map(({ version }) => version || "unknown").join(";"),
  });
  const refusals = considered.map(({ path, version }) => `${path} has version ${version || "unknown"}`);
  return { found, refusals: complaint === undefined ? refusals : [complaint] };
}

function* foldersToTry(cmake: Interpreter, request: PackageRequest): Generator<Bytes> {
  const given = cmake.variables.get(`${request.name}_DIR`);
  if (given !== undefined && !isOff(given)) {
    // The files of a package lie up to four folders above its configuration, as from lib/<arch>/cmake/Name.
    cmake.model.state(OUTSIDE).pointedAt.add(cmake.sourcePath(given).replace(/\/(lib\w*|share)(\/[^/]+){1,3}$/, ""));
    yield cmake.sourcePath(given);
  }
  const ignored = [...cmake.variables.list("CMAKE_IGNORE_PATH"), ...cmake.variables.list("CMAKE_SYSTEM_IGNORE_PATH")];
  for (const folder of configFolders(cmake, request)) if (!ignored.includes(folder)) yield folder;
}

/** The configuration files in these folders, up to the first that suits. */
function consider(cmake: Interpreter, request: PackageRequest, folders: Iterable<Bytes>): Candidate[] {
  const files = configFileNames(request);
  const considered: Candidate[] = [];
  for (const folder of folders) {
    for (const written of files.map((file) => `${folder}/${file}`).filter((path) => isFile(cmake.host, path))) {
      const path = cmake.variables.isOn("CMAKE_FIND_PACKAGE_RESOLVE_SYMLINKS")
        ? (cmake.host.realPath(written) ?? written)
        : written;
      if (considered.some((earlier) => earlier.path === path)) continue;
      const candidate = { path, ...askVersionFile(cmake, request, written) };
      considered.push(candidate);
      if (candidate.suits) return considered;
    }
  }
  return considered;
}

function askVersionFile(cmake: Interpreter, request: PackageRequest, config: Bytes): Omit<Candidate, "path"> {
  const { variables } = cmake;
  const stem = config.slice(0, -".cmake".length);
  const file = [`${stem}-version.cmake`, `${stem}Version.cmake`].find((path) => isFile(cmake.host, path));
  if (file === undefined) return { version: "", suits: request.version === undefined };
  return variables.inScope(() => {
    for (const answer of ["", "_UNSUITABLE", "_COMPATIBLE", "_EXACT"])
      variables.set(`PACKAGE_VERSION${answer}`, undefined);
    variables.set("PACKAGE_FIND_NAME", request.name);
    setAll(
      cmake,
      requestedVersionVariables(
        "PACKAGE_FIND_VERSION",
        request.version ?? { complete: "", min: "", excludesMax: false },
      ),
    );
    cmake.runFile(file);
    const says = (answer: Bytes): boolean => variables.isOn(`PACKAGE_VERSION_${answer}`);
    const fits = request.version === undefined || says("EXACT") || (!request.exact && says("COMPATIBLE"));
    return { version: variables.text("PACKAGE_VERSION"), suits: fits && !says("UNSUITABLE") };
  });
}

/** Runs the configuration file, which may still decline; the result is then its complaint. */
function load(cmake: Interpreter, { name, options }: PackageRequest, { path, version }: Candidate): Bytes | undefined {
  const { variables } = cmake;
  const declines = (): boolean => variables.get(`${name}_FOUND`) !== undefined && !variables.isOn(`${name}_FOUND`);
  if (declines()) variables.set(`${name}_FOUND`, undefined);
  variables.set(`${name}_NOT_FOUND_MESSAGE`, undefined);
  setAll(cmake, {
    ...versionVariables(`${name}_VERSION`, version),
    [`${name}_VERSION`]: version || undefined,
    [`${name}_CONFIG`]: path,
  });
  cmake.runFile(path, { policyScope: !options.NO_POLICY_SCOPE });
  if (!declines()) return undefined;
  return `${path} declined: ${variables.text(`${name}_NOT_FOUND_MESSAGE`) || `it set ${name}_FOUND to false`}`;
}
