// A project's options, and which of them become switches.
import type { Switch } from "../ir/switches.js";
import type { CacheEntry } from "../model/model.js";
import type { Bytes } from "../support/bytes.js";
import { unique } from "../support/collections.js";
import { fail } from "../support/diagnostics.js";
import { didYouMean } from "../support/suggestions.js";
import { isOff, splitList } from "../support/values.js";
import type { Run } from "./run.js";

const SHARED_LIBS = "BUILD_SHARED_LIBS";
const IS_A_MAKE_NAME = /^[A-Za-z_][\w.+-]*$/;
const IS_A_MAKE_WORD = /^[\w.+/@=-]*$/;

export interface OptionRequest {
  readonly keep: "all" | readonly Bytes[];
  /** Names that mean something else in a Makefile. */
  readonly reserved: ReadonlySet<string>;
}

/** Keeps the option switches true to what evaluations show. A change leaves every earlier choice's meaning as it was. */
export class Options {
  private readonly known = new Set<Bytes>();

  constructor(
    private readonly request: OptionRequest,
    private readonly switches: Switch[],
  ) {}

  get kept(): Bytes[] {
    return this.switches.filter(({ kind }) => kind === "option").map(({ name }) => name);
  }

  get frozen(): Bytes[] {
    const { kept } = this;
    return [...this.known].filter((name) => !kept.includes(name) && !this.request.reserved.has(name));
  }

  /** `explicit` are the switches that this run set. */
  learnFrom(run: Run, explicit: readonly Switch[]): void {
    const { keep, reserved } = this.request;
    const offered = optionNamesOf(run);
    for (const name of offered) this.known.add(name);
    for (const name of (keep === "all" ? offered : keep).filter((wanted) => !reserved.has(wanted))) {
      const index = this.switches.findIndex((one) => one.kind === "option" && one.name === name);
      const kept = this.switches[index];
      const fresh = kept ? undefined : switchOf(name, run);
      if (fresh) this.switches.push(fresh);
      else if (kept && !explicit.includes(kept) && !keepsItsDefault(kept, run)) this.switches[index] = withUnset(kept);
    }
  }

  /** Stops if an option that was asked for by name has not become a switch. */
  checkRequest(): void {
    const { keep, reserved } = this.request;
    const name = keep === "all" ? undefined : keep.find((wanted) => !this.kept.includes(wanted));
    if (name === undefined) return;
    if (reserved.has(name))
      fail("cannot-keep-option", `${name} cannot be kept, because the Makefile has a setting of that name`);
    if (!this.known.has(name))
      fail("unknown-option", `the project has no option ${name}`, { help: didYouMean(name, this.known) });
    fail("cannot-keep-option", `${name} is neither a boolean nor a choice among strings`, {
      help: `list its values with set_property(CACHE ${name} PROPERTY STRINGS ...), or fix it with -D${name}=VALUE`,
    });
  }
}

/** Every cache entry that the project offers its user, switchable or not. */
function optionNamesOf({ resolution, used }: Run): Bytes[] {
  const declared = [...resolution.model.cache].filter(
    ([name, { declared, type }]) =>
      declared && type !== "INTERNAL" && type !== "STATIC" && !/^(CMAKE|CPACK)_/.test(name),
  );
  const names = [...declared.map(([name]) => name), ...(used.has(SHARED_LIBS) ? [SHARED_LIBS] : [])];
  return unique(names).filter((name) => IS_A_MAKE_NAME.test(name));
}

function choicesOf(name: Bytes, entry: CacheEntry | undefined): Bytes[] | undefined {
  const strings = splitList(entry?.properties.get("STRINGS"));
  if (strings.length > 0) return strings.every((value) => IS_A_MAKE_WORD.test(value)) ? strings : undefined;
  const isBoolean = entry?.type === "BOOL" || name === SHARED_LIBS || /^(ON|OFF)$/.test(entry?.value ?? "");
  return isBoolean ? ["ON", "OFF"] : undefined;
}

/** Undefined for an entry that is neither a boolean nor a choice among strings. */
function switchOf(name: Bytes, run: Run): Switch | undefined {
  const entry = run.resolution.model.cache.get(name);
  const choices = choicesOf(name, entry);
  if (!choices) return undefined;
  const description = entry?.help || (name === SHARED_LIBS ? "Build shared libraries in place of static ones" : "");
  const value = entry?.value ?? "";
  if (choices.includes(value) && !run.readUnset.has(name)) {
    return { name, kind: "option", values: unique([value, ...choices]), description };
  }
  const usualValue = choices.join() === "ON,OFF" ? (isOff(value) ? "OFF" : "ON") : value;
  return { name, kind: "option", values: ["", ...choices], description, usualValue };
}

/**
 * Whether leaving the option unset is the same as setting it to its default, as far as this run shows. It is not
 * when the project looks before it declares, or derives the default from another option.
 */
function keepsItsDefault({ name, values: [usual] }: Switch, { resolution, readUnset }: Run): boolean {
  const value = resolution.model.cache.get(name)?.value;
  return usual === "" || (!readUnset.has(name) && (value === undefined || value === usual));
}

/** The option with "leave it to the project" as its default, and the old default as a value of its own. */
function withUnset(option: Switch): Switch {
  const [usualValue = "", ...others] = option.values;
  return { ...option, values: ["", ...others, usualValue], usualValue };
}
