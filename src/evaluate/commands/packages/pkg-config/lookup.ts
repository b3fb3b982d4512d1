// From a package's name to its checked file.
import type { Bytes } from "../../../../support/bytes.js";
import type { Problem } from "../../../../support/diagnostics.js";
import { isFile } from "../../../../support/host.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { readPcFile } from "./pc-file.js";
import type { Settings } from "./settings.js";
import { meets, parseRequirement, type Requirement } from "./versions.js";

export interface Request {
  readonly name: Bytes;
  readonly version: Bytes | undefined;
  readonly isExact: boolean;
}

export interface Package {
  readonly name: Bytes;
  /** A keyword's value; empty if the file lacks it. */
  field(keyword: Bytes): Bytes;
}

/** Why a package cannot be used. */
export type Miss = Pick<Problem, "message" | "help">;

export function isMiss(result: Package | Miss): result is Miss {
  return "message" in result;
}

export function namesFile(name: Bytes): boolean {
  return name.endsWith(".pc");
}

function locate(cmake: Interpreter, name: Bytes, { searchPath, prefersUninstalled }: Settings): Bytes | undefined {
  // An uninstalled package anywhere on the path comes before an installed one.
  const stems = prefersUninstalled ? [`${name}-uninstalled`, name] : [name];
  const candidates = namesFile(name)
    ? [name]
    : stems.flatMap((stem) => searchPath.map((folder) => `${folder}/${stem}.pc`));
  return candidates.map((path) => cmake.workingPath(path)).find((path) => isFile(cmake.host, path));
}

export function loadPackage(cmake: Interpreter, name: Bytes, settings: Settings, neededBy?: Bytes): Package | Miss {
  const path = locate(cmake, name, settings);
  const text = path && cmake.host.readFile(path);
  if (text === undefined) {
    return {
      message: `found no .pc file for "${name}"${neededBy === undefined ? "" : `, which ${neededBy} requires`}`,
      help: "install it, or add the folder of its .pc file to PKG_CONFIG_PATH",
    };
  }
  const { fields, flaw } = readPcFile(text, settings.strictness, settings.variables);
  if (flaw === undefined) return { name, field: (keyword) => fields.get(keyword) ?? "" };
  return { message: `${path} is not valid: ${flaw}`, help: "correct the file, or give STRICTNESS BEST_EFFORT" };
}

export function loadRequested(cmake: Interpreter, request: Request, settings: Settings): Package | Miss {
  const found = loadPackage(cmake, request.name, settings);
  if (isMiss(found) || (request.version === undefined && !request.isExact)) return found;
  const version = found.field("Version");
  const wanted = parseRequirement(request.version ?? "");
  if (request.isExact ? version === wanted.version : meets(version, wanted)) return found;
  return wrongVersion(found.name, version, request.isExact ? { ...wanted, relation: "exactly" } : wanted);
}

export function wrongVersion(name: Bytes, found: Bytes, wanted: Requirement, neededBy: Bytes = "the project"): Miss {
  return {
    message: `${name} has version "${found}", but ${neededBy} asks for ${wanted.relation} "${wanted.version}"`,
    help: "install a version that fits, or put the folder of its .pc file first in PKG_CONFIG_PATH",
  };
}
