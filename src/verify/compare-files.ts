// What configuring and building leave in the build folder and in the source tree.
import type { Bytes } from "../support/bytes.js";
import { unique } from "../support/collections.js";
import { relative } from "../support/paths.js";
import { splitShellWords } from "../support/shell-words.js";
import { type Check, type Difference, differenceIn } from "./difference.js";
import { factsOfBoth, type Listing, listFiles } from "./files.js";
import type { Side } from "./side.js";

/** The names of files, and of folders with their slash, that are CMake's own business. */
const CMAKE_ONLY = [
  /^(CMakeFiles\/|Makefile|CMakeCache\.txt|cmake_install\.cmake|compile_commands\.json|install_manifest.*|.*\.d)$/,
  /^(Testing\/|CTestTestfile\.cmake|DartConfiguration\.tcl|CPack\w*\.cmake)$/,
  // FetchContent and ExternalProject
  /-(subbuild\/|stamp\/|tmp\/|cfgcmd\.txt|mkdirs\.cmake|complete)$/,
  /_verify_(interface|private)_header_sets\/$/,
  // gtest_discover_tests
  /_(include|tests)\.cmake$|^cmake_test_discovery_.*\.json$/,
];
/** A script that only CMake could run is compiled to sh, or left out. Another project's CMake reads the rest. */
const OWN_SCRIPT = /(?<!config|version|targets[\w-]*)\.cmake$/i;
const STATE_FOLDER = /^\.[^/]*\/$/;

export function listBuilt({ host, build, downloadFolders }: Side): Listing {
  const isCMakes = (name: Bytes): boolean => CMAKE_ONLY.some((pattern) => pattern.test(name));
  const isDownload = (path: Bytes): boolean => downloadFolders.includes(path.slice(0, -1));
  return listFiles(
    host,
    build,
    (path) => STATE_FOLDER.test(path) || isDownload(path) || isCMakes(path.replace(/^.*\/(?=.)/s, "")),
  );
}

export function listSources({ host, source, build }: Side): Listing {
  const buildFolder = `${relative(source, build)}/`;
  return listFiles(host, source, (name) => name === buildFolder || name.endsWith(".git/"));
}

/** Holds the Makefile to the files that CMake's configure step wrote, and to what that did to the source tree. */
export function compareConfigured(cmake: Side, make: Side, sourceChanges: readonly Bytes[]): Check {
  // A file that configuring wrote only as the template of another, or for CPack, need not be there.
  const inputs = inputsOfConfiguring(cmake);
  const packaging = cmake.host.readFile(`${cmake.build}/CPackConfig.cmake`) ?? "";
  const isCMakes = (name: Bytes): boolean => inputs.has(name) || packaging.includes(`"${cmake.build}/${name}"`);
  const isSpent = (name: Bytes): boolean => isCMakes(name) && !make.host.linkStatus(`${make.build}/${name}`);
  const names = [...listBuilt(cmake).keys()].filter((name) => !isSpent(name));
  const differences = [
    ...names.flatMap((name) => compareFile(cmake, make, "build", name)),
    ...sourceChanges.flatMap((name) => compareFile(cmake, make, "source", name)),
  ];
  return { name: "configured", compared: names.length + sourceChanges.length, differences };
}

/** Everything that either build added to what `configured` lists. */
export function compareProducts(cmake: Side, make: Side, configured: Listing, sourceChanges: readonly Bytes[]): Check {
  const names = unique([...listBuilt(cmake).keys(), ...listBuilt(make).keys()]).filter((name) => !configured.has(name));
  const differences = [
    ...names.flatMap((name) => compareFile(cmake, make, "build", name)),
    ...sourceChanges.flatMap((name) => compareFile(cmake, make, "source", name)),
  ];
  return { name: "products", compared: names.length + sourceChanges.length, differences };
}

/** The names that were added, removed or touched. */
export function changedNames(before: Listing, after: Listing): Bytes[] {
  const stamp = (listing: Listing, name: Bytes): number | undefined => listing.get(name)?.modifiedMs;
  return unique([...before.keys(), ...after.keys()]).filter((name) => stamp(before, name) !== stamp(after, name));
}

function inputsOfConfiguring({ host, build }: Side): Set<Bytes> {
  const list = /^set\(CMAKE_MAKEFILE_DEPENDS$([^]*?)^ +\)$/m.exec(
    host.readFile(`${build}/CMakeFiles/Makefile.cmake`) ?? "",
  );
  return new Set(splitShellWords(list?.[1] ?? ""));
}

function compareFile(cmake: Side, make: Side, root: "source" | "build", name: Bytes): Difference[] {
  const subject = `<${root}>/${name}`;
  const [cmakePath, makePath] = [`${cmake[root]}/${name}`, `${make[root]}/${name}`];
  const [inCMake, inMake] = [cmake.host.linkStatus(cmakePath), make.host.linkStatus(makePath)];
  if (!inMake && (!inCMake || (root === "build" && OWN_SCRIPT.test(name)))) return [];
  if (!inCMake || !inMake) return [{ subject, problem: `exists only with ${inCMake ? "CMake" : "the Makefile"}` }];
  const mode = (bits: number): Bytes[] => (bits & 0o100 ? ["executable"] : []);
  return [
    ...differenceIn({ subject }, "contents", ...factsOfBoth(cmake, cmakePath, make, makePath)),
    ...differenceIn({ subject }, "permissions", mode(inCMake.mode), mode(inMake.mode)),
  ];
}
