import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { convert } from "../../../src/jobs/convert.js";
import { temporaryFolder } from "../../harness/folders.js";
import { projectAround } from "../../harness/same-as-cmake.js";

const LISTING = `Running main() from gtest_main.cc
Plain.
  passes
  fails
  skips
  DISABLED_off
Typed/0.  # TypeParam = int
  works
Some/Valued.
  works/0  # GetParam() = 7
`;

/** Behaves as a GoogleTest program with those cases would. */
const PROGRAM = `#include <stdio.h>
#include <string.h>
int main(int argc, char **argv) {
  const char *last = argv[argc - 1];
  if (strstr(last, "list_tests")) fputs(${JSON.stringify(LISTING)}, stdout);
  if (strstr(last, "=Plain.skips")) puts("[  SKIPPED ] Plain.skips");
  return strstr(last, "=Plain.fails") != NULL;
}`;

test("make test runs and names each discovered case", async () => {
  const code =
    "include(GoogleTest)\nenable_testing()\nadd_executable(cases a.c)\ngtest_discover_tests(cases TEST_PREFIX p:)";
  const source = temporaryFolder(projectAround(code, { "a.c": PROGRAM }, "C"));
  await convert({ source });
  const verdicts = (...settings: string[]) =>
    spawnSync("make", ["test", ...settings], { cwd: source, encoding: "utf8" }).stdout.match(/^(PASS|FAIL|SKIP) \S+/gm);
  expect(verdicts()).toEqual([
    "PASS p:Plain.passes",
    "FAIL p:Plain.fails",
    "SKIP p:Plain.skips",
    "SKIP p:Plain.off",
    "PASS p:Typed.works<int>",
    "PASS p:Some/Valued.works/7",
  ]);
  expect(verdicts("TESTS=Typed")).toEqual(["PASS p:Typed.works<int>"]);
});
