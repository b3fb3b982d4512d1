import type { Bytes } from "../bytes.js";
import type { Host } from "../host.js";

/** The writing half of a Host that passes each write on, after learning which paths it changes. */
export abstract class WriteWatcher {
  /** Gives the Host that does the writing. */
  protected abstract changing(...paths: Bytes[]): Host;

  writeFile(path: Bytes, content: Bytes, mode?: number): void {
    this.changing(path).writeFile(path, content, mode);
  }

  appendFile(path: Bytes, content: Bytes): void {
    this.changing(path).appendFile(path, content);
  }

  makeDirectory(path: Bytes): void {
    this.changing(path).makeDirectory(path);
  }

  makeLink(path: Bytes, target: Bytes): void {
    this.changing(path).makeLink(path, target);
  }

  setMode(path: Bytes, mode: number): void {
    this.changing(path).setMode(path, mode);
  }

  setModified(path: Bytes, milliseconds: number): void {
    this.changing(path).setModified(path, milliseconds);
  }

  rename(from: Bytes, to: Bytes): void {
    this.changing(from, to).rename(from, to);
  }

  remove(path: Bytes): void {
    this.changing(path).remove(path);
  }
}
