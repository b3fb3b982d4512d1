import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { format, type Options } from "prettier";
import { describe, expect, test } from "vitest";
import plugin from "../../../src/prettier-plugin.js";
import { REFERENCE_CMAKE } from "../../harness/reference-cmake.js";
import { syntaxOf } from "./syntax-of.js";

const formatted = (text: string, options: Options = {}) =>
  format(text, { filepath: "CMakeLists.txt", plugins: [plugin], ...options });
const lines = (...rows: string[]) => rows.join("\n") + "\n";

async function expectFaithful(text: string, options: Options = {}) {
  const once = await formatted(text, options);
  expect(syntaxOf(once)).toEqual(syntaxOf(text));
  expect(await formatted(once, options)).toBe(once);
}

describe("layout", () => {
  test.each([
    ["spacing", 'set (A   b\n"c" )  # why\n\n\n\nunset( A )', lines('set(A b "c") # why', "", "unset(A)")],
    [
      "blocks",
      "if(A)\n\nforeach(x a b)\n# inner\nmessage(x)\nendforeach()\n\nelse()\nreturn()\nendif()",
      lines(
        "if(A)",
        "  foreach(x a b)",
        "    # inner",
        "    message(x)",
        "  endforeach()",
        "else()",
        "  return()",
        "endif()",
      ),
    ],
    ["a list begun on a new line", "set(FILES\n a.c b.c)", lines("set(FILES", "  a.c", "  b.c", ")")],
    [
      "scopes",
      "target_link_libraries(application PUBLIC first PRIVATE the_second_library the_third_library fourth)",
      lines(
        "target_link_libraries(application",
        "  PUBLIC first",
        "  PRIVATE",
        "    the_second_library",
        "    the_third_library",
        "    fourth",
        ")",
      ),
    ],
    [
      "properties",
      "set_target_properties(shapes PROPERTIES VERSION 1.2.3 SOVERSION 1 OUTPUT_NAME s)",
      lines(
        "set_target_properties(shapes",
        "  PROPERTIES",
        "    VERSION 1.2.3",
        "    SOVERSION 1",
        "    OUTPUT_NAME s",
        ")",
      ),
    ],
    [
      "conditions",
      "if(NOT(FIRST_CONDITION OR SECOND) AND THIRD_CONDITION STREQUAL x)\nendif()",
      lines("if(", "  NOT (FIRST_CONDITION OR SECOND)", "  AND THIRD_CONDITION STREQUAL x", ")", "endif()"),
    ],
    [
      "a command of the project's own",
      "my_library(NAME a\n     SRCS\n        a.c b.c\n     PUBLIC)",
      lines("my_library(NAME a", "  SRCS", "    a.c b.c", "  PUBLIC", ")"),
    ],
    [
      "what is read as one",
      "set_property(TARGET a APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Debug>:-O0 -g>)",
      lines("set_property(", "  TARGET a", "  APPEND PROPERTY COMPILE_OPTIONS", "    $<$<CONFIG:Debug>:-O0 -g>", ")"),
    ],
    ["text of several lines", 'file(WRITE  x "a  \n  b")', 'file(WRITE x "a  \n  b")\n'],
    [
      "an ignored command",
      "# prettier-ignore\nset(M 1  0)\nset(N 1  0)",
      lines("# prettier-ignore", "set(M 1  0)", "set(N 1 0)"),
    ],
    ["a template", "@PACKAGE_INIT@\nset( A )", lines("@PACKAGE_INIT@", "set(A)")],
    ["nothing", "\n\n", ""],
  ])("%s", async (_, text, expected) => {
    expect(await formatted(text, { printWidth: 50 })).toBe(expected);
  });

  test("follows the user's settings", async () => {
    const options: Options = { printWidth: 12, useTabs: true, endOfLine: "crlf" };
    expect(await formatted("if(A)\nset(NAME one two)\nendif()", options)).toBe(
      "if(A)\r\n\tset(NAME\r\n\t\tone\r\n\t\ttwo\r\n\t)\r\nendif()\r\n",
    );
    expect(await formatted("if(A)\nb()\nendif()", { tabWidth: 4 })).toBe(lines("if(A)", "    b()", "endif()"));
  });

  test("measures characters, not bytes", async () => {
    expect(await formatted("set(A  ééé ééé) # 😀", { printWidth: 14 })).toBe("set(A ééé ééé) # 😀\n");
  });

  test("names the place of a syntax error", async () => {
    await expect(formatted('a()\nset(é "b)')).rejects.toThrow("this quote is never closed (2:7)");
  });
});

describe("keeps the syntax tree and the comments, and is idempotent", () => {
  test("on a sample of CMake's own modules", async () => {
    const share = join(dirname(REFERENCE_CMAKE), "../share");
    const modules = join(
      share,
      readdirSync(share).find((name) => name.startsWith("cmake-"))!,
      "Modules",
    );
    const names = readdirSync(modules).filter((name, at) => name.endsWith(".cmake") && at % 8 === 0);
    expect(names.length).toBeGreaterThan(30);
    for (const name of names) await expectFaithful(readFileSync(join(modules, name), "utf8"));
  }, 60_000);

  const word = fc.constantFrom(
    ...[
      "a",
      "long_file_name.c",
      "${X}",
      "é😀",
      '"q r"',
      '"two\n lines "',
      "[=[ b\n]=]",
      '-Da="b c"',
      "$(V)",
      "x\\ ",
      "$",
    ],
    ...[
      "COMMAND",
      "PUBLIC",
      "PROPERTIES",
      "OUTPUT",
      "AND",
      "OR",
      "CACHE",
      "ARCHIVE",
      "DESTINATION",
      "VERBATIM",
      "APPEND",
    ],
    ...["-o", "$<a:b", "c>", "PROPERTY", "dir/file", "STATUS"],
    ...["# note\n", "#[[ b ]]", "#[[ two\nlines ]]"],
  );
  const gap = fc.constantFrom(" ", " ", " ", "\n", "\n    ", "\n\n\t");
  const { items } = fc.letrec<{ items: string }>((tie) => ({
    items: fc
      .array(
        fc.tuple(
          gap,
          fc.oneof(
            { maxDepth: 2 },
            { arbitrary: word, weight: 12 },
            { arbitrary: tie("items").map((inner) => `(${inner} )`), weight: 1 },
          ),
        ),
      )
      .map((pairs) => pairs.flat().join("")),
  }));
  const name = fc.constantFrom(
    ...["set", "if", "else", "endif", "foreach", "install", "list", "add_custom_command", "target_sources", "mine"],
    ...["set_target_properties", "set_property", "message"],
  );
  const after = fc.constantFrom("\n", "\n\n\n", " # after\n", "\n# alone\n");
  const listfile = fc
    .array(fc.tuple(name, items, gap, after), { maxLength: 3 })
    .map((calls) => calls.map(([name, items, gap, after]) => `${name}(${items}${gap})${after}`).join(""));

  test("on random listfiles", async () => {
    const property = fc.asyncProperty(listfile, fc.integer({ min: 10, max: 100 }), (text, printWidth) =>
      expectFaithful(text, { printWidth }),
    );
    await fc.assert(property, { seed: 4, numRuns: 1000 });
  }, 60_000);
});
