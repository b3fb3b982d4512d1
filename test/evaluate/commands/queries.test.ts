import { expect, test } from "vitest";
import { isQuery } from "../../../src/evaluate/commands/language/process/queries.js";

test.each([
  [true, "uname", "-m"],
  [true, "/usr/bin/cc", "-dumpmachine"],
  [true, "git", "-C", "/src", "describe", "--tags"],
  [true, "python3", "-c", "import sys, struct; sys.stdout.write(str(struct.calcsize('P')))"],
  [true, "python3", "-c", "from distutils import sysconfig; print(sysconfig.PREFIX)"],
  [false, "git", "commit", "-m", "log"],
  [false, "git", "diff", "--output=changes"],
  [false, "/src/tools/uname"],
  [false, "./generate", "--version"],
  [false, "python3", "generate.py"],
  [false, "python3", "-c", "import sys, settings; print(settings.NAME)"],
  [false, "python3", "-c", "from platform import os as o; o.remove('x')"],
  [false, "python3", "-c", "print(open('config.h').read())"],
])("a query (%s): %s %s %s", (expected, ...argv) => {
  expect(isQuery(argv, "/src")).toBe(expected);
});
