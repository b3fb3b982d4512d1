// The comparisons that need both sides built: products, a second make, tests and the installed tree.
import type { Bytes } from "../support/bytes.js";
import { unique } from "../support/collections.js";
import { fail } from "../support/diagnostics.js";
import type { FileStatus, ProcessResult } from "../support/host.js";
import { readCMakeInvocations } from "./cmake-invocations.js";
import { changedNames, compareProducts, listBuilt, listSources } from "./compare-files.js";
import { type Check, type Difference, differenceIn } from "./difference.js";
import { factsOfBoth, isBinary, listFiles, runPathOf } from "./files.js";
import type { Makefile } from "./makefile.js";
import type { CMakeProgram } from "./reference.js";
import { lastWords, type Side } from "./side.js";

export interface Contest {
  readonly program: CMakeProgram;
  /** For configuring with it. */
  readonly args: readonly Bytes[];
  readonly cmake: Side;
  readonly makefile: Makefile;
  readonly jobs: number;
  readonly progress: (activity: string) => void;
}

const CTEST_VERDICT = /^ *\d+\/\d+ +Test +#\d+: (.*?) \.+ *(?:\*\*\*)?(.*?) +[\d.]+ sec$/gm;
const MAKE_VERDICT = /^(PASS|FAIL|SKIP) (.*)$/gm;
/** Seconds, for a test that sets no limit of its own. */
const TEST_TIMEOUT = "600";

export function compareBuilds(contest: Contest): Check[] {
  const { cmake, makefile, progress } = contest;
  const make = makefile.side;
  const configured = listBuilt(cmake);
  const sources = [listSources(cmake), listSources(make)] as const;
  progress("building with CMake");
  buildReference(contest);
  progress("building with the Makefile");
  const built = makefile.make();
  if (built.status !== 0) return [{ name: "products", compared: 0, differences: [failure("make", built)] }];
  const written = [...changedNames(sources[0], listSources(cmake)), ...changedNames(sources[1], listSources(make))];
  const products = compareProducts(cmake, make, configured, unique(written));
  progress("building again");
  const redone = touchedBy(make, () => makefile.make());
  // A project may mean a command to run every time. What that writes is rightly made again, and has no fixed content.
  const isSettled = redone.length === 0 && products.differences.length === 0;
  const restless = new Set(isSettled ? [] : touchedBy(cmake, () => cmakeBuild(contest)));
  const differences = products.differences.filter(({ subject, make }) => !make || !restless.has(subject));
  return [
    { ...products, differences },
    judgeSecondMake(redone, restless),
    compareTests(contest),
    compareInstalls(contest),
  ];
}

export function failure(command: Bytes, result: ProcessResult): Difference {
  return { subject: command, problem: "fails, though CMake succeeds", make: lastWords(result) };
}

function cmakeBuild({ program, cmake }: Contest, ...args: Bytes[]): ProcessResult {
  return cmake.run([program.path, "--build", cmake.build, ...args], cmake.source);
}

function buildReference(contest: Contest): void {
  // Many projects build with CMake's Makefiles only one step at a time.
  if (cmakeBuild(contest, "--", `-j${contest.jobs}`).status === 0) return;
  const serial = cmakeBuild(contest);
  if (serial.status === 0) return;
  fail("reference-failed", "the project does not build with CMake, so there is nothing to compare with", {
    notes: [lastWords(serial).map(contest.cmake.neutral).join("\n")],
    help: "--quick compares the commands without building",
  });
}

function judgeSecondMake(redone: readonly Bytes[], restless: ReadonlySet<Bytes>): Check {
  // Objects lie in other places on each side, so whatever CMake makes again excuses them.
  const isNeedless = (name: Bytes): boolean =>
    name.startsWith("<build>/.") ? restless.size === 0 : !restless.has(name);
  const differences = redone
    .filter(isNeedless)
    .map((subject) => ({ subject, problem: "is made again by a second make" }));
  return { name: "second-make", compared: 1, differences };
}

function touchedBy(side: Side, build: () => unknown): Bytes[] {
  const isState = (name: Bytes): boolean => /^\.(?!obj\/)|CMakeFiles\/$/.test(name);
  const [built, sources] = [listFiles(side.host, side.build, isState), listSources(side)];
  build();
  return [
    ...changedNames(built, listFiles(side.host, side.build, isState)).map((name) => `<build>/${name}`),
    ...changedNames(sources, listSources(side)).map((name) => `<source>/${name}`),
  ];
}

/** `make test` builds the programs that its tests need, and ctest does not. */
function buildWhatTestingBuilt(contest: Contest): void {
  const { host, build } = contest.makefile.side;
  const targets = [...readCMakeInvocations(contest.cmake).outsideAll].flatMap(([output, target]) =>
    host.status(output.replace("<build>", () => build)) ? target : [],
  );
  if (targets.length > 0) cmakeBuild(contest, "--", "-k", ...targets);
}

function compareTests(contest: Contest): Check {
  const { program, cmake, makefile, progress } = contest;
  const nothing: Check = { name: "tests", compared: 0, differences: [] };
  if (!cmake.host.status(`${cmake.build}/CTestTestfile.cmake`)) return nothing;
  // Without tests, `make test` may be a target of the project's, which can do anything.
  const listed = cmake.run([program.ctest, "-N"], cmake.build);
  if (/^Total Tests: 0$/m.test(listed.stdout)) return nothing;
  progress("running the tests");
  const tested = makefile.make("-j1", "test");
  buildWhatTestingBuilt(contest);
  // Tests that share files without saying so pass only one at a time, and ctest runs them so unless asked.
  const ctest = cmake.run([program.ctest, "--timeout", TEST_TIMEOUT, "--max-width", "1000"], cmake.build);
  const expected = [...ctest.stdout.matchAll(CTEST_VERDICT)].map(([, name = "", words = ""]) => ({
    name,
    verdict: words === "Passed" ? "PASS" : /Skipped|Disabled/.test(words) ? "SKIP" : "FAIL",
  }));
  if (expected.length === 0) return nothing;
  // The record cannot be confused with a test's own output; a Makefile written by hand has only what it prints.
  const record = cmake.host.readFile(`${makefile.side.build}/.test/.verdicts`) ?? tested.stdout;
  const verdicts = new Map([...record.matchAll(MAKE_VERDICT)].map(([, verdict, name]) => [name, verdict]));
  const differences = expected.flatMap(({ name, verdict }) =>
    differenceIn({ subject: `test ${name}` }, "results", [verdict], [verdicts.get(name) ?? "not run"]),
  );
  const outcome = ({ status }: ProcessResult): Bytes[] => [status === 0 ? "success" : "failure"];
  if (differences.length === 0) {
    differences.push(...differenceIn({ subject: "make test" }, "results", outcome(ctest), outcome(tested)));
  }
  return { name: "tests", compared: expected.length, differences };
}

function compareInstalls({ program, cmake, makefile, progress }: Contest): Check {
  progress("installing");
  const make = makefile.side;
  const reference = cmake.run([program.path, "-P", "cmake_install.cmake"], cmake.build, { DESTDIR: cmake.stage });
  const expected = listInstalled(cmake);
  const installed = makefile.make("install", `DESTDIR=${make.stage}`);
  if (reference.status !== 0) {
    const problem = "succeeds, though CMake fails";
    const differences =
      installed.status === 0 ? [{ subject: "make install", problem, cmake: lastWords(reference) }] : [];
    return { name: "install", compared: 0, differences };
  }
  if (installed.status !== 0 && expected.size > 0) {
    return { name: "install", compared: 0, differences: [failure("make install", installed)] };
  }
  const actual = listInstalled(make);
  const subjects = unique([...expected.keys(), ...actual.keys()]);
  const differences = subjects.flatMap((subject) => {
    const [inCMake, inMake] = [expected.get(subject), actual.get(subject)];
    if (inCMake && inMake) return compareInstalled({ subject }, inCMake, inMake);
    return { subject, problem: `is installed only by ${inCMake ? "CMake" : "the Makefile"}` };
  });
  return { name: "install", compared: subjects.length, differences };
}

interface Installed extends FileStatus {
  readonly side: Side;
  readonly path: Bytes;
}

/** By the path without DESTDIR, which may lead into the project. */
function listInstalled(side: Side): Map<Bytes, Installed> {
  const files = [...listFiles(side.host, side.stage)];
  return new Map(
    files.map(([name, status]) => [side.neutral(`/${name}`), { ...status, side, path: `${side.stage}/${name}` }]),
  );
}

function compareInstalled(about: { subject: Bytes }, inCMake: Installed, inMake: Installed): Difference[] {
  const [{ side: cmake, path: cmakePath }, { side: make, path: makePath }] = [inCMake, inMake];
  const contents = differenceIn(about, "contents", ...factsOfBoth(cmake, cmakePath, make, makePath));
  if (inCMake.kind !== "file" || inMake.kind !== "file") return contents;
  const isProgram = isBinary(cmakePath);
  // Debian's CMake installs shared libraries without the executable bits, and others with them.
  const mode = (bits: number): Bytes[] => [(isProgram && /\.so\b/.test(cmakePath) ? bits & ~0o111 : bits).toString(8)];
  return [
    ...contents,
    ...differenceIn(about, "permissions", mode(inCMake.mode), mode(inMake.mode)),
    ...(isProgram ? differenceIn(about, "run paths", runPathOf(cmake, cmakePath), runPathOf(make, makePath)) : []),
  ];
}
