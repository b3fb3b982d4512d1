import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Recipe } from "../../src/ir/commands.js";
import { BUILD, CMAKE, showText, SOURCE } from "../../src/ir/text.js";
import { UNKNOWN } from "../../src/repair/paths.js";
import { readRecipe } from "../../src/repair/writes/read-recipe.js";

const lift = (text: string) =>
  text
    .replaceAll("<source>", SOURCE)
    .replaceAll("<build>", BUILD)
    .replace(/^cmake /, `${CMAKE} `);

/** What shell lines write when they run in the build folder, with these files in the source folder. */
function read(lines: string | string[], scripts: Record<string, string> = {}) {
  const recipe = { lines: [lines].flat().map((line) => [{ shell: lift(line) }]), workingDirectory: BUILD };
  const files = {
    read: (path: string) => scripts[path.replace(`${SOURCE}/`, "")],
    isFolder: (path: string) => path === SOURCE,
  };
  const effects = readRecipe(recipe as unknown as Recipe, files);
  return {
    written: [...effects.written].map((path) => showText(path).replaceAll(UNKNOWN, "?")),
    isComplete: effects.isComplete,
  };
}

describe("a command line", () => {
  test.each([
    ["echo a > x.h 2>&1 >>log </etc/in 2>/dev/null", ["<build>/x.h", "<build>/log"]],
    ["cd gen && echo > ../up/./x.h", ["<build>/up/x.h"]],
    ["(cd <source>; touch a); touch b", ["<source>/a", "<build>/b"]],
    ["echo | tee -a 'a b' \"c\"", ["<build>/a b", "<build>/c"]],
    ["echo > x.tmp; mv x.tmp <source>/x.h; touch y; rm -f y", ["<source>/x.h"]],
    ["cp in/a.h <source>; mkdir -p d; cp b c d", ["<source>/a.h", "<build>/d/b", "<build>/d/c"]],
    ["cmake -E copy_if_different a <source>/b", ["<source>/b"]],
    ["cmake -E chdir sub cmake -E touch a", ["<build>/sub/a"]],
    ["cmake -E env OUT=gen sh -c 'touch $OUT/$1' sh a", ["<build>/gen/a"]],
  ])("%s", (line, written) => {
    expect(read(line)).toEqual({ written, isComplete: true });
  });

  test("starts afresh in the working directory", () => {
    expect(read(["cd a && touch x", "touch y"]).written).toEqual(["<build>/a/x", "<build>/y"]);
  });

  test.each(["tool x", "sed -i s/a/b/ x", "awk '{ print > \"x\" }'", "sh missing.sh"])("%s may write more", (line) => {
    expect(read(line).isComplete).toBe(false);
  });
});

describe("a shell script", () => {
  test.each([
    ["a loop", 'for n in a b; do echo > "$n.h"; done', ["<build>/a.h", "<build>/b.h"]],
    ["its own folder", 'here=$(cd "$(dirname "$0")" && pwd)\n: > "$here/a"', ["<source>/a"]],
    ["arguments and defaults", 'out=${2:-gen}; shift 0; : > "$out/${1%.in}.c"', ["<build>/gen/one.c"]],
    ["a function", 'emit() {\n  cat > "$1" <<END\n> not.this\nEND\n}\nemit a', ["<build>/a"]],
    ["a test that is known", 'if [ -n "$2" ]; then cd "$2"; else cd x; fi; : > a', ["<build>/x/a"]],
    ["a test that is not", "if [ -d x ]; then cd x; fi; : > a", ["?/a"]],
    ["a guard", "test -d x || exit 1\ncd x || { echo no; exit 1; }\n: > a", ["<build>/x/a"]],
    ["a case", "case $1 in *.c) : > c ;; *.in | *.x) : > in ;; esac", ["<build>/in"]],
    [
      "a counter",
      "i=0; until [ $i -ge 9 ]; do : > $i; i=$((i + 1)); [ $i = 2 ] && break; done",
      ["<build>/0", "<build>/1"],
    ],
    [
      "options",
      "set -- -v -d x a\nwhile getopts d:v o; do case $o in d) dir=$OPTARG ;; esac; done\nshift $((OPTIND-1)); : > $dir/$1",
      ["<build>/x/a"],
    ],
    ["names that it reads", 'while read -r n; do : > "$n.h"; done < list', ["<build>/?.h"]],
    ["names from a file", 'for n in $(cat "${0%/*}/names"); do : > $n; done', ["<build>/p", "<build>/q"]],
    ["another script", '. "$(dirname $0)/other.sh"; : > $name', ["<build>/sourced"]],
    ["comments and quotes", "echo '> a' \"b > c\" # > d", []],
  ])("with %s", (_, text, written) => {
    const scripts = { "s.sh": text, names: "p\nq\n", "other.sh": "name=sourced" };
    expect(read("sh <source>/s.sh one.in", scripts).written).toEqual(written);
  });

  test("that calls itself for ever is not followed for ever", () => {
    expect(read("sh <source>/s.sh", { "s.sh": "f() { f; f; }; f" }).isComplete).toBe(false);
  });

  test("of any shape is read to its end, and what comes first is seen", () => {
    const token = fc.constantFrom(
      ..."if then elif else fi for in do done while case esac ;; ; ( ) { } $( ${ $(( ` ' \" \\ < > << | && a f() \n".split(
        " ",
      ),
    );
    const property = fc.property(fc.array(token, { maxLength: 30 }), (tokens) => {
      expect(read("sh <source>/s.sh", { "s.sh": `: > first\n${tokens.join(" ")}` }).written).toContain("<build>/first");
    });
    fc.assert(property, { seed: 4, numRuns: 2000 });
  });
});

describe("a CMake script", () => {
  test.each([
    ['file(WRITE "${DIR}/a.h" "")', ["<build>/gen/a.h"]],
    ["foreach(n a b)\nconfigure_file(in ${CMAKE_CURRENT_LIST_DIR}/${n})\nendforeach()", ["<source>/a", "<source>/b"]],
    ["function(f to)\nfile(TOUCH t)\nfile(RENAME t ${to})\nendfunction()\nf(a)", ["<build>/a"]],
    ["execute_process(COMMAND touch a OUTPUT_FILE b WORKING_DIRECTORY w)", ["<build>/w/a", "<build>/w/b"]],
    ["string(TOUPPER x DIR)\nfile(WRITE ${DIR}/a)", ["?/a"]],
  ])("%s", (text, written) => {
    expect(read("cmake -D DIR=gen -P <source>/s.cmake", { "s.cmake": text }).written).toEqual(written);
  });
});
