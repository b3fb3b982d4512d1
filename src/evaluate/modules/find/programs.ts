// The packages that are a program.
import { type Bytes, upperCase } from "../../../support/bytes.js";
import type { Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { setAll } from "../authoring.js";
import { handleStandardArgs } from "../utilities/standard-args.js";
import { ask, find, importTarget } from "./finding.js";

export interface ProgramPackage {
  readonly name: string;
  /** The first is the usual one. */
  readonly programs: readonly [Bytes, ...Bytes[]];
  /** What makes it print its version, where that is not --version. */
  readonly versionOption?: Bytes;
  /** An older variable for the version, besides <name>_VERSION. */
  readonly versionVariable?: Bytes;
  readonly target?: Bytes;
  readonly hasComponents?: boolean;
}

/** Finds <NAME>_EXECUTABLE and its version, and gives the verdict. */
export function findProgramPackage(cmake: Interpreter, tool: ProgramPackage): boolean {
  const { name, programs, versionOption = "--version" } = tool;
  const variable = `${upperCase(name)}_EXECUTABLE`;
  const program = find(cmake, "program", variable, programs);
  const version = program && ask(cmake, programs[0], [program, versionOption])?.match(/\d+(\.\d+)+/)?.[0];
  if (version) setAll(cmake, { [`${name}_VERSION`]: version, [tool.versionVariable ?? `${name}_VERSION`]: version });
  if (program && tool.target) importTarget(cmake, tool.target, "EXECUTABLE", { IMPORTED_LOCATION: program });
  return handleStandardArgs(cmake, name, {
    requiredVariables: [variable],
    versionVariable: `${name}_VERSION`,
    handleVersionRange: true,
    handleComponents: tool.hasComponents,
  });
}

const PROGRAM_PACKAGES: readonly ProgramPackage[] = [
  { name: "Git", programs: ["git"], versionVariable: "GIT_VERSION_STRING", target: "Git::Git" },
  { name: "Perl", programs: ["perl"], versionOption: "-v", versionVariable: "PERL_VERSION_STRING" },
  { name: "Gnuplot", programs: ["gnuplot"], versionVariable: "GNUPLOT_VERSION_STRING" },
  { name: "Wget", programs: ["wget"] },
];

const unixCommands: Module = {
  name: "FindUnixCommands",
  run(cmake) {
    const requiredVariables = ["BASH", "CP", "GZIP", "MV", "RM", "TAR"];
    for (const variable of requiredVariables) find(cmake, "program", variable, [variable.toLowerCase()]);
    handleStandardArgs(cmake, "UnixCommands", { requiredVariables });
  },
};

export const PROGRAM_MODULES: readonly Module[] = [
  ...PROGRAM_PACKAGES.map((tool): Module => ({
    name: `Find${tool.name}`,
    includes: ["FindPackageHandleStandardArgs"],
    run: (cmake) => findProgramPackage(cmake, tool),
  })),
  unixCommands,
];
