// That the benchmark runs and reckons right. No time is compared.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { table } from "../../bench/tables.js";
import { inTurn } from "../../bench/timing.js";
import { temporaryFolder } from "../harness/folders.js";
import { REFERENCE_CMAKE } from "../harness/reference-cmake.js";

test("contenders take turns, and each gets its median time and its peak memory", () => {
  const clock = [9, 20, 1, 40, 3, 10, 5, 90];
  const next = () => ({ kibibytes: clock[0], milliseconds: clock.shift() });
  expect(inTurn(4, { ours: next, peer: next })).toEqual({
    ours: { milliseconds: 4, kibibytes: 9 },
    peer: { milliseconds: 30, kibibytes: 90 },
  });
});

test("a ratio is the peer's figure over ours, and the mean is geometric", () => {
  const project = (name: string, ours: number) => ({ name, results: { lines: { ours, support: 0, cmake: 800 } } });
  const rows = table("lines", "sample", [project("a", 400), project("b", 100)]).split("\n");
  expect(rows.flatMap((row: string) => /([\d.]+) \|$/.exec(row)?.[1] ?? [])).toEqual(["2.00", "8.00", "4.00"]);
});

test("every part gives a row, and a project that fails is named", () => {
  const broken = temporaryFolder({ "CMakeLists.txt": "no_such_command()\n" });
  const options = ["--no-corpus", "--synthetic", "2x1", "--runs", "1", "--full-runs", "1", "--cmake", REFERENCE_CMAKE];
  const { status, stdout } = spawnSync(process.execPath, ["bench/main.js", ...options, broken], { encoding: "utf8" });
  expect(stdout.match(/^\| 2 x 1 +\| +\d/gm)).toHaveLength(5);
  expect(stdout).toMatch(/^c2m-test-\w+ failed/m);
  expect(status).toBe(1);
});
