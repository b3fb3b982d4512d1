import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Bytes, fromUnicode } from "./bytes.js";

/** A temporary folder that goes when `dispose` is called or the process ends, whichever is first. */
export class Scratch {
  readonly path: Bytes;
  private readonly nativePath = mkdtempSync(join(realpathSync(tmpdir()), "cmake2make-"));

  constructor() {
    this.path = fromUnicode(this.nativePath);
    process.on("exit", this.dispose);
  }

  readonly dispose = (): void => {
    process.off("exit", this.dispose);
    rmSync(this.nativePath, { recursive: true, force: true });
  };
}
