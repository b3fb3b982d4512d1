// FindThreads.
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import type { Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { isTrue, setAll } from "../authoring.js";
import { handleStandardArgs } from "../utilities/standard-args.js";
import { checkBuilds, codeIn, firstLanguage, performingTest, requiredTrial } from "./check.js";

/** Some C libraries have a few of these functions and leave the rest to libpthread. */
const USES_THREADS = `#include <pthread.h>
static void *work(void *job) { return job; }
int main(void) {
  pthread_t worker;
  pthread_atfork(0, 0, 0);
  if (pthread_create(&worker, 0, work, 0)) pthread_exit(0);
  return pthread_cancel(worker) ? pthread_detach(worker) : pthread_join(worker, 0);
}
`;

/** What to link with, and the variable that says whether it works. */
const IN_LIBC = ["", "CMAKE_HAVE_LIBC_PTHREAD"] as const;
const FLAG = ["-pthread", "THREADS_HAVE_PTHREAD_ARG"] as const;
const LIBRARIES = [
  ["-lpthreads", "CMAKE_HAVE_PTHREADS_CREATE"],
  ["-lpthread", "CMAKE_HAVE_PTHREAD_CREATE"],
] as const;

function works(cmake: Interpreter, library: Bytes, variable: Bytes): boolean {
  const required = requiredTrial(cmake, codeIn(firstLanguage(cmake), USES_THREADS));
  const trial = { ...required, libraries: [...(library ? [library] : []), ...(required.libraries ?? [])] };
  checkBuilds(cmake, {
    variable,
    trial,
    wording: isTrue(cmake, "Threads_FIND_QUIETLY") ? undefined : performingTest(variable),
  });
  return isTrue(cmake, variable);
}

export const findThreads: Module = {
  name: "FindThreads",
  includes: [
    "CheckLibraryExists",
    "CheckIncludeFile",
    "CheckIncludeFileCXX",
    "CheckCSourceCompiles",
    "CheckCXXSourceCompiles",
  ],
  run(cmake) {
    if (!cmake.model.languages.has(firstLanguage(cmake))) {
      fail("language-not-enabled", "finding Threads needs the language C or CXX", { help: "add one to project()" });
    }
    const ways = isTrue(cmake, "THREADS_PREFER_PTHREAD_FLAG")
      ? [IN_LIBC, FLAG, ...LIBRARIES]
      : [IN_LIBC, ...LIBRARIES, FLAG];
    const library = ways.find(([flag, variable]) => works(cmake, flag, variable))?.[0];
    cmake.variables.set("Threads_FOUND", library === undefined ? "FALSE" : "TRUE");
    if (library !== undefined) setAll(cmake, { CMAKE_THREAD_LIBS_INIT: library, CMAKE_USE_PTHREADS_INIT: "1" });
    const found = handleStandardArgs(cmake, "Threads", { requiredVariables: ["Threads_FOUND"] });
    if (!found || cmake.model.findTarget("Threads::Threads", cmake.directory)) return;
    cmake.call("add_library", "Threads::Threads", "INTERFACE", "IMPORTED");
    const set = (property: Bytes, value: Bytes): void =>
      cmake.call("set_property", "TARGET", "Threads::Threads", "PROPERTY", property, value);
    if (library === FLAG[0]) set("INTERFACE_COMPILE_OPTIONS", library);
    if (library) set("INTERFACE_LINK_LIBRARIES", library);
  },
};
