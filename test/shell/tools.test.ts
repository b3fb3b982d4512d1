import { describe, expect, test } from "vitest";
import type { Word } from "../../src/ir/commands.js";
import { BUILD, CMAKE, SOURCE } from "../../src/ir/text.js";
import { splitShellWords } from "../../src/support/shell-words.js";
import { busyboxPath, hasBusybox, runBothWays, translate } from "./support.js";

const PREPARE = `mkdir -p d tree/sub; echo a >a; echo b >b; chmod 755 b; printf 'a\\r\\n' >crlf; echo h >tree/.h
ln -s ../../a tree/sub/link; ln -s d to-d; echo old >output; echo dash >./-x`;

/** `E` is cmake -E. A word in «» is for the shell to read. */
function line(text: string): Word[] {
  const words = splitShellWords(text.replaceAll("BUILD", BUILD).replaceAll("SOURCE", SOURCE));
  return words.flatMap((word): Word[] => {
    if (word === "E" || word === "CMAKE") return word === "E" ? [CMAKE, "-E"] : [CMAKE];
    return [word.startsWith("«") ? { shell: word.slice(1, -1) } : word];
  });
}

const PASSING = [
  "E copy b new/deep/name",
  "E copy a b d",
  "E copy a to-d",
  "E copy a BUILD/a",
  "E copy -x y",
  "E copy «tree/.h*» d",
  "E copy -t d a b",
  "E copy_if_different a BUILD/output",
  "E copy_if_different a d",
  "E copy_if_different b new/b",
  "E copy_if_different a b d",
  "E copy_if_newer a c",
  "E copy_directory tree d new",
  "E copy_directory_if_different tree d",
  "E create_symlink a to-d",
  "E create_hardlink a b",
  "E echo a '' 'b  c' '$x' «>» said",
  "E echo -n 'a\\nb' BUILD",
  "E echo «[ab]» 'c\\'",
  "E echo_append a b «&&» E echo",
  "E cat a b «|» E cat - «>>output»",
  "E make_directory x/y d",
  "E touch new a",
  "E touch_nocreate new",
  "E remove -f a missing",
  "E remove_directory tree to-d missing a",
  "E remove_directory tree",
  "E remove_directory a",
  "E rm -rf tree missing",
  "E rm -r tree",
  "E rm -- -x",
  "E rename a output",
  "E rename tree d",
  "E compare_files --ignore-eol a crlf",
  "E md5sum a b",
  "E sha256sum a",
  "E chdir d E copy ../a here «>» log",
  "E env A=1 --unset=INHERITED B=SOURCE sh -c 'echo $A $B ${INHERITED-none}'",
  "E env --modify INHERITED=path_list_prepend:BUILD --modify INHERITED=string_append:z sh -c 'echo $INHERITED'",
  "E env --modify N=cmake_list_append:x --modify N=cmake_list_append:y A=1 --modify A=reset: sh -c 'echo $N $A'",
  "E env A=1 E chdir d CMAKE -D B=2 -P SOURCE/s.cmake",
  "«A=1» CMAKE «-DB=$INHERITED» -P SOURCE/s.cmake",
  "E false «||» E copy a x/y «&&» E true",
  "E tar czf t.tgz BUILD/tree a «&&» E chdir d E tar xzf ../t.tgz «&&» rm t.tgz",
  "E sleep 0 0",
];

const FAILING = [
  "E copy missing x",
  "E copy a b x",
  "E copy_directory missing x",
  "E create_symlink a d",
  "E rm missing",
  "E rm -f d",
  "E rename a tree",
  "E compare_files a missing",
  "E md5sum missing a",
  "E chdir missing E true",
];

describe.each([
  ["sh", true],
  ["busybox", hasBusybox],
])("under %s", (shell, isThere) => {
  test.skipIf(!isThere).each([...PASSING, ...FAILING])("%s", (text) => {
    const files = { "s.cmake": 'message(STATUS "$ENV{A} ${B} ${CMAKE_BINARY_DIR}")' };
    const path = shell === "sh" ? undefined : busyboxPath();
    const { cmake, ours, diagnostics } = runBothWays(files, line(text), path, PREPARE);
    expect(diagnostics).toEqual([]);
    expect(cmake.outcome.passes, cmake.stderr).toBe(PASSING.includes(text));
    expect(ours.outcome, ours.stderr).toEqual(cmake.outcome);
  });
});

test.each([
  ["E copy SOURCE/a b", "cp -f SOURCE/a b"],
  ["E copy_if_different a output", "cmp -s a output «||» cp -f a output"],
  ["E echo a b «>» c", "echo 'a b' «>» c"],
  ["cmake -E make_directory a", "mkdir -p a"],
])("%s needs no helper", (text, expected) => {
  const translated = translate("/source", line(text));
  expect(translated.line).toEqual(line(expected));
  expect(translated.graph.supportFiles).toEqual([]);
});

test.each(["E capabilities", "E tar cf a.zip --format=zip a", "CMAKE --build /elsewhere", "tool CMAKE"])(
  "%s stays, with a warning",
  (text) => {
    const translated = translate("/source", line(text));
    expect(translated.line).toEqual(line(text));
    expect(translated.diagnostics).toMatchObject([{ id: "needs-cmake", severity: "warning" }]);
  },
);
