// cmake_host_system_information() and site_name().
import * as os from "node:os";
import { type Bytes, fromUnicode } from "../../../support/bytes.js";
import { splitShellWords } from "../../../support/shell-words.js";
import {
  badArguments,
  type Call,
  type Command,
  expectArguments,
  expectKeywords,
  expectOneOf,
} from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { declareCacheEntry } from "./set.js";

type Query = (cmake: Interpreter) => string | number | boolean | undefined;

/** The values of a "name : value" line in a file under /proc. */
function procValues({ host }: Interpreter, file: string, name: string): Bytes[] {
  const lines = host.readFile(`/proc/${file}`) ?? "";
  return [...lines.matchAll(new RegExp(`^${name}\\s*: *(.*)`, "gm"))].map((line) => line[1] ?? "");
}

function processor(name: string): (cmake: Interpreter) => Bytes {
  return (cmake) => procValues(cmake, "cpuinfo", name)[0] ?? "";
}

function hasFlag(flag: string): Query {
  return (cmake) => processor("flags")(cmake).split(" ").includes(flag);
}

function swapMebibytes(name: string): Query {
  return (cmake) => Number.parseInt(procValues(cmake, "meminfo", name)[0] ?? "0", 10) >> 10;
}

function physicalCores(cmake: Interpreter): number {
  const sockets = new Set(procValues(cmake, "cpuinfo", "physical id")).size;
  return sockets * Number(processor("cpu cores")(cmake)) || os.cpus().length;
}

function modelName(): string {
  return os.cpus()[0]?.model ?? "";
}

const QUERIES: Readonly<Record<string, Query>> = {
  NUMBER_OF_LOGICAL_CORES: () => os.cpus().length,
  NUMBER_OF_PHYSICAL_CORES: physicalCores,
  HOSTNAME: os.hostname,
  FQDN: os.hostname,
  TOTAL_VIRTUAL_MEMORY: swapMebibytes("SwapTotal"),
  AVAILABLE_VIRTUAL_MEMORY: swapMebibytes("SwapFree"),
  TOTAL_PHYSICAL_MEMORY: () => Math.floor(os.totalmem() / 2 ** 20),
  AVAILABLE_PHYSICAL_MEMORY: () => Math.floor(os.freemem() / 2 ** 20),
  IS_64BIT: () => /64|s390x/.test(os.arch()),
  HAS_FPU: hasFlag("fpu"),
  HAS_MMX: hasFlag("mmx"),
  HAS_SSE: hasFlag("sse"),
  HAS_SSE2: hasFlag("sse2"),
  HAS_AMD_3DNOW: hasFlag("3dnow"),
  HAS_APIC: hasFlag("apic"),
  HAS_L1_CACHE: (cmake) => processor("cache size")(cmake) !== "",
  // CMake detects these on Windows alone.
  ...Object.fromEntries(
    ["MMX_PLUS", "SSE_FP", "SSE_MMX", "AMD_3DNOW_PLUS", "IA64", "SERIAL_NUMBER"].map((name) => [
      `HAS_${name}`,
      () => false,
    ]),
  ),
  PROCESSOR_SERIAL_NUMBER: () => "",
  PROCESSOR_APIC_ID: () => "",
  PROCESSOR_NAME: modelName,
  MODEL_NAME: modelName,
  PROCESSOR_DESCRIPTION: (cmake) => `${physicalCores(cmake)} core ${modelName()}`,
  PROCESSOR_CACHE_SIZE: (cmake) => Number.parseInt(processor("cache size")(cmake), 10) || 0,
  PROCESSOR_CLOCK_FREQUENCY: (cmake) => Number(processor("cpu MHz")(cmake)).toFixed(6),
  FAMILY_ID: processor("cpu family"),
  MODEL_ID: processor("model"),
  VENDOR_STRING: processor("vendor_id"),
  VENDOR_ID: (cmake) =>
    ({ GenuineIntel: "Intel Corporation", AuthenticAMD: "Advanced Micro Devices" })[processor("vendor_id")(cmake)],
  LOCALE_CHARSET: ({ environment }) =>
    /utf-?8/i.test(environment.get("LC_ALL") || environment.get("LC_CTYPE") || environment.get("LANG") || "")
      ? "UTF-8"
      : "",
  OS_NAME: () => os.type().replace("Darwin", "macOS"),
  OS_RELEASE: os.release,
  OS_VERSION: os.version,
  OS_PLATFORM: os.machine,
};

/** The settings of os-release, by name. */
function distribution({ host, variables }: Interpreter): [Bytes, Bytes][] {
  const root = variables.text("CMAKE_SYSROOT");
  const text = host.readFile(`${root}/etc/os-release`) ?? host.readFile(`${root}/usr/lib/os-release`) ?? "";
  const settings = [...text.matchAll(/^[ \t]*([A-Za-z_]\w*)=(.*)/gm)];
  return settings.map(([, name = "", value = ""]) => [name, splitShellWords(value)[0] ?? ""]);
}

function distributionValue(cmake: Interpreter, key: Bytes, output: Bytes): Bytes {
  const settings = new Map(distribution(cmake).filter(([, value]) => value !== ""));
  if (key !== "INFO") return settings.get(key) ?? "";
  const names = [...settings.keys()].sort();
  for (const name of names) cmake.variables.set(`${output}_${name}`, settings.get(name));
  return names.map((name) => `${output}_${name}`).join(";");
}

const REGISTRY_KEYWORDS = {
  VALUE: "value",
  VALUE_NAMES: "flag",
  SUBKEYS: "flag",
  VIEW: "value",
  SEPARATOR: "value",
  ERROR_VARIABLE: "value",
} as const;

function queryRegistry(call: Call, { variables }: Interpreter, output: Bytes): void {
  const options = expectKeywords(call, REGISTRY_KEYWORDS, expectArguments(call, 5).slice(5));
  expectOneOf(call, options.VIEW ?? "BOTH", ["64", "32", "64_32", "32_64", "HOST", "TARGET", "BOTH"]);
  variables.set(output, "");
  if (options.ERROR_VARIABLE) variables.set(options.ERROR_VARIABLE, "No Registry on this platform.");
}

const hostSystemInformation: Command = {
  name: "cmake_host_system_information",
  keywords: { RESULT: "value", QUERY: "list" },
  run(call, cmake) {
    const [result, output, query, ...keys] = expectArguments(call, 3);
    expectOneOf(call, result, ["RESULT"]);
    expectOneOf(call, query, ["QUERY"]);
    if (keys[0] === "WINDOWS_REGISTRY") return queryRegistry(call, cmake, output);
    const values = keys.map((key) => {
      cmake.freeze("host", key);
      cmake.host.witness?.sawUnrepeatable();
      if (key.startsWith("DISTRIB_")) return distributionValue(cmake, key.slice("DISTRIB_".length), output);
      if (!Object.hasOwn(QUERIES, key)) badArguments(call, `unknown query "${key}"`, key);
      const value = QUERIES[key]?.(cmake) ?? "";
      return fromUnicode(String(typeof value === "boolean" ? Number(value) : value));
    });
    cmake.variables.set(output, values.join(";"));
  },
};

const siteName: Command = {
  name: "site_name",
  run(call, cmake) {
    const [name] = expectArguments(call, 1, 1);
    if (cmake.variables.get(name) !== undefined) return;
    cmake.freeze("host", "HOSTNAME");
    cmake.host.witness?.sawUnrepeatable();
    declareCacheEntry(cmake, name, { value: fromUnicode(os.hostname()), type: "STRING", help: "This machine's name" });
  },
};

export const HOST_COMMANDS = [hostSystemInformation, siteName];
