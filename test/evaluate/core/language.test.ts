import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../harness/evaluate.js";
import { cmakeCode as code, expectBothRefuse, expectSameOutput, script } from "../../harness/script.js";

test.each(
  Object.entries({
    "escapes and nested references": code`
      set(name inner)
      set(inner "a;b")
      set(ENV{SEEN} yes)
      set(a "%{%{name}} \$x \t \; \\ %ENV{SEEN} @name@" x\;y -Dq="1 2" [=[%{name}]=])
      show(a)`,
    "function scopes": code`
      function(f first)
        set(outer changed PARENT_SCOPE)
        unset(hidden)
        set(rest "%{ARGN}|%{ARGC}|%{ARGV1}|%{CMAKE_CURRENT_FUNCTION}")
        show(outer hidden rest)
      endfunction()
      set(outer 1)
      set(hidden 2)
      f(a "" "c;d")
      show(outer hidden rest)`,
    "macro parameters are text": code`
      macro(m x)
        set(a "%{x}" [[%{x}]] %{ARGN})
        if(x)
          set(a variable)
        endif()
      endmacro()
      set(v deep)
      m("\%{v}" 2 3)
      show(a x)`,
    "a redefined command stays reachable": code`
      function(list)
        _list(LENGTH ARGV n)
        show(n)
      endfunction()
      list(a b c)`,
    loops: code`
      set(l "a;;b")
      set(m 1)
      foreach(x IN LISTS l ITEMS c)
        if(x STREQUAL "b")
          continue()
        endif()
        show(x)
      endforeach()
      foreach(p IN ZIP_LISTS l m)
        show(p_0 p_1)
      endforeach()
      foreach(i RANGE 9 0 -4)
        while(TRUE)
          break()
        endwhile()
        show(i)
      endforeach()
      show(x i)`,
    "block and return propagate": code`
      function(f)
        block(PROPAGATE a)
          set(a 1)
          set(b 2)
          set(c 3)
          return(PROPAGATE b)
        endblock()
      endfunction()
      f()
      show(a b c)`,
    "cache and option": code`
      set(a normal)
      set(a cached CACHE STRING "")
      set(b "%CACHE{a}")
      option(o "" yes)
      cmake_policy(SET CMP0126 OLD)
      set(c normal)
      set(c cached CACHE STRING "")
      set(c again CACHE STRING "")
      set(CACHE{d} TYPE PATH VALUE 1 2)
      show(a b c d o)`,
    "cmake_language CALL and EVAL": code`
      set(command set)
      cmake_language(CALL %{command} a "" "x;y")
      cmake_language(EVAL CODE "set(b" [[%{a})]])
      show(a b)`,
    variable_watch: code`
      function(seen name access value file stack)
        show(access value stack)
      endfunction()
      variable_watch(v seen)
      set(v 1)
      set(copy %{v})
      remove(v 2)
      unset(v)`,
    "message modes": code`
      set(CMAKE_MESSAGE_INDENT "  " "> ")
      message(CHECK_START "looking\nhard")
      message(VERBOSE hidden)
      message(CHECK_PASS found)`,
  }),
)("%s", (_, text) => expectSameOutput(text));

test("random conditions have CMake's verdict", () => {
  const operand = fc.constantFrom(
    ..."1 0 yes no unset ten ON 2 1.0 0x10 1.2.3 1.02 1.2-3 x-NOTFOUND".split(" "),
    '"yes"',
    '""',
  );
  const operator = fc.constantFrom(..."EQUAL LESS STRLESS STREQUAL VERSION_GREATER VERSION_EQUAL IN_LIST".split(" "));
  const { condition } = fc.letrec<{ condition: string }>((tie) => ({
    condition: fc.oneof(
      { maxDepth: 3 },
      operand,
      fc.tuple(operand, operator, operand).map((words) => words.join(" ")),
      tie("condition").map((inner) => `NOT (${inner})`),
      fc.tuple(tie("condition"), fc.constantFrom("AND", "OR"), tie("condition")).map((words) => words.join(" ")),
    ),
  }));
  const cases = fc
    .sample(condition, { seed: 1, numRuns: 500 })
    .map((text) => `if(${text})\nmessage(STATUS [[${text} holds]])\nendif()\n`);
  expectSameOutput(`set(yes TRUE)\nset(no OFF)\nset(ten 10)\n${cases.join("")}`);
});

test.each([
  ["if(1 2)\nendif()", "this is not a condition"],
  ["while()\nendwhile()", "needs a condition"],
  ["break()", "no foreach() or while() around it"],
  ["foreach(i RANGE 1 5 -1)\nendforeach()", "never get from 1 to 5"],
  ['set(a "\\d")', "\\d is not an escape sequence"],
  ['set(a "${b c}")', "cannot hold the character ' '"],
  ["cmake_policy(POP)", "no matching PUSH"],
  ["cmake_minimum_required(VERSION 99.0)", "needs CMake 99.0"],
  ["function(f a)\nendfunction()\nf()", "takes at least 1 argument"],
  ["set(a b CACHE STRING)", "CACHE TYPE HELP"],
])("refuses %j", expectBothRefuse);

test("a project older than CMake 4 accepts keeps its old policies, unless a floor is given", () => {
  const project = code`
    cmake_minimum_required(VERSION 2.8)
    project(old NONE)
    set(name value)
    set(at "@name@ @unset@")
    if("name" STREQUAL "value")
      set(quoted dereferenced)
    endif()`;
  const old = evaluate(project);
  expect([old.variable("at"), old.variable("quoted")]).toEqual(["value @unset@", "dereferenced"]);
  const raised = evaluate(project, { definitions: [{ name: "CMAKE_POLICY_VERSION_MINIMUM", value: "3.5" }] });
  expect([raised.variable("at"), raised.variable("quoted")]).toEqual(["@name@ @unset@", undefined]);
});

test("CMAKE_POLICY_DEFAULT_CMPxxxx decides a policy that the version leaves unset", () => {
  const project = 'cmake_minimum_required(VERSION 3.10)\nproject(p NONE)\nset(O ON)\noption(O "" OFF)';
  expect(evaluate(project).variable("O")).toBe("OFF");
  expect(
    evaluate(project, { definitions: [{ name: "CMAKE_POLICY_DEFAULT_CMP0077", value: "NEW" }] }).variable("O"),
  ).toBe("ON");
});

test("a script without a version has CMake 4's policies, unless it names one that CMake 4 removed", () => {
  const text = "if(ON)\nmessage(STATUS constant)\nendif()\n";
  expect(script(text).stdout).toBe("-- constant\n");
  expect(script(`cmake_policy(GET CMP0012 state)\n${text}`).stdout).toBe("");
  expect(script(text, { cmakeVersion: "3.25.1" }).stdout).toBe("");
});

test("deferred calls run when their directory ends, with arguments expanded then", () => {
  const { printed } = evaluate({
    "CMakeLists.txt": code`
      cmake_minimum_required(VERSION 3.25)
      project(p NONE)
      cmake_language(DEFER ID dropped CALL message dropped)
      add_subdirectory(sub)
      cmake_language(DEFER CANCEL_CALL dropped)
      set(when late)
      message(end)`,
    "sub/CMakeLists.txt": code`
      set(when early)
      cmake_language(DEFER DIRECTORY .. CALL message "top %{when}")
      cmake_language(DEFER CALL message "sub %{when}")`,
  });
  expect(printed.stderr).toBe("sub early\nend\ntop late\n");
});

test("a script sees its arguments and sets its exit code", () => {
  const text = code`
    message(STATUS "%{A} %{CMAKE_ARGC} %{CMAKE_ARGV4}")
    cmake_language(EXIT 7)
    message(STATUS unreached)`;
  const { stdout, exitCode } = script(text, { definitions: [{ name: "A", value: "1" }], args: ["last"] });
  expect([stdout, exitCode]).toEqual(["-- 1 5 last\n", 7]);
});

test.each([
  ["mesage(a)", "4.3.1", 'did you mean "message"?'],
  ["check_include_file(a.h A)", "4.3.1", "include(CheckIncludeFile) defines it"],
  ["string(REPLCE a b c d)", "4.3.1", 'did you mean "REPLACE"?'],
  ["cmake_path(SET a b)", "3.16.0", "--cmake-version 3.20"],
  ["string(JSON a TYPE 1)", "3.16.0", "--cmake-version 3.19"],
  ["list(LENGTH “a b” n)", "4.3.1", "straight quotes"],
])("%s under CMake %s gets a way forward", (text, cmakeVersion, help) => {
  expect(script(text, { cmakeVersion }).error?.help).toContain(help);
});

test("a malformed group is false, and is forgiven when another group follows", () => {
  const conditions = [
    "(STREQUAL a) OR (1)",
    "NOT (a b) AND (1)",
    "((a b) OR 1) AND (1)",
    "(1 1) AND (1)",
    "(a b) OR ()",
  ];
  expectSameOutput(
    conditions.map((one) => `if(${one})\nmessage(STATUS yes)\nelse()\nmessage(STATUS no)\nendif()\n`).join(""),
  );
  expectBothRefuse("if((1) OR (STREQUAL a))\nendif()", "not a condition");
  expectBothRefuse("if((a b) OR 1)\nendif()", "not a condition");
});
