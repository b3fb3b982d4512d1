// Which program compiles a language, and what it is.
import type { Slot } from "../../../model/model.js";
import { type Bytes, trim } from "../../../support/bytes.js";
import { uniqueBy } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import { findOnPath } from "../../../support/host.js";
import { dirname } from "../../../support/paths.js";
import { shellQuote, splitShellWords } from "../../../support/shell-words.js";
import { splitList } from "../../../support/values.js";
import {
  type CompilerIdentity,
  type Driver,
  identifyCompilers,
  isMsvc,
  refuseCompiler,
} from "../../../toolchain/identify.js";
import { LANGUAGES } from "../../../toolchain/languages.js";
import type { Interpreter } from "../../core/interpreter.js";

export interface CompilerProgram {
  readonly path: Bytes;
  /** Shell text for the arguments that are part of its name, as in "ccache gcc". CMake calls it ARG1. */
  readonly firstArguments: Bytes;
}

/** The program that the user or the project named; else the first of those it prefers, or of the usual, that is installed. */
export function findCompiler(cmake: Interpreter, language: Bytes): CompilerProgram | undefined {
  const locate = (name: Bytes): Bytes | undefined => findOnPath(cmake.host, name, cmake.environment);
  const [name, ...args] = namedCompiler(cmake, language);
  const ofSibling = ["C", "CXX"].flatMap((other) => cmake.variables.peek(`CMAKE_${other}_COMPILER`) || []);
  if (name !== undefined) {
    const path = locate(name);
    const firstArguments = args.map((arg) => ` ${shellQuote(arg)}`).join("");
    if (!path) return undefined;
    return { path, firstArguments: firstArguments || (cmake.variables.peek(`CMAKE_${language}_COMPILER_ARG1`) ?? "") };
  }
  const listed = (role: string): Bytes[] => splitList(cmake.variables.peek(`CMAKE_${language}_COMPILER_${role}`));
  const only = listed("INIT");
  if (language === "ASM" && ofSibling[0] && only.length === 0) {
    return findCompiler(cmake, cmake.variables.peek("CMAKE_C_COMPILER") ? "C" : "CXX");
  }
  const programs = only.length > 0 ? only : [...listed("NAMES"), ...(LANGUAGES.get(language)?.programs ?? [])];
  const besideSibling = ofSibling.flatMap((path) => programs.map((program) => `${dirname(path)}/${program}`));
  const path = [...besideSibling, ...programs].map(locate).find(Boolean);
  return path === undefined ? undefined : { path, firstArguments: "" };
}

function namedCompiler(cmake: Interpreter, language: Bytes): Bytes[] {
  const given = splitList(cmake.variables.peek(`CMAKE_${language}_COMPILER`));
  if (given.length > 0) return given;
  const text = cmake.environment.get(LANGUAGES.get(language)?.compilerVariable ?? "") ?? "";
  return findOnPath(cmake.host, text, cmake.environment) ? [text] : splitShellWords(text);
}

export function requireCompiler(cmake: Interpreter, language: Bytes): CompilerProgram {
  const [name] = namedCompiler(cmake, language);
  const help = `install one, or name it in ${LANGUAGES.get(language)?.compilerVariable} or CMAKE_${language}_COMPILER`;
  if (name !== undefined && isMsvc(name)) refuseCompiler(language, name, "MSVC or imitates it");
  const message = name ? `cannot find the ${language} compiler ${name}` : `cannot find a compiler for ${language}`;
  return findCompiler(cmake, language) ?? fail("missing-compiler", message, { help });
}

/** The flags that tell a compiler which machine it compiles for. They go on every command line. */
export function targetFlags(cmake: Interpreter, language: Bytes, step: "build" | "preprocess" = "build"): Bytes[] {
  const flag = (option: Bytes, variable: Bytes): Bytes[] => {
    const value = cmake.variables.peek(variable);
    return value ? [option + value] : [];
  };
  const isClang = cmake.variables.peek(`CMAKE_${language}_COMPILER_ID`) !== "GNU";
  const appleSysroot = cmake.variables.peek("CMAKE_OSX_SYSROOT");
  const architectures = splitList(cmake.variables.peek("CMAKE_OSX_ARCHITECTURES"));
  const appleFlags = [
    // Clang preprocesses for only one architecture at a time.
    ...architectures.slice(0, step === "build" ? undefined : 1).flatMap((name) => ["-arch", name]),
    ...(appleSysroot?.startsWith("/") ? ["-isysroot", appleSysroot] : []),
    ...flag("-mmacosx-version-min=", "CMAKE_OSX_DEPLOYMENT_TARGET"),
  ];
  return [
    ...(isClang ? flag("--target=", `CMAKE_${language}_COMPILER_TARGET`) : []),
    ...(isClang ? flag("--gcc-toolchain=", `CMAKE_${language}_COMPILER_EXTERNAL_TOOLCHAIN`) : []),
    ...flag("--sysroot=", "CMAKE_SYSROOT"),
    ...(cmake.variables.peek("CMAKE_SYSTEM_NAME") === "Darwin" ? appleFlags : []),
  ];
}

const IDENTITIES: Slot<Map<string, CompilerIdentity>> = { create: () => new Map() };

/** Asks the compilers that this session has not yet asked, side by side. */
export function identify(cmake: Interpreter, drivers: readonly Driver[]): CompilerIdentity[] {
  const known = cmake.session.state(IDENTITIES);
  const keyOf = (driver: Driver): string => JSON.stringify(driver);
  const unknown = uniqueBy(drivers, keyOf).filter((driver) => !known.has(keyOf(driver)));
  const found = identifyCompilers(cmake.session.machine, unknown, cmake.session.options.scratch, cmake.environment);
  found.forEach((identity, index) => known.set(JSON.stringify(unknown[index]), identity));
  return drivers.flatMap((driver) => known.get(keyOf(driver)) ?? []);
}

/** How the compiler is called while it is identified: with the flags known so far, which may choose its target. */
export function driverOf(cmake: Interpreter, language: Bytes, program: CompilerProgram): Driver {
  const flags = (stem: Bytes, fromEnvironment: Bytes): Bytes =>
    `${cmake.variables.peek(stem) ?? cmake.variables.peek(`${stem}_INIT`) ?? ""} ${cmake.environment.get(fromEnvironment) ?? ""}`;
  const isGcc = /(^|[/-])(gcc|g\+\+)(-[\d.]+)?$/.test(cmake.host.realPath(program.path) ?? "");
  const target = targetFlags(cmake, language, "preprocess").filter(
    (flag) => !(isGcc && /^--(target|gcc-toolchain)=/.test(flag)),
  );
  const words = [
    shellQuote(program.path) + program.firstArguments,
    ...target.map(shellQuote),
    flags(`CMAKE_${language}_FLAGS`, LANGUAGES.get(language)?.flagsVariable ?? ""),
  ];
  return {
    language: language === "CXX" ? "CXX" : "C",
    command: trim(words.join(" ")),
    linkFlags: trim(flags("CMAKE_EXE_LINKER_FLAGS", "LDFLAGS")),
  };
}
