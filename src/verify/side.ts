import type { Bytes } from "../support/bytes.js";
import type { Environment, Host, ProcessResult } from "../support/host.js";
import { absolute, dirname } from "../support/paths.js";
import { escapeRegExp } from "../support/regex/escape.js";

export interface SideFolders {
  readonly source: Bytes;
  readonly build: Bytes;
  /** DESTDIR. */
  readonly stage: Bytes;
  /** How many folders above the source folder the project reaches. */
  readonly climb: number;
  /** The user's own source folder, which a -D value may name. */
  readonly original: Bytes;
  /** Below the build folder: what only serves downloading, and for sources the place where the Makefile has them. */
  readonly downloads?: ReadonlyMap<Bytes, Bytes | undefined>;
}

const STEP_BACK = /(<source>|<build>)((?:\/[^/\s"':;,<]+)*?)\/(?!\.\.\/)[^/\s"':;,<]+\/\.\.(?![^/\s"':;,])/;

/** One of the two builds under comparison: a copy of the project, and its build folder. */
export class Side {
  readonly source: Bytes;
  readonly build: Bytes;
  readonly stage: Bytes;
  /** Relative to the build folder. */
  readonly downloadFolders: readonly Bytes[];
  private readonly names = new Map<Bytes, Bytes>();
  private readonly folders: RegExp;

  constructor(
    readonly host: Host,
    { source, build, stage, climb, original, downloads = new Map() }: SideFolders,
    readonly environment: Environment,
  ) {
    this.source = source;
    this.build = build;
    this.stage = stage;
    const nameUpwards = (start: Bytes, levels: number): void => {
      for (let level = 0, folder = start; level <= levels && folder !== "/"; level++, folder = dirname(folder)) {
        this.names.set(folder, `<source>${"/..".repeat(level)}`);
      }
    };
    nameUpwards(original, climb);
    // A flag may name a folder up there that does not exist, and so was never reached.
    nameUpwards(source, Math.max(climb, original.split("/").length - 1));
    this.names.set(build, "<build>");
    this.downloadFolders = [...downloads.keys()];
    for (const [folder, saved] of downloads) if (saved) this.names.set(`${build}/${folder}`, `<source>/${saved}`);
    this.names.set(stage, "<destdir>");
    const longestFirst = [...this.names.keys()].sort((a, b) => b.length - a.length);
    const patterns = longestFirst.map(escapeRegExp);
    this.folders = new RegExp(`(?:${patterns.join("|")})(?![\\w-])`, "g");
  }

  run(argv: readonly Bytes[], cwd: Bytes, more: Readonly<Record<Bytes, Bytes>> = {}): ProcessResult {
    return this.host.run({ argv, cwd, environment: new Map([...this.environment, ...Object.entries(more)]) });
  }

  /** The text with this side's folders as <source> and <build>. */
  readonly neutral = (text: Bytes): Bytes => {
    let named = text.replace(this.folders, (folder) => this.names.get(folder) ?? folder);
    while (named.includes("/..") && STEP_BACK.test(named)) named = named.replace(STEP_BACK, "$1$2");
    return named;
  };

  /** The neutral name of a path that a command run in `cwd` uses. */
  place(cwd: Bytes, path: Bytes): Bytes {
    return this.neutral(absolute(cwd, path));
  }
}

/** The last lines that a program printed, where the reason for its failure usually stands. */
export function lastWords({ stdout, stderr, failure }: ProcessResult, most = 12): Bytes[] {
  const lines = (/[^ \n]/.test(stderr) ? stderr : stdout).split("\n").filter((line) => line !== "");
  return [...lines.slice(-most), ...(failure === undefined ? [] : [failure])];
}
