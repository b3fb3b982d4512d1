import { describe, expect, test } from "vitest";
import { evaluate } from "../../../harness/evaluate.js";
import { projectAround, showsAsCMake } from "../../../harness/same-as-cmake.js";

const PROGRAM = "#!/bin/sh\n";
const TREE = {
  "one/lib/libq.a": "",
  "one/lib/libq.so": "",
  "one/lib/libr.so.2": "",
  "one/include/q.h": "",
  "one/include/q-2/q.h": "",
  "one/bin/q": PROGRAM,
  "one/bin/plain": "",
  "two/lib/libq.so": "",
  "two/lib/libs.a": "",
  "two/lib64/libs.a": "",
  "two/sbin/q": PROGRAM,
  "root/opt/lib/libq.a": "",
};

describe("find_library, find_path, find_file and find_program", () => {
  test("follow CMake's order of places, names and suffixes", () => {
    showsAsCMake(
      `set(CMAKE_PREFIX_PATH \${S}/one)
      find_library(A q HINTS \${S}/two/lib)
      find_library(B q HINTS \${S}/two/lib NO_CMAKE_PATH)
      find_library(C NAMES s q PATHS \${S}/two/lib)
      find_library(D NAMES s q NAMES_PER_DIR PATHS \${S}/two/lib)
      find_library(E libq.a)
      find_library(F libr.so.2)
      find_library(G s two/lib)
      find_path(H q.h PATH_SUFFIXES q-2)
      find_path(I q.h NO_CACHE)
      find_file(J q-2/q.h)
      find_program(K plain)
      set(ENV{PLACES} /nowhere:\${S}/two/sbin)
      find_program(L q PATHS ENV PLACES NO_DEFAULT_PATH)
      set(CMAKE_IGNORE_PREFIX_PATH \${S}/one)
      list(APPEND CMAKE_PREFIX_PATH \${S}/two)
      find_program(M q)
      set(CMAKE_FIND_LIBRARY_CUSTOM_LIB_SUFFIX 64)
      find_library(N s)
      show(A B C D E F G H I J K L M N)`,
      TREE,
    );
  });

  test("re-root the search, and ask a validator", () => {
    showsAsCMake(
      `set(CMAKE_FIND_ROOT_PATH \${S}/root)
      find_library(A q PATHS /opt/lib \${S}/one/lib)
      find_library(B q PATHS /opt/lib \${S}/one/lib NO_CMAKE_FIND_ROOT_PATH)
      set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
      find_library(C s PATHS \${S}/two/lib)
      function(not_one result path)
        if(path MATCHES /one/)
          set(\${result} FALSE PARENT_SCOPE)
        endif()
      endfunction()
      find_program(D q PATHS \${S}/one/bin \${S}/two/sbin VALIDATOR not_one)
      show(A B C D)`,
      TREE,
    );
  });

  test("keep an earlier result, and search again after a miss", () => {
    showsAsCMake(
      `find_library(GIVEN q PATHS \${S}/one/lib)
      set(NORMAL other)
      find_library(NORMAL q PATHS \${S}/one/lib)
      find_library(LATE q)
      show(LATE)
      find_library(LATE q PATHS \${S}/one/lib)
      get_property(type CACHE GIVEN PROPERTY TYPE)
      show(GIVEN NORMAL LATE type)`,
      TREE,
      { definitions: { GIVEN: "/given/libq.so" } },
    );
  });

  test("stop when what is required is missing", () => {
    expect(() => evaluate(projectAround("find_program(TOOL no-such-tool REQUIRED)"))).toThrow(
      "could not find TOOL under the names no-such-tool",
    );
  });
});
