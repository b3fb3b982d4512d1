// Keeps records between runs: one file for each, written whole and then renamed, so processes need no lock.
import { randomUUID } from "node:crypto";
import { hashOf } from "../builtins/hashes.js";
import type { Bytes } from "../bytes.js";
import { ProjectError } from "../diagnostics.js";
import type { Environment, Host } from "../host.js";

/** CMAKE2MAKE_CACHE names the folder, or is "off". */
export function cachePath(environment: Environment, name: string): Bytes | undefined {
  const chosen = environment.get("CMAKE2MAKE_CACHE");
  const home = environment.get("HOME");
  const base = environment.get("XDG_CACHE_HOME") || (home && `${home}/.cache`);
  const folder = chosen || (base && `${base}/cmake2make`);
  return folder && folder !== "off" ? `${folder}/${name}` : undefined;
}

export class CacheFolder {
  private readonly folder: Bytes | undefined;

  constructor(
    private readonly host: Host,
    name: string,
  ) {
    this.folder = cachePath(host.environment, name);
  }

  /** Undefined for a record that is missing or damaged. */
  read(name: string): Bytes | undefined {
    const text = this.folder && this.host.readFile(`${this.folder}/${name}`);
    const body = text?.slice(text.indexOf("\n") + 1);
    return body && text?.startsWith(`${hashOf("SHA1", body)}\n`) ? body : undefined;
  }

  write(name: string, body: Bytes, mode?: number): void {
    if (!this.folder) return;
    const draft = `${this.folder}/${name}.${randomUUID()}`;
    try {
      if (mode !== undefined) this.host.writeFile(draft, "", mode);
      this.host.writeFile(draft, `${hashOf("SHA1", body)}\n${body}`);
      this.host.rename(draft, `${this.folder}/${name}`);
    } catch (error) {
      // A cache that cannot be written only costs time.
      if (!(error instanceof ProjectError)) throw error;
    }
  }
}
