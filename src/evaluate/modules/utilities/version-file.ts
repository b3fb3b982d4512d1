// The file that tells find_package() which requests an installed version satisfies.
import { POINTER_SIZE_FILES } from "../../../model/probes.js";
import type { Bytes } from "../../../support/bytes.js";
import { badArguments, type Command, expectArguments, type Module } from "../../core/command.js";
import { parseStrictly } from "../authoring.js";

const KEYWORDS = { VERSION: "value", COMPATIBILITY: "value", ARCH_INDEPENDENT: "flag" } as const;

const TOO_OLD = "PACKAGE_FIND_VERSION VERSION_GREATER PACKAGE_VERSION";
const ABOVE_RANGE = [
  "PACKAGE_FIND_VERSION_RANGE AND PACKAGE_VERSION VERSION_GREATER PACKAGE_FIND_VERSION_MAX",
  'PACKAGE_FIND_VERSION_RANGE_MAX STREQUAL "EXCLUDE" AND PACKAGE_VERSION VERSION_EQUAL PACKAGE_FIND_VERSION_MAX',
];

/** For each kind of compatibility, the conditions of which any one refuses a request. */
const REFUSALS = new Map<Bytes, (numbers: readonly bigint[]) => Bytes[]>([
  ["AnyNewerVersion", () => [TOO_OLD, ...ABOVE_RANGE]],
  ["SameMajorVersion", ([major = 0n]) => outsideSeries(`${major}`, `${major + 1n}`)],
  ["SameMinorVersion", sameMinor],
  ["ExactVersion", otherThan],
]);

function outsideSeries(first: Bytes, next: Bytes): Bytes[] {
  return [
    TOO_OLD,
    `PACKAGE_FIND_VERSION VERSION_LESS ${first}`,
    ...ABOVE_RANGE,
    `PACKAGE_FIND_VERSION_RANGE AND PACKAGE_FIND_VERSION_MAX VERSION_GREATER ${next}`,
    `PACKAGE_FIND_VERSION_RANGE_MAX STREQUAL "INCLUDE" AND PACKAGE_FIND_VERSION_MAX VERSION_EQUAL ${next}`,
  ];
}

/** A version of one number has no minor version for a request to match, not even 0. */
function sameMinor([major = 0n, minor]: readonly bigint[]): Bytes[] {
  const outside = outsideSeries(`${major}.${minor ?? 0n}`, `${major}.${(minor ?? 0n) + 1n}`);
  return minor === undefined ? [...outside, 'PACKAGE_FIND_VERSION MATCHES "[.]"'] : outside;
}

function otherThan(numbers: readonly bigint[]): Bytes[] {
  const spelling = numbers.slice(0, 3).map((number) => `0*${number}`);
  const tweak = numbers.length >= 3 ? "([.][0-9]+)?" : "";
  return [`NOT PACKAGE_FIND_VERSION MATCHES "^${spelling.join("[.]")}${tweak}$"`];
}

function versionFile(version: Bytes, compatibility: Bytes, refusals: readonly Bytes[], pointerSize: Bytes): Bytes {
  const verdict = `# Tells find_package() whether this version will do (${compatibility}).
set(PACKAGE_VERSION "${version}")
if(${refusals.map((refusal) => `(${refusal})`).join("\n   OR ")})
  set(PACKAGE_VERSION_COMPATIBLE FALSE)
else()
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
  if(NOT PACKAGE_FIND_VERSION_RANGE AND PACKAGE_FIND_VERSION STREQUAL PACKAGE_VERSION)
    set(PACKAGE_VERSION_EXACT TRUE)
  endif()
endif()
`;
  if (pointerSize === "") return verdict;
  return `${verdict}if(CMAKE_SIZEOF_VOID_P AND NOT CMAKE_SIZEOF_VOID_P EQUAL ${pointerSize})
  set(PACKAGE_VERSION "\${PACKAGE_VERSION} (for ${pointerSize}-byte pointers)")
  set(PACKAGE_VERSION_UNSUITABLE TRUE)
endif()
`;
}

export const writeVersionFile: Command = {
  name: "write_basic_config_version_file",
  keywords: KEYWORDS,
  run(call, cmake) {
    const [path, ...rest] = expectArguments(call, 1);
    const { VERSION, COMPATIBILITY = "", ARCH_INDEPENDENT } = parseStrictly(call, KEYWORDS, rest);
    const version = VERSION ?? cmake.variables.text("PROJECT_VERSION");
    if (version === "") badArguments(call, "VERSION is missing, and the project has none");
    const refusals =
      REFUSALS.get(COMPATIBILITY) ??
      badArguments(call, `COMPATIBILITY must be one of ${[...REFUSALS.keys()].join(", ")}`, COMPATIBILITY);
    const numbers = (/^\d+(\.\d+)*/.exec(version)?.[0] ?? "0").split(".").map(BigInt);
    const size = ARCH_INDEPENDENT ? "" : (cmake.variables.peek("CMAKE_SIZEOF_VOID_P") ?? "");
    const textFor = (pointerSize: Bytes): Bytes => versionFile(version, COMPATIBILITY, refusals(numbers), pointerSize);
    const file = cmake.binaryPath(path);
    cmake.call("file", "WRITE", file, textFor(size));
    if (size) cmake.model.state(POINTER_SIZE_FILES).set(file, { size, textFor, origin: cmake.origin });
  },
};

export const writeBasicConfigVersionFile: Module = {
  name: "WriteBasicConfigVersionFile",
  commands: [writeVersionFile],
};
