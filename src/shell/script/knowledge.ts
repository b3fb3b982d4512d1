import type { Bytes } from "../../support/bytes.js";
import type { Value } from "./values.js";

export const UNSET = Symbol("unset");
/** Set to something that only the running script knows. */
export const SET = Symbol("set");
export const UNKNOWN = Symbol("unknown");

export type Fact = Value | typeof UNSET | typeof SET | typeof UNKNOWN;

/** Set by the library's functions, out of the compiler's sight. */
const SET_BY_LIBRARY = /^(ARG[CVN]\d*|CMAKE_MATCH_\w+|CMAKE_ARG[CV]\d*)$/;

/** `assign` in core.sh stops a script that sets one of these through a computed name. */
const BEYOND_COMPUTED_NAMES = /^(WIN32|CMAKE_HOST_WIN32|MSVC|UNIX|CMAKE_CURRENT_(SOURCE|BINARY)_DIR)$/;

/** What is known about the variables at one place in a script, whichever way led there. */
export class Knowledge {
  constructor(
    private readonly facts = new Map<Bytes, Fact>(),
    private others: typeof UNSET | typeof UNKNOWN = UNSET,
  ) {}

  get(name: Bytes): Fact {
    if (SET_BY_LIBRARY.test(name)) return UNKNOWN;
    return this.facts.get(name) ?? (BEYOND_COMPUTED_NAMES.test(name) ? UNSET : this.others);
  }

  set(name: Bytes, fact: Fact): void {
    this.facts.set(name, fact);
  }

  /** After a change to a variable whose name is computed. */
  forgetAll(): void {
    for (const name of this.names()) if (!BEYOND_COMPUTED_NAMES.test(name)) this.facts.delete(name);
    this.others = UNKNOWN;
  }

  names(): Bytes[] {
    return [...this.facts.keys()];
  }

  copy(): Knowledge {
    return new Knowledge(new Map(this.facts), this.others);
  }

  /** What holds both here and there. */
  meet(other: Knowledge): Knowledge {
    const met = new Knowledge(new Map(), this.others === other.others ? this.others : UNKNOWN);
    for (const name of [...this.names(), ...other.names()]) {
      const mine = this.get(name);
      const theirs = other.get(name);
      met.set(name, mine === theirs ? mine : isSet(mine) && isSet(theirs) ? SET : UNKNOWN);
    }
    return met;
  }

  equals(other: Knowledge): boolean {
    const agrees = (name: Bytes): boolean => this.get(name) === other.get(name);
    return this.others === other.others && this.names().every(agrees) && other.names().every(agrees);
  }
}

export function isSet(fact: Fact): boolean {
  return fact === SET || typeof fact === "string";
}

/** Undefined stands for a place that is never reached. */
export function meetAll(ways: readonly (Knowledge | undefined)[]): Knowledge | undefined {
  const [first, ...others] = ways.filter((way) => way !== undefined);
  return first && others.reduce((met, way) => met.meet(way), first.copy());
}
