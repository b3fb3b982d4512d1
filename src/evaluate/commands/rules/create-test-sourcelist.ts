import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { parseKeywords } from "../../../support/keywords.js";
import { extension } from "../../../support/paths.js";
import { badArguments, type Command, expectArguments } from "../../core/command.js";

const KEYWORDS = { EXTRA_INCLUDE: "value", FUNCTION: "value" } as const;

export const createTestSourcelist: Command = {
  name: "create_test_sourcelist",
  needsProject: true,
  keywords: KEYWORDS,
  run(call, cmake) {
    const [variable, driver, ...rest] = expectArguments(call, 3);
    const args = parseKeywords(KEYWORDS, rest);
    if (args.missingValues[0]) badArguments(call, `${args.missingValues[0]} needs a value`, args.missingValues[0]);
    if (extension(driver).length < 2) badArguments(call, "the driver's file name needs an extension", driver);
    const path = cmake.binaryPath(driver);
    const source = driverSource({
      tests: unique(args.rest.map((file) => file.slice(0, file.length - extension(file).length))),
      include: args.EXTRA_INCLUDE,
      argumentHook: args.FUNCTION,
      before: cmake.variables.text("CMAKE_TESTDRIVER_BEFORE_TESTMAIN"),
      after: cmake.variables.text("CMAKE_TESTDRIVER_AFTER_TESTMAIN"),
    });
    cmake.host.writeFile(path, source);
    cmake.model.writtenFiles.set(path, { kind: "written", origin: call.origin });
    cmake.variables.set(variable, [path, ...args.rest].join(";"));
  },
};

interface Driver {
  readonly tests: readonly Bytes[];
  readonly include?: Bytes;
  readonly argumentHook?: Bytes;
  readonly before: Bytes;
  readonly after: Bytes;
}

/** Both C and C++. Projects' own code refers to `ac`, `av` and `result`, so those names are fixed. */
function driverSource({ tests, include, argumentHook, before, after }: Driver): Bytes {
  const functionOf = (test: Bytes): Bytes => test.replace(/[ /:]/g, "_");
  return `/* Runs the test that the first argument names. "-R text" picks by part of a name, "-A" runs all, "-N" lists. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
${include === undefined ? "" : `#include "${include}"\n`}
${tests.map((test) => `int ${functionOf(test)}(int, char*[]);\n`).join("")}
static const struct driver_test {
  const char* name;
  int (*run)(int, char*[]);
} driver_tests[] = {
${tests.map((test) => `  { "${test}", ${functionOf(test)} },\n`).join("")}  { 0, 0 }
};

static int driver_matches(const char* name, const char* wanted, int anywhere)
{
  size_t at = 0;
  while (wanted[at] && tolower((unsigned char)name[at]) == tolower((unsigned char)wanted[at])) at++;
  if (!wanted[at] && (anywhere || !name[at])) return 1;
  return anywhere && *name && driver_matches(name + 1, wanted, 1);
}

static int driver_run_all(int ac, char* av[])
{
  int number, skipped;
  printf("TAP version 13\\n1..${tests.length}\\n");
  for (number = 1; number <= ${tests.length}; number++) {
    const struct driver_test* test = &driver_tests[number - 1];
    for (skipped = 2; skipped < ac && strcmp(av[skipped], test->name); skipped++) {}
    if (skipped < ac) printf("ok %d %s # SKIP\\n", number, test->name);
    else printf("%s %d %s\\n", test->run(ac, av) == -1 ? "not ok" : "ok", number, test->name);
  }
  return 0;
}

int main(int ac, char* av[])
{
  const struct driver_test* driver_chosen = driver_tests;
  int driver_by_part, result;
${argumentHook === undefined ? "" : `  ${argumentHook}(&ac, &av);\n`}
  if (ac > 1 && !strcmp(av[1], "-A")) return driver_run_all(ac, av);
  if (ac < 2 || !strcmp(av[1], "-N")) {
    for (; driver_chosen->name; driver_chosen++) puts(driver_chosen->name);
    return ac < 2 ? -1 : 0;
  }
  driver_by_part = ac > 2 && !strcmp(av[1], "-R");
  ac -= 1 + driver_by_part;
  av += 1 + driver_by_part;
  while (driver_chosen->name && !driver_matches(driver_chosen->name, av[0], driver_by_part)) driver_chosen++;
  if (!driver_chosen->name) {
    printf("There is no test named %s.\\n", av[0]);
    return -1;
  }
  {
    ${before}
    result = driver_chosen->run(ac, av);
    ${after}
  }
  return result;
}
`;
}
