import type { Slot } from "../../model/model.js";
import type { Bytes } from "../../support/bytes.js";
import type { Host } from "../../support/host.js";
import { ListfileCache } from "./listfile-cache.js";

export interface SessionOptions {
  /** The version of CMake that the project sees. */
  readonly cmakeVersion: Bytes;
  /** Whether the project's own programs may run: execute_process and try_run. */
  readonly mayExecute: boolean;
  /** Whether FetchContent may download. */
  readonly mayFetch: boolean;
  /** A folder for temporary files that outlives each evaluation. The Host may write there. */
  readonly scratch: Bytes;
  /** Receives what message() prints, line ends included. */
  readonly print: (stream: "stdout" | "stderr", text: Bytes) => void;
}

/** What all evaluations of one project share, which makes the second one cheap: parsed files, probe answers. */
export class Session {
  readonly listfiles = new ListfileCache();
  private readonly slots = new Map<Slot<unknown>, unknown>();

  constructor(
    /** Replaced before each evaluation, so that one never sees what another wrote. */
    public host: Host,
    readonly options: SessionOptions,
    /** The machine as the compiler sees it, without what the project has changed. */
    readonly machine: Host = host,
  ) {}

  /** For a script that runs inside this evaluation, and whose output is captured. */
  printingTo(print: SessionOptions["print"]): Session {
    return new Session(this.host, { ...this.options, print }, this.machine);
  }

  state<State>(slot: Slot<State>): State {
    if (!this.slots.has(slot)) this.slots.set(slot, slot.create());
    return this.slots.get(slot) as State;
  }
}
