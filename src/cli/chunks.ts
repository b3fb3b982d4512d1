// Compiling the command line takes longer than converting a small project. So it comes in chunks that load when they
// are needed, each with the bytecode that the build stored beside it. Another version of Node compiles as usual.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { LINEAR_FALLBACK } from "../support/regex/engine-flag.js";

type Chunk = (require: (name: string) => object, bundleUrl: string) => object;

export class Chunks {
  /** By path, without the extension. */
  readonly scripts = new Map<string, Script>();
  private readonly exports = new Map<string, object>();

  constructor(
    private readonly dist: string,
    private readonly requireOutside: NodeJS.Require,
  ) {
    // V8 refuses stored bytecode, Node's own too, once a flag has changed.
    for (const name of ["crypto", "os"]) requireOutside(`node:${name}`);
    // A run is too short for inlining to repay the quarter of its processor time that it takes.
    setFlagsFromString("--no-turbo-inlining");
    setFlagsFromString(LINEAR_FALLBACK);
  }

  loadMain(): typeof import("./main.js") {
    return this.load("./main.cjs") as typeof import("./main.js");
  }

  private readonly load = (name: string): object => {
    if (!name.startsWith("./")) return this.requireOutside(name) as object;
    const exports = this.exports.get(name) ?? this.run(`${this.dist}/command-line/${name.slice(2, -".cjs".length)}`);
    this.exports.set(name, exports);
    return exports;
  };

  private run(stem: string): object {
    const filename = `${stem}.cjs`;
    const script = new Script(readFileSync(filename, "utf8"), {
      filename,
      cachedData: readFileSync(`${stem}.bytecode`),
    });
    this.scripts.set(stem, script);
    const chunk = script.runInThisContext() as Chunk;
    // The copy has values where the chunk has getters, which each call from another chunk would go through.
    return { __esModule: true, ...chunk(this.load, pathToFileURL(`${this.dist}/cli.cjs`).href) };
  }
}
