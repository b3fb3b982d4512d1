import type { Model, Slot } from "../model/model.js";
import type { Bytes } from "../support/bytes.js";
import type { Diagnostics } from "../support/diagnostics.js";
import type { OverlayHost } from "../support/system/overlay-host.js";
import type { Anchors } from "./anchors.js";

/** What every part of resolving needs. The parts work with paths of this machine, and lift them last. */
export class Resolution {
  private readonly slots = new Map<Slot<unknown>, unknown>();

  constructor(
    readonly model: Model,
    readonly host: OverlayHost,
    readonly anchors: Anchors,
    readonly diagnostics: Diagnostics,
  ) {
    for (const { value, origin } of model.relativePaths) anchors.addComputed(value, origin);
  }

  /** The build type; empty when there is none. Each read tells `variants/` that the graph may depend on it. */
  get config(): Bytes {
    return this.model.variable(this.model.root, "CMAKE_BUILD_TYPE") ?? "";
  }

  /** A memo that lasts as long as this resolution. */
  state<State>(slot: Slot<State>): State {
    if (!this.slots.has(slot)) this.slots.set(slot, slot.create());
    return this.slots.get(slot) as State;
  }
}
