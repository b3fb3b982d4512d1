import { expect, test } from "vitest";
import { SOURCE } from "../../src/ir/text.js";
import { withTestProjects } from "../../src/jobs/project/test-projects.js";
import { Workspace } from "../../src/jobs/project/workspace.js";
import { Diagnostics } from "../../src/support/diagnostics.js";
import { evaluate } from "../harness/evaluate.js";
import { temporaryFolder } from "../harness/folders.js";
import { CountingHost, dumping, realValues, START } from "./support.js";

const MODULES = `IncludeFile IncludeFiles FunctionExists VariableExists SymbolExists LibraryExists TypeSize
  StructHasMember PrototypeDefinition CCompilerFlag LinkerFlag CSourceCompiles CSourceRuns`.split(/\s+/);

const INCLUDES = MODULES.map((name) => `include(Check${name})\n`).join("");

const CHECKS = String.raw`
include(CMakePushCheckState)
include(TestBigEndian)
check_include_file(stdio.h R_HEADER)
check_include_files("stdio.h;teapot.h" R_NO_HEADERS)
foreach(name puts brew_tea sin strlen)
  check_function_exists(${"${name}"} R_FUNCTION_${"${name}"})
endforeach()
foreach(name puts EOF brew_tea FILE stdin fopen64)
  check_symbol_exists(${"${name}"} stdio.h R_SYMBOL_${"${name}"})
endforeach()
check_variable_exists(environ R_VARIABLE)
check_library_exists(m sin "" R_LIBRARY)
check_type_size(short R_SHORT)
check_type_size("struct teapot" R_TEAPOT)
check_type_size("char[1200]" R_ARRAY)
check_type_size(int64_t R_INT64)
check_struct_has_member("struct tm" tm_tea time.h R_MEMBER)
check_prototype_definition(atoi "int atoi(char *text)" 0 stdlib.h R_PROTOTYPE)
foreach(flag all shadow tea format-security effc++)
  check_c_compiler_flag(-W${"${flag}"} R_FLAG_${"${flag}"})
endforeach()
check_c_compiler_flag(-Wno-tea R_NO_TEA)
check_c_compiler_flag(-Wno-tea R_-Wno-tea)
check_linker_flag(C LINKER:--tea R_LINKER_FLAG)
check_c_source_compiles("#warning tea\nint main(void) { return 0; }" R_REJECTED FAIL_REGEX "t[e]a")
check_c_source_runs("int main(void) { return sizeof \"\\\\n\"; }" R_RUNS)
test_big_endian(R_BIG)
cmake_push_check_state(RESET)
add_library(Math::math INTERFACE IMPORTED)
set_target_properties(Math::math PROPERTIES INTERFACE_LINK_LIBRARIES $<LINK_ONLY:m> INTERFACE_COMPILE_DEFINITIONS TEA)
set(CMAKE_REQUIRED_LIBRARIES Math::math)
check_symbol_exists(TEA math.h R_IMPORTED_DEFINITION)
check_symbol_exists(cos math.h R_IMPORTED_LIBRARY)
cmake_pop_check_state()
check_symbol_exists(cos math.h R_AFTER_POP)
set(R_GIVEN 7)
check_include_file(teapot.h R_GIVEN)
try_compile(R_TRY SOURCE_FROM_CONTENT a.c "int n = N;" SOURCE_FROM_CONTENT b.c "extern int n; int main(void) { return n; }"
  COMPILE_DEFINITIONS -DN=0)
try_run(R_EXIT R_BUILT ${"${CMAKE_BINARY_DIR}"} ${"${CMAKE_SOURCE_DIR}"}/echo.c RUN_OUTPUT_VARIABLE R_OUTPUT ARGS one two)
find_package(Threads)
get_cmake_property(names VARIABLES)
list(FILTER names INCLUDE REGEX "^(HAVE_)?R_|^HAVE_STD|^CMAKE_THREAD_LIBS_INIT|^Threads_FOUND")
list(REMOVE_DUPLICATES names)
list(SORT names)
`;

const ECHO = "#include <stdio.h>\nint main(int count, char **words) { puts(words[2]); return count; }";

test("every check gives CMake's answer and sets CMake's variables", () => {
  const files = { "CMakeLists.txt": START + INCLUDES + CHECKS + dumping(["${names}"]), "echo.c": ECHO };
  const { folder, workspace } = evaluate(files, { host: new CountingHost({ CMAKE2MAKE_CACHE: "off" }) });
  const values = workspace.host.readFile(`${workspace.roots.build}/values`);
  expect(values).toContain("R_ARRAY=1200\n");
  expect(values).toBe(realValues(folder));
});

test("a wrong guess leaves no trace, and the project's programs never run on one", () => {
  const log = `${temporaryFolder()}/log`;
  const { printed, diagnostics, workspace } = evaluate(
    `${START}${INCLUDES}
    set(CMAKE_REQUIRED_QUIET ON)
    message(STATUS before)
    foreach(name puts exit brew_tea strlen)
      check_function_exists(\${name} HAVE_\${name})
    endforeach()
    if(HAVE_brew_tea)
      message(WARNING "guessed")
      message(STATUS "guessed")
      execute_process(COMMAND touch ${log})
    endif()
    check_function_exists(pour_tea HAVE_pour_tea)
    if(HAVE_pour_tea)
      message(FATAL_ERROR "guessed")
    endif()
    message(STATUS after)`,
    { host: new CountingHost({ CMAKE2MAKE_CACHE: "off" }) },
  );
  expect(printed.stdout).toBe("-- before\n-- after\n");
  expect(diagnostics).toEqual([]);
  expect(workspace.host.status(log)).toBeUndefined();
});

test("many checks of one kind share a few runs of the compiler", () => {
  const host = new CountingHost({ CMAKE2MAKE_CACHE: "off" });
  const names = "puts fopen fclose fread fwrite printf scanf remove rename tmpfile fflush ftell brew_tea rewind perror";
  const { variable } = evaluate(
    `${START}${INCLUDES}foreach(name ${names})\ncheck_symbol_exists(\${name} stdio.h HAVE_\${name})\nendforeach()`,
    { host },
  );
  expect(names.split(" ").filter((name) => !variable(`HAVE_${name}`))).toEqual(["brew_tea"]);
  expect(host.commands).toBeLessThanOrEqual(7);
});

test("a header that the project rewrites between two checks is seen as it was for each", () => {
  const check = (text: string, variable: string) =>
    `file(WRITE \${CMAKE_BINARY_DIR}/own.h "${text}")\ncheck_symbol_exists(TEA own.h ${variable})\n`;
  const { variable } = evaluate(
    `${START}${INCLUDES}check_function_exists(puts A)\ncheck_function_exists(exit B)
    set(CMAKE_REQUIRED_INCLUDES \${CMAKE_BINARY_DIR})
    ${check("", "FIRST")}${check("#define TEA", "SECOND")}${check("", "THIRD")}`,
    { host: new CountingHost({ CMAKE2MAKE_CACHE: "off" }) },
  );
  expect(["FIRST", "SECOND", "THIRD"].map(variable)).toEqual(["", "1", ""]);
});

test("a check sees a header that the project wrote into its source tree", () => {
  const { variable, graph, diagnostics } = evaluate({
    "own.h": "",
    "CMakeLists.txt": `${START}${INCLUDES}file(WRITE own.h "#define TEA")
      set(CMAKE_REQUIRED_INCLUDES \${CMAKE_SOURCE_DIR})
      check_symbol_exists(TEA own.h HAVE_TEA)
      check_include_file(stdio.h HAVE_STDIO)
      set(both \${HAVE_TEA} \${HAVE_STDIO})`,
  });
  expect(variable("HAVE_TEA")).toBe("1");
  expect(graph().probes).toMatchObject([{ name: "HAVE_STDIO", sources: [{ flags: [`-I${SOURCE}`] }] }]);
  expect(diagnostics.map(({ id }) => id)).toContain("frozen-check");
});

const RUNS = `${INCLUDES}check_c_source_runs("int main(void) { return 0; }" RUNS)`;

test("without leave to execute, a program is not run and the user is told", () => {
  const { variable, diagnostics } = evaluate(START + RUNS, { mayExecute: false });
  expect([variable("RUNS"), variable("RUNS_COMPILED")]).toEqual(["", "TRUE"]);
  expect(diagnostics.map(({ id }) => id)).toEqual(["not-executed"]);
});

test("when cross-compiling, the user gives the exit code", () => {
  const code = `set(CMAKE_SYSTEM_NAME FreeBSD)\n${START}${RUNS}`;
  expect(() => evaluate(code)).toThrow("built for another machine");
  expect(evaluate(code, { definitions: [{ name: "RUNS_EXITCODE", value: "0" }] }).variable("RUNS")).toBe("1");
});

test("try_compile builds a whole project", () => {
  const attempt = (variable: string, value: string) =>
    `try_compile(${variable} PROJECT inner SOURCE_DIR \${CMAKE_SOURCE_DIR}/inner CMAKE_FLAGS -DVALUE=${value})\n`;
  const sourceRoot = temporaryFolder({
    "CMakeLists.txt": START + attempt("GOOD", "0") + attempt("BAD", "teapot"),
    "inner/CMakeLists.txt": `${START}add_executable(inner main.c)\nadd_compile_definitions(VALUE=\${VALUE})`,
    "inner/main.c": "int main(void) { return VALUE; }",
  });
  const workspace = withTestProjects(new Workspace({ sourceRoot }));
  const { cache } = workspace.evaluate(new Diagnostics()).model;
  workspace.dispose();
  expect([cache.get("GOOD")?.value, cache.get("BAD")?.value]).toEqual(["TRUE", "FALSE"]);
});
