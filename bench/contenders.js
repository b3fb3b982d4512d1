// cmake2make and its peers, each with its own copy of a project.
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { run, runWithMemory } from "./timing.js";

const CLI = fileURLToPath(import.meta.resolve("../dist/cli.cjs"));

export function remove(path) {
  rmSync(path, { recursive: true, force: true });
}

function filesBelow(folder) {
  const entries = existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

function countLines(files) {
  return files.reduce((sum, file) => sum + readFileSync(file, "latin1").split("\n").length - 1, 0);
}

class Contender {
  constructor(project, home, options) {
    this.project = project;
    this.home = home;
    this.options = options;
    this.top = join(home, "project");
    this.source = join(this.top, project.subfolder);
    this.startOver();
  }

  /** Goes back to an untouched copy, as a build may also write among the sources. */
  startOver() {
    remove(this.home);
    mkdirSync(this.home);
    this.project.writeTo(this.top);
  }

  edit(file) {
    appendFileSync(join(this.top, file), "\n");
  }
}

export class Ours extends Contender {
  /** Converts with default options, without the folders of the cache that it `forgets`: as a rule, all. */
  generate({ forgets = [""] } = {}) {
    const cache = join(this.home, "cache");
    for (const part of forgets) remove(join(cache, part));
    remove(join(this.source, "Makefile"));
    return runWithMemory([process.execPath, CLI, "--force", ...this.project.defines], join(this.home, "memory"), {
      cwd: this.source,
      env: { CMAKE2MAKE_CACHE: cache },
    });
  }

  build() {
    return run(["make", `-j${this.options.jobs}`, "-f", "Makefile"], { cwd: this.source });
  }

  makefileLines() {
    return countLines([join(this.source, "Makefile")]);
  }

  supportLines() {
    return countLines(filesBelow(join(this.source, "make-support")));
  }
}

class CMake extends Contender {
  binary = join(this.home, "build");

  generate(...extra) {
    remove(this.binary);
    const command = [this.options.cmake, "-G", this.generator, "-S", this.source, "-B", this.binary];
    return runWithMemory([...command, ...this.project.defines, ...extra], join(this.home, "memory"));
  }

  build() {
    return run([this.builder, `-j${this.options.jobs}`], { cwd: this.binary });
  }
}

export class CMakeNinja extends CMake {
  generator = "Ninja";
  builder = "ninja";
}

export class CMakeMakefiles extends CMake {
  generator = "Unix Makefiles";
  builder = "make";

  makefileLines() {
    return countLines(filesBelow(this.binary).filter((file) => /^Makefile2?$|\.make$/.test(basename(file))));
  }

  /** The project's own sources that have been compiled. Needs a build with CMAKE_EXPORT_COMPILE_COMMANDS. */
  compiledSources() {
    const database = join(this.binary, "compile_commands.json");
    const entries = existsSync(database) ? JSON.parse(readFileSync(database, "utf8")) : [];
    const isCompiled = ({ directory, command }) => {
      const [, quoted, plain] = / -o (?:"(.+?)"|(\S+))/.exec(command) ?? [];
      return (quoted ?? plain) !== undefined && existsSync(resolve(directory, quoted ?? plain));
    };
    const sources = entries.filter(isCompiled).map(({ file }) => relative(this.top, file));
    return sources.filter((file) => !file.startsWith("../")).sort();
  }
}
