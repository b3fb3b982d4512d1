import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { splitShellWords } from "../../../support/shell-words.js";
import { compareVersions } from "../../../support/values.js";
import type { Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { declareAdvanced, setAll, truth } from "../authoring.js";
import { includeOwnModule } from "../loader.js";
import { handleStandardArgs } from "../utilities/standard-args.js";
import { ask, definedVersion, find, importTarget, resultOf } from "./finding.js";
import { valuesOf } from "./pkg-config.js";

const FLAGS = new Map([
  ["GNU", "-fopenmp"],
  ["Clang", "-fopenmp=libomp"],
]);

/** The value of _OPENMP for each version of the specification. */
// prettier-ignore
const VERSIONS = new Map([
  ["202411", "6.0"], ["202111", "5.2"], ["202011", "5.1"], ["201811", "5.0"], ["201611", "5.0"], ["201511", "4.5"],
  ["201307", "4.0"], ["201107", "3.1"], ["200805", "3.0"], ["200505", "2.5"],
]);

const SOURCE = "#include <omp.h>\nint main(void) { return omp_get_max_threads() < 1; }\n";

function builds(cmake: Interpreter, language: Bytes, flags: Bytes): boolean {
  const variable = `OpenMP_${language}_WORKS`;
  includeOwnModule(cmake, `Check${language}SourceCompiles`);
  cmake.variables.withValues({ CMAKE_REQUIRED_FLAGS: flags, CMAKE_REQUIRED_QUIET: "ON" }, () =>
    cmake.call(`check_${language}_source_compiles`, SOURCE, variable),
  );
  return resultOf(cmake, variable) !== undefined;
}

/** Says which version a language's compiler supports, if any. */
function findForLanguage(cmake: Interpreter, language: Bytes): Bytes | undefined {
  const { variables } = cmake;
  const stem = `OpenMP_${language}`;
  const flags = variables.get(`${stem}_FLAGS`) ?? FLAGS.get(variables.text(`CMAKE_${language}_COMPILER_ID`));
  const found = flags !== undefined && builds(cmake, language, flags);
  setAll(cmake, { [`${stem}_FOUND`]: truth(found), [`OPENMP_${language}_FOUND`]: truth(found) });
  if (!found) return undefined;
  declareAdvanced(cmake, `${stem}_FLAGS`, flags, "STRING", "The compiler flags for OpenMP");

  const compiler = [
    variables.text(`CMAKE_${language}_COMPILER`),
    ...splitShellWords(`${variables.text(`CMAKE_${language}_COMPILER_ARG1`)} ${flags}`),
  ];
  const drive = (stream: "stdout" | "stderr", ...args: Bytes[]): Bytes =>
    ask(cmake, "cc", [...compiler, ...args, "-x", "c", "/dev/null"], { stream }) ?? "";
  const date = definedVersion(drive("stdout", "-dM", "-E"), "_OPENMP") ?? "";
  const version = VERSIONS.get(date) ?? "";
  const link = splitShellWords(drive("stderr", "-###"));
  const usual = variables.list(`CMAKE_${language}_IMPLICIT_LINK_LIBRARIES`);
  const names = unique(valuesOf(link, "-l")).filter((name) => !usual.includes(name));
  const libraries = names.map(
    (name) => find(cmake, "library", `OpenMP_${name}_LIBRARY`, [name], { hints: valuesOf(link, "-L") }) ?? name,
  );
  const [major, minor] = version.split(".");
  setAll(cmake, {
    [`${stem}_SPEC_DATE`]: date,
    [`${stem}_VERSION`]: version,
    [`${stem}_VERSION_MAJOR`]: major,
    [`${stem}_VERSION_MINOR`]: minor,
    [`${stem}_LIB_NAMES`]: names.join(";"),
    [`${stem}_LIBRARIES`]: libraries.join(";"),
    [`${stem}_INCLUDE_DIRS`]: variables.text(`${stem}_INCLUDE_DIR`),
  });
  importTarget(cmake, `OpenMP::${stem}`, "INTERFACE", {
    INTERFACE_COMPILE_OPTIONS: `$<$<COMPILE_LANGUAGE:${language}>:SHELL:${flags}>`,
    INTERFACE_INCLUDE_DIRECTORIES: variables.text(`${stem}_INCLUDE_DIR`),
    INTERFACE_LINK_LIBRARIES: libraries,
  });
  return version;
}

export const openmp: Module = {
  name: "FindOpenMP",
  run(cmake) {
    const asked = cmake.variables.list("OpenMP_FIND_COMPONENTS");
    const languages = ["C", "CXX"].filter(
      (name) => cmake.model.languages.has(name) && (asked.length === 0 || asked.includes(name)),
    );
    const versions = languages.flatMap((language) => findForLanguage(cmake, language) ?? []);
    cmake.variables.set("OpenMP_VERSION", versions.sort(compareVersions)[0]);
    handleStandardArgs(cmake, "OpenMP", {
      requiredVariables: (languages.length > 0 ? languages : ["C"]).map((language) => `OpenMP_${language}_FOUND`),
      versionVariable: "OpenMP_VERSION",
      handleComponents: true,
    });
  },
};
