// The Makefiles in corpus/expected are what converting gives. `vitest -u` refreshes them.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { convert, type ConvertOptions } from "../../src/index.js";
import { copyOf } from "../harness/corpus.js";

/** As in CMake, shared libraries are installed executable, except on Debian. */
const SAME_ON_EVERY_LINUX = { CMAKE_INSTALL_SO_NO_EXE: "0" };

// None of these records an answer of the compiler or a path that it found, which would differ between machines.
const SHOWN: [string, ConvertOptions][] = [
  ["basics/greeter", {}],
  ["basics/same-source-twice", {}],
  ["configuration/build-types", {}],
  ["configuration/options", { keepOptions: "all", definitions: SAME_ON_EVERY_LINUX }],
  ["generated-code/header-across-directories", {}],
  ["generated-code/many-outputs", {}],
  ["libraries/shared-versions", { definitions: SAME_ON_EVERY_LINUX }],
];

const READ_BY_CONVERTING = ["CC", "CXX", "CFLAGS", "CXXFLAGS", "LDFLAGS", "CMAKE_BUILD_TYPE", "CMAKE_INSTALL_PREFIX"];

beforeEach(() => READ_BY_CONVERTING.forEach((name) => vi.stubEnv(name, undefined)));
afterEach(() => vi.unstubAllEnvs());

test.skipIf(process.platform !== "linux").for(SHOWN)("%s", async ([project, options]) => {
  const source = copyOf(project);
  expect((await convert({ ...options, source })).ok).toBe(true);
  const makefile = readFileSync(join(source, "Makefile"), "utf8");
  await expect(makefile).toMatchFileSnapshot(`../../corpus/expected/${basename(project)}.mk`);
});
