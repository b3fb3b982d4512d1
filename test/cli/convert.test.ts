import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { cli, snapshot } from "../harness/cli.js";
import { type Files, temporaryFolder, writeFiles } from "../harness/folders.js";

const START = "cmake_minimum_required(VERSION 3.20)\nproject(p NONE)\n";
const GREET = `${START}option(LOUD "Shout" OFF)\nadd_custom_target(greet ALL COMMAND echo hello \${LOUD})\n`;

const project = (text = GREET, files: Files = {}) => temporaryFolder({ "CMakeLists.txt": text, ...files });
const make = (cwd: string) => execFileSync("make", ["-s"], { cwd, encoding: "utf8" });

describe("converting", () => {
  test("writes a Makefile, and says what it did and what comes next", () => {
    const folder = project();
    const { status, stdout, stderr } = cli(folder, ["-D", "LOUD=OFF", "-DLOUD:BOOL=ON"]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(
      /^Wrote Makefile \(\d+ lines\)\.\n {2}Targets: +1 custom target \(greet\)\n {2}Frozen: +LOUD /,
    );
    expect(stdout).toMatch(/Next: +make -j; make help; cmake2make verify\n$/);
    expect(make(folder)).toContain("hello ON");
  });

  test("-o writes elsewhere, and leaves the source tree as it was", () => {
    const [folder, elsewhere] = [project(), temporaryFolder()];
    expect(cli(elsewhere, [`${folder}/CMakeLists.txt`, "-o", "out/", "--quiet"])).toMatchObject({
      status: 0,
      stdout: "",
    });
    expect(Object.keys(snapshot(folder))).toEqual(["CMakeLists.txt"]);
    expect(make(`${elsewhere}/out`)).toContain("hello OFF");
  });

  test("replaces only its own unedited Makefile without --force", () => {
    const folder = project(GREET, { Makefile: "mine:\n" });
    expect(cli(folder, [])).toMatchObject({ status: 1, stderr: expect.stringContaining("[would-overwrite]") });
    expect(cli(folder, ["--dry-run"])).toMatchObject({ status: 0, stdout: expect.stringContaining("\n-mine:\n") });
    expect(readFileSync(`${folder}/Makefile`, "utf8")).toBe("mine:\n");
    expect(cli(folder, ["--force"]).status).toBe(0);
    expect(cli(folder, ["-DLOUD=ON"]).status).toBe(0);
    appendFileSync(`${folder}/Makefile`, "extra:\n");
    expect(cli(folder, []).status).toBe(1);
  });

  test("removes the support files that it no longer needs, and no others", () => {
    const folder = project(`${GREET}configure_file(a.in a)\n`, {
      "a.in": "@LOUD@\n",
      "make-support/mine.sh": "mine\n",
    });
    cli(folder, []);
    expect(existsSync(`${folder}/make-support/configure.awk`)).toBe(true);
    writeFiles(folder, { "CMakeLists.txt": GREET });
    cli(folder, []);
    expect(Object.keys(snapshot(`${folder}/make-support`))).toEqual(["mine.sh"]);
  });

  test("--check fails only while the output is stale", () => {
    const folder = project();
    expect(cli(folder, ["--check"]).status).toBe(1);
    expect(existsSync(`${folder}/Makefile`)).toBe(false);
    cli(folder, []);
    make(folder);
    expect(cli(folder, ["--check"]).status).toBe(0);
    appendFileSync(`${folder}/CMakeLists.txt`, "add_custom_target(more)\n");
    expect(cli(folder, ["--check"]).status).toBe(1);
  });

  test("points out a mistyped -D, and options that were not given again", () => {
    const folder = project();
    expect(cli(folder, ["-DLUOD=ON"]).stderr).toContain('-DLUOD [unused-definition]\nhelp: did you mean "LOUD"?');
    expect(cli(folder, ["-DLOUD=ON", "-DZLIB_ROOT=/opt"]).stderr).toBe("");
    expect(cli(folder, ["--check"]).stderr).toContain("to keep them: cmake2make -DLOUD=ON -DZLIB_ROOT=/opt\n");
  });

  test("names the Makefile to verify when it is not the usual one", () => {
    expect(cli(project(), ["-o", "other.mk"]).stdout).toMatch(/cmake2make verify --makefile other.mk\n$/);
  });

  test("refuses a write above the source folder, unless the build reads from there", () => {
    const writing = `${GREET}file(WRITE \${CMAKE_SOURCE_DIR}/../note.txt "")\n`;
    const folder = temporaryFolder({
      "alone/CMakeLists.txt": writing,
      "cmake/CMakeLists.txt": `${writing}install(FILES ../data.txt DESTINATION share)\n`,
      "data.txt": "",
    });
    expect(cli(folder, ["alone"])).toMatchObject({ status: 1, stderr: expect.stringContaining("[write-outside]") });
    expect(cli(folder, ["cmake"]).status).toBe(0);
    expect(existsSync(`${folder}/note.txt`)).toBe(false);
  });

  test("warns when git would ignore the Makefile, or make would read another", () => {
    const folder = project(GREET, { ".gitignore": "*.o\nMakefile\n", GNUmakefile: "" });
    execFileSync("git", ["init", "-q"], { cwd: folder });
    const { stderr } = cli(folder, []);
    expect(stderr).toContain('git ignores Makefile, because of "Makefile" in .gitignore:2');
    expect(stderr).toContain("make reads GNUmakefile");
  });

  test("--no-exec runs nothing and says so; --strict makes that an error", () => {
    const mark = `${temporaryFolder()}/ran`;
    const folder = project(`${GREET}execute_process(COMMAND touch ${mark})\n`);
    const strict = cli(folder, ["--no-exec", "--strict"]);
    expect(strict).toMatchObject({ status: 1, stderr: expect.stringMatching(/error: .*\[not-executed\]/) });
    expect(existsSync(`${folder}/Makefile`)).toBe(false);
    expect(cli(folder, ["--no-exec"]).stdout).toMatch(/Unknown: +the results of 1 command /);
    expect(existsSync(mark)).toBe(false);
  });

  test("shows STATUS messages only with --verbose, and never on standard output", () => {
    const folder = project(`${GREET}message(STATUS "looking around")\n`);
    expect(cli(folder, ["--dry-run"]).stderr).not.toContain("looking around");
    const { stdout, stderr } = cli(folder, ["--dry-run", "--verbose"]);
    expect(stderr).toContain("-- looking around");
    expect(stdout).toMatch(/^diff --git a\/Makefile b\/Makefile\n/);
  });
});

describe("bad input", () => {
  test("an error has its place, an excerpt and the call stack, and nothing is written", () => {
    const folder = temporaryFolder({
      "größe/CMakeLists.txt": `${START}include(helper.cmake)\nhelp()\n`,
      "größe/helper.cmake": "function(help)\n\tfrobnicate_it(é)\nendfunction()\n",
    });
    const { status, stdout, stderr } = cli(folder, ["größe"]);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain(
      'größe/helper.cmake:2:2: error: unknown command "frobnicate_it" [unknown-command]\n' +
        "    2 | \tfrobnicate_it(é)\n" +
        "      | \t^~~~~~~~~~~~~\n" +
        "  from help() at größe/CMakeLists.txt:4:1\n",
    );
    expect(existsSync(`${folder}/größe/Makefile`)).toBe(false);
  });

  test("a folder without a project is an error of the project", () => {
    expect(cli(temporaryFolder(), [])).toMatchObject({ status: 1, stderr: expect.stringContaining("[no-project]") });
  });

  test.each([
    [["--dry-rum"], "Did you mean --dry-run?"],
    [["verfy", "."], 'did you mean "verify"?'],
    [["-DA=1", "inspect"], "put -D after the command"],
    [["-S", ".", "-Bbuild"], "-S is a flag of cmake"],
    [["-o", "-"], "-o takes a file or a folder"],
    [["nowhere"], "nowhere does not exist"],
    [["-DNAME"], "NAME=VALUE"],
    [["--to", "ninja"], "make, cmake"],
    [["--flat"], "--flat needs --to cmake"],
    [["--report", "x.pdf"], ".md, .json or .html"],
    [["--cmake-version", "new"], "not a version"],
    [["batch", ".", "--shard", "3/2"], "no shard 3 of 2"],
    [["inspect", "--why", "greet"], "a target and a flag"],
  ])("%j is wrong usage", (args, words) => {
    expect(cli(project(), args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
  });
});

test("--help has examples, and --version is the package's", () => {
  expect(cli(".", ["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
  expect(cli(".", ["--version"]).stdout).toBe(`${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
});

test("script prints the script's bytes, and exits as it says", () => {
  const text = 'string(ASCII 233 e)\nmessage(STATUS "${WHO}${e}")\ncmake_language(EXIT 7)\n';
  const { status, bytes } = cli(temporaryFolder({ "s.cmake": text }), ["script", "-DWHO=caf", "s.cmake"]);
  expect([status, bytes.toString("latin1")]).toEqual([7, "-- caf\xe9\n"]);
});
