import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { evaluateGenex } from "../../../src/resolve/genex/evaluate.js";
import { withPostfixesFilled } from "../../../src/resolve/targets/index.js";
import { evaluate } from "../../harness/evaluate.js";
import { REFERENCE_CMAKE } from "../../harness/reference-cmake.js";

const PROJECT = `cmake_minimum_required(VERSION 4.3)
project(p C)
set(CMAKE_DEBUG_POSTFIX _d)
add_library(base SHARED a.c)
set_target_properties(base PROPERTIES VERSION 1.2.3 SOVERSION 1 LATER "$<TARGET_PROPERTY:NAME>-$<CONFIG>")
target_compile_definitions(base PUBLIC FROM_BASE "FOR_$<TARGET_PROPERTY:NAME>")
target_sources(base PUBLIC FILE_SET HEADERS FILES a.h)
add_library(p::base ALIAS base)
add_executable(app a.c)
target_link_libraries(app PRIVATE base)
set_target_properties(app PROPERTIES OUTPUT_NAME prog LOOP "$<GENEX_EVAL:$<TARGET_PROPERTY:LOOP>>")
set_source_files_properties(a.c PROPERTIES COLOUR red)
add_library(headers INTERFACE)
`;

const VALID = String.raw`
$<0:$<BAD>> $<1:a,b> $<IF:1,a,$<BAD>> $<IF:0,a,b> $<AND:1,0,$<BAD>> $<OR:0,0> $<NOT:0> $<1:a $<1:$>
$<BOOL:> $<BOOL:no> $<BOOL:x-NOTFOUND> $<BOOL:notfound> $<BOOL:00> $<EQUAL:0x10,16> $<EQUAL:-010,-0b1000> $<EQUAL:1,2>
$<STREQUAL:,> $<STRLESS:B,a> $<STRGREATER_EQUAL:a,a> $<VERSION_LESS:1.9,1.10> $<VERSION_EQUAL:1.0,1> $<ANGLE-R>$<COMMA>$<QUOTE>
$<BUILD_INTERFACE:a,b> $<INSTALL_INTERFACE:a> $<LOWER_CASE:A,B> $<MAKE_C_IDENTIFIER:1a-b> $<SHELL_PATH:/a;/b>
$<IN_LIST:,a;;b> $<IN_LIST:,> $<IN_LIST:c,a;b> $<JOIN:a;;b,x,y> $<REMOVE_DUPLICATES:a;;a;;b> $<FILTER:a;;b,EXCLUDE,a>
$<LIST:LENGTH,a;;b> $<LIST:GET,a;b;c,-1,0;1> $<LIST:SUBLIST,a;b;c,1,9> $<LIST:FIND,a;b,c> $<LIST:JOIN,a;;b,+>
$<LIST:APPEND,,a,b> $<LIST:PREPEND,c,a,b> $<LIST:INSERT,a;b,-1,x,y> $<LIST:POP_BACK,a;b> $<LIST:POP_FRONT,>
$<LIST:REMOVE_ITEM,a;b;c;a,a;b> $<LIST:REMOVE_AT,a;b;c,0,-1> $<LIST:REVERSE,a;b> $<LIST:FILTER,ab;b,INCLUDE,^a>
$<LIST:SORT,a10;A9;a2,COMPARE:NATURAL,CASE:INSENSITIVE,ORDER:DESCENDING> $<LIST:TRANSFORM,a;b;c,TOUPPER,FOR,0,2,2>
$<LIST:TRANSFORM,aa;b,REPLACE,^a,x> $<LIST:TRANSFORM,a;b,PREPEND,-,REGEX,b> $<LIST:TRANSFORM,a;b,APPEND,!,AT,-1>
$<PATH_EQUAL:a//b,a/b> $<PATH:HAS_STEM,a/> $<PATH:GET_STEM,a.b.c;d.e> $<PATH:GET_EXTENSION,LAST_ONLY,a.b.c>
$<PATH:IS_PREFIX,NORMALIZE,/a/c/..,/a/b> $<PATH:APPEND,a;b,c,d> $<PATH:REPLACE_EXTENSION,a.b.c,o> $<PATH:NORMAL_PATH,a/../b/.>
$<PATH:RELATIVE_PATH,/a/b,/a/c> $<PATH:ABSOLUTE_PATH,NORMALIZE,../x,/a/b> $<PATH:CMAKE_PATH,a//b> $<PATH:GET_PARENT_PATH,/a/b>
$<STRING:SUBSTRING,hello,1,-1> $<STRING:FIND,abab,FROM:END,a> $<STRING:MATCH,a1b22,SEEK:ALL,[0-9]+> $<STRING:JOIN,-,a,b>
$<STRING:ASCII,65,66> $<STRING:REPLACE,REGEX,abc,(b),[\1]> $<STRING:REPLACE,a.b,.,$&> $<STRING:PREPEND,a,b,c> $<STRING:HEX,ab>
$<STRING:HASH,a,ALGORITHM:SHA1> $<STRING:QUOTE,REGEX,a.b> $<STRING:RANDOM,LENGTH:8,RANDOM_SEED:3>
$<STRING:UUID,NAMESPACE:6ba7b810-9dad-11d1-80b4-00c04fd430c8,TYPE:SHA1,NAME:a,CASE:UPPER>
$<CONFIG> $<CONFIG:Release,DEBUG> $<CONFIG:> $<PLATFORM_ID> $<PLATFORM_ID:Windows> $<C_COMPILER_ID> $<CXX_COMPILER_ID:GNU>
$<C_COMPILER_VERSION> $<C_COMPILER_VERSION:1> $<COMPILE_LANGUAGE> $<COMPILE_LANG_AND_ID:C,GNU,Clang> $<COMPILE_FEATURES:c_std_99>
$<TARGET_EXISTS:p::base> $<TARGET_NAME_IF_EXISTS:none> $<TARGET_NAME:none> $<TARGET_POLICY:CMP0022> $<TARGET_PROPERTY:TYPE>
$<TARGET_PROPERTY:p::base,ALIASED_TARGET> $<TARGET_PROPERTY:p::base,ALIAS_GLOBAL> $<TARGET_PROPERTY:COMPILE_DEFINITIONS>
$<TARGET_PROPERTY:base,LATER> $<GENEX_EVAL:$<TARGET_PROPERTY:base,LATER>> $<TARGET_GENEX_EVAL:base,$<TARGET_PROPERTY:base,LATER>>
$<TARGET_FILE:base> $<TARGET_FILE_NAME:app> $<TARGET_FILE_DIR:app> $<TARGET_LINKER_FILE_NAME:base> $<TARGET_SONAME_FILE:base>
$<TARGET_FILE_BASE_NAME:base> $<TARGET_FILE_BASE_NAME:base,POSTFIX:EXCLUDE> $<TARGET_FILE_PREFIX:base> $<TARGET_FILE_SUFFIX:base>
$<TARGET_IMPORT_FILE:base> $<TARGET_RUNTIME_DLLS:app> $<TARGET_LINKER_LIBRARY_FILE_NAME:base> $<FILE_SET_EXISTS:HEADERS,TARGET:base>
$<FILE_SET_PROPERTY:HEADERS,TARGET:base,UNSET> $<SOURCE_EXISTS:a.c> $<SOURCE_EXISTS:b.c> $<SOURCE_PROPERTY:a.c,COLOUR>
`
  .trim()
  .split(/\s+/);

function project(more = "") {
  const result = evaluate(
    { "CMakeLists.txt": PROJECT + more, "a.c": "", "a.h": "" },
    { definitions: [{ name: "CMAKE_BUILD_TYPE", value: "Debug" }] },
  );
  const { resolution, model } = result;
  const head = model.targets.get("app")!;
  const context = { resolution, directory: model.root, origin: head.origin, head };
  return { ...result, context };
}

test("every kind of expression has the value that CMake gives it", () => {
  const requests = VALID.map((text, at) => `file(GENERATE OUTPUT ${at}.txt CONTENT [=[${text}]=] TARGET app)\n`);
  const { folder, context, model } = project(requests.join(""));
  const build = `${folder}/build`;
  const run = spawnSync(REFERENCE_CMAKE, ["-S", folder, "-B", build, "-DCMAKE_BUILD_TYPE=Debug"], { encoding: "utf8" });
  expect(run.stderr).toBe("");
  const ours = (text: string) =>
    withPostfixesFilled(context.resolution, evaluateGenex(text, { ...context, language: "C" })).replace(
      model.root.binaryFolder,
      build,
    );
  expect(VALID.map((text) => [text, ours(text)])).toEqual(
    VALID.map((text, at) => [text, readFileSync(`${build}/${at}.txt`, "latin1")]),
  );
});

describe("a faulty expression is an error at its command", () => {
  test.for([
    ["$<NOPE>", 'there is no generator expression "NOPE"'],
    ["$<$<1:ON>:x>", 'a condition must be 0 or 1, but this one is "ON"; wrap it in $<BOOL:...>'],
    ["$<NOT:0,1>", "$<NOT> takes 1 argument, but got 2"],
    ["$<EQUAL:08,8>", '"08" is not an integer'],
    ["$<LIST:GET,a,1>", "index 1 is out of range for a list of 1"],
    ["$<PATH:NOPE,a>", '$<PATH> has no operation "NOPE"'],
    ["$<TARGET_FILE:none>", 'there is no target "none"'],
    ["$<TARGET_FILE:headers>", '"headers" is not an executable or a library with a file'],
    ["$<TARGET_SONAME_FILE:app>", "$<TARGET_SONAME_FILE> needs a target that is a shared library"],
    ["$<LINK_ONLY:a>", "$<LINK_ONLY> may only be used among link libraries"],
    ["$<GENEX_EVAL:$<TARGET_PROPERTY:LOOP>>", "$<GENEX_EVAL:$<TARGET_PROPERTY:LOOP>> refers to itself"],
  ])("%s", ([text, message]) => {
    const { context } = project();
    const problem = expect.objectContaining({ id: "bad-genex", message, origin: context.origin });
    expect(() => evaluateGenex(text!, context)).toThrow(expect.objectContaining({ problem }));
  });
});

test("the build type is read only by an expression that depends on it", () => {
  const { context, model } = project();
  const read: string[] = [];
  model.onRead = (name) => read.push(name);
  evaluateGenex("$<0:$<CONFIG>>$<PLATFORM_ID>", context);
  expect(read).not.toContain("CMAKE_BUILD_TYPE");
  evaluateGenex("$<CONFIG:Debug>", context);
  expect(read).toContain("CMAKE_BUILD_TYPE");
});
