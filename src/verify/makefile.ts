// The Makefile under test: running it, and reading what it would run.
import type { Bytes } from "../support/bytes.js";
import { groupBy, unique } from "../support/collections.js";
import type { ProcessResult } from "../support/host.js";
import { absolute, basename, dirname, isInside, relative } from "../support/paths.js";
import { splitShellWords } from "../support/shell-words.js";
import { listBuilt } from "./compare-files.js";
import {
  archiverAt,
  type CMakeInvocations,
  type Compile,
  InvocationReader,
  type Invocations,
  type Link,
  outputOf,
} from "./invocations.js";
import { expandResponseFiles, readShellCommands, type ShellCommand } from "./shell-commands.js";
import type { Side } from "./side.js";

export interface MakefileRun {
  readonly program: Bytes;
  readonly path: Bytes;
  readonly jobs: number;
  /** NAME=VALUE words for make's command line. */
  readonly settings: readonly Bytes[];
}

const MEASURE = /\$\(\(\$\(printf %s (.*?) \| wc -c\)\+(\d+)\)\)/g;

export class Makefile {
  readonly folder: Bytes;
  private readonly reader: InvocationReader;

  constructor(
    readonly side: Side,
    private readonly how: MakefileRun,
  ) {
    this.folder = dirname(how.path);
    this.reader = new InvocationReader(side);
  }

  with(settings: readonly Bytes[]): Makefile {
    return new Makefile(this.side, { ...this.how, settings: [...this.how.settings, ...settings] });
  }

  make(...args: Bytes[]): ProcessResult {
    return this.run([`-j${this.how.jobs}`, ...args]);
  }

  /** Makes the files that CMake has once it has configured, without building anything. Gives a run that failed. */
  configure(cmake: Side): ProcessResult | undefined {
    const made = this.make("-k", "configured");
    if (made.status === 0) return undefined;
    if (!/No rule to make target .configured'/.test(made.stderr)) return made;
    // A Makefile that was written by hand has no such goal, and is asked for each file.
    const build = relative(this.folder, this.side.build);
    const goals = [...listBuilt(cmake).keys()].filter((name) => !name.includes("=")).map((name) => `${build}/${name}`);
    if (goals.length > 0) this.make("-k", ...goals);
    return undefined;
  }

  /**
   * What a first build would run, for `all` and for whatever else CMake can build; `outcome` is that of the
   * default build's dry run.
   */
  readInvocations(cmake: CMakeInvocations): Invocations & { readonly outcome: ProcessResult } {
    const outcome = this.run(["-n", "-k", "V=1"]);
    const ofAll = this.classify(outcome.stdout, cmake);
    const inAll = new Set(ofAll.links.map((link) => link.output));
    const goals = this.remainingGoals(cmake, inAll, new Set(ofAll.compiles.map((compile) => compile.target)));
    const ofEverything =
      goals.length > 0 && this.classify(this.run(["-n", "-k", "V=1", "all", ...goals]).stdout, cmake);
    return { ...(ofEverything || ofAll), inAll, outcome };
  }

  private run(args: readonly Bytes[]): ProcessResult {
    const { program, path, settings } = this.how;
    const build = `BUILD_DIR=${relative(this.folder, this.side.build)}`;
    // Its messages are read, so they must be in English.
    return this.side.run([program, "-f", basename(path), build, ...settings, ...args], this.folder, { LANGUAGE: "en" });
  }

  /** A product is asked for by its path, because its target may have a name that make needs for itself. */
  private remainingGoals(cmake: CMakeInvocations, linked: ReadonlySet<Bytes>, compiled: ReadonlySet<Bytes>): Bytes[] {
    const build = relative(this.folder, this.side.build);
    const products = cmake.links
      .filter(({ output }) => !linked.has(output))
      .map(({ output, target = "" }) =>
        /^<build>[\w./+-]*$/.test(output) ? output.replace("<build>", build) : target,
      );
    const linking = new Set(cmake.links.map((link) => link.target));
    const objects = cmake.compiles
      .map(({ target }) => target)
      .filter((name) => !linking.has(name) && !compiled.has(name));
    return unique([...products, ...objects]);
  }

  private classify(printed: Bytes, cmake: CMakeInvocations): { compiles: Compile[]; links: Link[] } {
    const { side, reader } = this;
    const products = new Set(cmake.links.map((link) => link.output));
    const sources = new Set(cmake.compiles.map((compile) => compile.source));
    const [compiles, links] = [[] as Compile[], [] as Link[]];
    for (const command of this.commandsIn(this.measured(printed, cmake))) {
      const output = outputOf(command);
      const place = output === undefined ? "" : side.place(command.cwd, output);
      const owner = /^<build>\/\.obj\/([^/]+)\//.exec(place)?.[1];
      if (archiverAt(command) >= 0) links.push(reader.archive(command));
      else if (output === undefined) continue;
      else if (products.has(place) || command.words.some((word) => /\.obj\/.*\.o$/.test(word) && word !== output)) {
        links.push(reader.link(command));
      } else if (owner !== undefined || /\.(o|[gp]ch)$/.test(place)) {
        const compile = reader.compile(command, owner ?? "");
        if (owner !== undefined || (sources.has(compile.source) && !cmake.customOutputs.has(place)))
          compiles.push(compile);
      }
    }
    const isOurs = ({ output, objects }: Link): boolean =>
      !cmake.customOutputs.has(output) && objects.some((object) => object.startsWith("<build>/.obj/"));
    // The second link for installing goes into a dot-folder, and is judged by the installed tree.
    const kept = links.filter((link) => products.has(link.output) || (isOurs(link) && !link.output.includes(">/.")));
    return { compiles, links: [...groupBy(kept, (link) => link.output).values()].flatMap(joined) };
  }

  /** Where the Makefile measures a path of its copy, CMake has the length that the path has in its own. */
  private measured(printed: Bytes, cmake: CMakeInvocations): Bytes {
    return printed.replace(MEASURE, (_whole, word: Bytes, surplus: string) => {
      const [path = ""] = splitShellWords(word);
      return String(path.replace(this.side.source, () => cmake.source).length + Number(surplus));
    });
  }

  private commandsIn(printed: Bytes): ShellCommand[] {
    const { host, build } = this.side;
    const commands = readShellCommands(printed, this.folder);
    // A dry run names the files that hold long lists of objects, but does not write them.
    const lists = commands.flatMap(({ words, cwd }) =>
      words.flatMap((word) => (word.startsWith("@") ? absolute(cwd, word.slice(1)) : [])),
    );
    const unwritten = unique(lists).filter((path) => isInside(`${build}/.obj`, path) && !host.status(path));
    if (unwritten.length > 0) this.make("-k", ...unwritten.map((path) => relative(this.folder, path)));
    return commands.map((command) => expandResponseFiles(command, (path) => host.readFile(path)));
  }
}

/** A long archive is filled by several commands. */
function joined(parts: readonly Link[]): Link[] {
  return parts.slice(0, 1).map((first) => ({ ...first, objects: parts.flatMap((part) => part.objects) }));
}
