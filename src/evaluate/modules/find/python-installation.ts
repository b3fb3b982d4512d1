// Picks a Python interpreter, and learns from it where its headers and library are.
import { OUTSIDE } from "../../../model/outside.js";
import type { Bytes } from "../../../support/bytes.js";
import { isExecutable } from "../../../support/host.js";
import { parseKeywords } from "../../../support/keywords.js";
import { dirname } from "../../../support/paths.js";
import { candidates } from "../../commands/packages/find-candidates.js";
import { SEARCH_KEYWORDS } from "../../commands/packages/search-path.js";
import type { Interpreter } from "../../core/interpreter.js";
import { ask, resultOf } from "./finding.js";

/** Each fact, with the Python expression that gives it; `c` looks up the build configuration. */
const FACTS = {
  version: "'.'.join(map(str,sys.version_info[:3]))",
  implementation: "'PyPy' if 'PyPy' in sys.version else 'Python'",
  stdlib: "s.get_path('stdlib')",
  stdarch: "s.get_path('platstdlib')",
  sitelib: "s.get_path('purelib')",
  sitearch: "s.get_path('platlib')",
  include: "s.get_path('include')",
  soabi: "c('SOABI')",
  libraryFolders: "c('LIBDIR')+';'+c('LIBPL')",
  libraryName: "'python'+(c('LDVERSION') or c('VERSION'))",
  isDefault: "int(r(os.path.dirname(sys.executable)+'/python%d'%sys.version_info[0])==r(sys.executable))",
};

export type PythonInstallation = { readonly program: Bytes } & Readonly<Record<keyof typeof FACTS, Bytes>>;

export interface PythonSearch {
  /** The package that is being looked for. */
  readonly name: Bytes;
  /** A value that it has already settles the search. */
  readonly variable: Bytes;
  readonly programs: readonly Bytes[];
  readonly hints: readonly Bytes[];
  /** Whether the first folder with any of the names wins over the first name in any folder. */
  readonly byLocation: boolean;
  accepts(version: Bytes): boolean;
}

const NEWEST_MINOR = new Map([
  ["2", 7],
  ["3", 15],
]);

/** python3.15, python3.14 and so on. */
export function versionedNames(major: Bytes): Bytes[] {
  const newest = NEWEST_MINOR.get(major) ?? 0;
  return Array.from({ length: newest + 1 }, (_, index) => `python${major}.${newest - index}`);
}

function describe(cmake: Interpreter, program: Bytes): PythonInstallation | undefined {
  const script = [
    "import os,sys,sysconfig as s",
    "r=os.path.realpath",
    "c=lambda name:s.get_config_var(name) or ''",
    ...Object.values(FACTS).map((expression) => `print(${expression})`),
  ];
  const lines = ask(cmake, "python", [program, "-c", script.join("\n")])?.split("\n");
  if (!lines) return undefined;
  return {
    program,
    ...Object.fromEntries(Object.keys(FACTS).map((fact, index) => [fact, lines[index] ?? ""])),
  } as PythonInstallation;
}

export function findPython(cmake: Interpreter, search: PythonSearch): PythonInstallation | undefined {
  const given = resultOf(cmake, search.variable);
  const places = parseKeywords(SEARCH_KEYWORDS, [
    "NAMES",
    ...search.programs,
    "HINTS",
    ...search.hints,
    "PATH_SUFFIXES",
    "bin",
  ]);
  for (const program of given
    ? [given]
    : candidates(cmake, "program", { ...places, NAMES_PER_DIR: search.byLocation })) {
    const python = describe(cmake, program);
    if (!python || !(given || search.accepts(python.version))) continue;
    const common = `python${python.version.charAt(0)}`;
    const isCommon = python.isDefault === "1" && isExecutable(cmake.host, `${dirname(program)}/${common}`);
    cmake.model.state(OUTSIDE).findings.push({
      kind: "program",
      path: program,
      variable: "PYTHON",
      package: search.name,
      wasGiven: given !== undefined,
      commonName: isCommon ? common : undefined,
      origin: cmake.origin,
    });
    return python;
  }
  return undefined;
}
