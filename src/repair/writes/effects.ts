import type { Text } from "../../ir/text.js";
import { isKnown } from "../paths.js";

/** A program about to be run. */
export interface Invocation {
  readonly argv: readonly Text[];
  readonly folder: Text;
  /** What the command line adds to the environment. */
  readonly environment: ReadonlyMap<string, Text>;
}

/** What the readers may ask about the project's files. */
export interface ProjectFiles {
  /** A file of the source tree, or one that configuring writes. */
  read(path: Text): Text | undefined;
  isFolder(path: Text): boolean;
  /** The program that a setting such as $(BASH) stands for by default. */
  readonly tools?: ReadonlyMap<Text, Text>;
}

/** Past this many commands in one recipe, the rest is taken as unknown. */
const MOST_STEPS = 20_000;

/** What reading a recipe has shown so far. */
export class Effects {
  /** The files that are written, on some path through the commands. A path may have unknown parts. */
  readonly written = new Set<Text>();
  /** The folders that are created. */
  readonly folders = new Set<Text>();
  /** The programs that may write more than is known. */
  readonly opaque: Invocation[] = [];
  /** How many scripts and functions are being read, one inside the other. */
  private depth = 0;
  private steps = 0;
  private gaveUp = false;

  constructor(
    readonly files: ProjectFiles,
    /** Reads one call of a program. */
    readonly run: (call: Invocation, effects: Effects) => void,
  ) {}

  /** Whether `written` is all that the recipe can write. */
  get isComplete(): boolean {
    return !this.gaveUp && this.opaque.length === 0 && [...this.written].every(isKnown);
  }

  write(path: Text): void {
    if (!path.startsWith("/dev/")) this.written.add(path);
  }

  isFolder(path: Text): boolean {
    return this.folders.has(path) || this.files.isFolder(path);
  }

  /** False once the reading has gone on too long. */
  takeStep(): boolean {
    this.gaveUp ||= ++this.steps > MOST_STEPS || this.depth > 16;
    return !this.gaveUp;
  }

  nested(read: () => void): void {
    this.depth++;
    read();
    this.depth--;
  }
}
