// The commands that compute values, each held against real CMake.
import fc from "fast-check";
import { test } from "vitest";
import { cmakeCode as code, expectBothRefuse, expectSameOutput } from "../../../harness/script.js";

test.each(
  Object.entries({
    "list reading": code`
      set(l "a;;b[;]c;d\;e")
      list(LENGTH l length)
      list(GET l -1 2 got)
      list(FIND l "" found)
      list(SUBLIST l 1 9 part)
      list(JOIN l + joined)
      list(GET nothing 0 missing)
      show(length got found part joined missing)`,
    "list changing": code`
      list(APPEND l b10 "" a b9 a)
      list(PREPEND l b09)
      list(INSERT l -1 B1)
      list(REMOVE_DUPLICATES l)
      list(SORT l COMPARE NATURAL CASE INSENSITIVE ORDER DESCENDING)
      show(l)
      list(REMOVE_AT l 0 -1)
      list(POP_BACK l last)
      list(TRANSFORM l REPLACE "([0-9])" "<\\1>" FOR 0 2 2)
      list(FILTER l EXCLUDE REGEX "^B")
      list(REVERSE nothing)
      show(l last nothing)`,
    "strings are bytes": code`
      string(LENGTH "é" length)
      string(TOUPPER "é a" upper)
      string(STRIP " à " stripped)
      string(SUBSTRING "aéb" 1 1 half)
      string(HEX "%{half}" hex)
      string(MAKE_C_IDENTIFIER "1é" name)
      string(SHA3_256 hash "é")
      show(length upper stripped hex name hash)`,
    "string generation": code`
      set(ENV{SOURCE_DATE_EPOCH} 1104537600)
      string(TIMESTAMP time "%Y-%m-%d %a %b %j %U %V %I %s %q" UTC)
      string(UUID id NAMESPACE 6ba7b810-9dad-11d1-80b4-00c04fd430c8 NAME n TYPE SHA1 UPPER)
      string(RANDOM RANDOM_SEED 42 LENGTH 12 random)
      string(GENEX_STRIP "a;$<1:$<2>>;b$<" bare)
      show(time id random bare)`,
    "repeated searches": code`
      string(REGEX REPLACE "^a" "" old aaab)
      cmake_policy(SET CMP0186 NEW)
      string(REGEX REPLACE "^a" "" new aaab)
      string(REGEX MATCHALL "(|b)" empty abc)
      string(REGEX MATCH "a{2}\\d[\\]" plain "a{2}d\\")
      string(REGEX MATCH "((a)|(b))+" kept ab)
      show(old new empty plain CMAKE_MATCH_2 CMAKE_MATCH_3 CMAKE_MATCH_COUNT)`,
    JSON: code`
      set(j [=[{"b": [1, 0.1, 1e22, "é\n", {"c": true}], /* note */ "a": null,}]=])
      string(JSON all SET "%{j}" b 9 "[1, 2]")
      string(JSON flag GET "%{j}" b 4 c)
      string(JSON name MEMBER "%{j}" 0)
      string(JSON less REMOVE "%{j}" b)
      string(JSON none ERROR_VARIABLE why GET "%{j}" b 7)
      string(JSON same EQUAL 1 1.0)
      show(all flag name less none why same)`,
    math: code`
      math(EXPR a "9223372036854775807 + 1")
      math(EXPR b "-7 / 2 + -7 % 2 * 010 | 1 << 4 ^ ~0x0F")
      math(EXPR c -1 OUTPUT_FORMAT HEXADECIMAL)
      show(a b c)`,
    cmake_parse_arguments: code`
      function(f)
        cmake_parse_arguments(a "O;P" "S;T" M %{ARGN})
        cmake_parse_arguments(PARSE_ARGV 0 b "O;P" "S;T" M)
        show(a_O a_P a_S a_T a_M a_UNPARSED_ARGUMENTS a_KEYWORDS_MISSING_VALUES b_S b_M b_KEYWORDS_MISSING_VALUES)
      endfunction()
      f(stray S "" M "x;y" O more M z T)`,
    separate_arguments: code`
      separate_arguments(unix UNIX_COMMAND [[a\ b 'c\'d' "" e;f]])
      separate_arguments(windows WINDOWS_COMMAND [[a\b "c d\\" e\"f]])
      show(unix windows)`,
    "string(CONFIGURE)": code`
      set(on [[say "x"]])
      set(template "# cmakedefine on @on@\n#cmakedefine off 1\n#cmakedefine01 on\n\%{on} a@b \\n")
      string(CONFIGURE "%{template}" all ESCAPE_QUOTES)
      string(CONFIGURE "%{template}" at @ONLY)
      show(all at)`,
  }),
)("%s", (_, text) => expectSameOutput(text));

const textOf = (...pieces: string[]) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });

test("random paths come apart as in CMake", () => {
  const path = textOf("a", "b.c", ".d", "/", "/", "..", ".", "x.tar.gz");
  const forms = fc.constantFrom(
    ...["STEM", "EXTENSION", "EXTENSION LAST_ONLY", "PARENT_PATH"].map((part) => `cmake_path(GET p ${part} p)`),
    ...["DIRECTORY", "NAME_WE", "LAST_EXT"].map((part) => `get_filename_component(p "\${p}" ${part})`),
    "cmake_path(NORMAL_PATH p)",
    'cmake_path(APPEND p "${q}")',
    'cmake_path(REPLACE_EXTENSION p "${q}")',
    'cmake_path(RELATIVE_PATH p BASE_DIRECTORY "${q}")',
    'cmake_path(IS_PREFIX p "${q}" p)',
    'file(RELATIVE_PATH p "/r/${p}" "/r/${q}")',
  );
  const cases = fc.sample(fc.tuple(path, path, forms), { seed: 2, numRuns: 600 });
  expectSameOutput(cases.map(([p, q, form]) => `set(p "${p}")\nset(q "${q}")\n${form}\nshow(p)\n`).join(""));
});

test("random regular expressions match as in CMake", () => {
  const atom = fc.constantFrom("a", "b", ".", "[^a]", "[]a]", "(a|b)", "(a(b)?)", "((a)|b+)");
  const piece = fc.tuple(atom, fc.constantFrom("", "*", "+", "?")).map((parts) => parts.join(""));
  const pattern = fc.array(fc.oneof(piece, piece, fc.constantFrom("^", "$", "|")), { minLength: 1, maxLength: 4 });
  const cases = fc.sample(fc.tuple(pattern, textOf("a", "b", "]")), { seed: 3, numRuns: 500 });
  const search = ([pieces, input]: [string[], string]) =>
    `string(REGEX MATCH "${pieces.join("")}" m "${input}")\nshow(m CMAKE_MATCH_1 CMAKE_MATCH_2 CMAKE_MATCH_3)\n` +
    `string(REGEX REPLACE "${pieces.join("")}" "<\\\\0>" r "${input}")\nshow(r)\n`;
  expectSameOutput(cases.map(search).join(""));
});

test.each([
  ["set(l a)\nlist(GET l 1 x)", "index 1 is out of range for a list of 1"],
  ["set(l a)\nlist(GET l 0x x)", '"0x" is not an index'],
  ["list(SORT l ORDER UP)", '"UP" is not one of ASCENDING, DESCENDING'],
  ["string(SUBSTRING abc 4 1 x)", "index 4 is outside 0 to 3"],
  ['string(REGEX MATCH "(a*)*" x a)', "could be empty"],
  ['string(REGEX MATCH "a+?" x a)', "one repeat follows another"],
  ['string(REGEX REPLACE a "\\\\q" x a)', "means nothing"],
  ['string(JSON x GET "{" a)', "line 1, column 2"],
  ['math(EXPR x "1 / 0")', "division by zero"],
  ['math(EXPR x "1 +")', "a number should follow"],
  ["cmake_path(GET nothing STEM x)", "is not set"],
])("refuses %j", expectBothRefuse);
