import type { CacheEntry, CacheType, ValueTest } from "../../model/model.js";
import type { Bytes } from "../../support/bytes.js";
import { checkValueSize } from "../../support/limits.js";
import { isOn, splitList } from "../../support/values.js";

interface Scope {
  /** An entry of undefined hides the value that an outer scope has. */
  readonly values: Map<Bytes, Bytes | undefined>;
  /** Whether any entry has ever been undefined; most lookups need not ask. */
  mayHide: boolean;
  /** Where lookups go on. A directory has none, because it starts as a copy. */
  readonly fallback: Scope | undefined;
  readonly parent: Scope | undefined;
}

/** Sees every access, for variable_watch and for learning which settings a project depends on. */
export interface VariableObserver {
  read?(name: Bytes, value: Bytes | undefined, test?: ValueTest): void;
  write?(name: Bytes, value: Bytes | undefined): void;
}

/** The stack of variable scopes, over the cache. */
export class Variables {
  readonly observers: VariableObserver[] = [];
  /** May change what a reader sees of a normal variable; see commands/toolchain/live-flags.ts. */
  screen?: (value: Bytes) => Bytes;
  private scope: Scope = { values: new Map(), mayHide: false, fallback: undefined, parent: undefined };

  constructor(readonly cache: Map<Bytes, CacheEntry>) {}

  /** What ${name} gives: the normal variable, or else the cache entry. */
  get(name: Bytes): Bytes | undefined {
    const value = this.peek(name);
    for (const observer of this.observers) observer.read?.(name, value);
    return value;
  }

  /** As `get`, for a reader that needs only the result of a test. Observers can then tell which values are alike. */
  test<Result>(name: Bytes, test: (value: Bytes | undefined) => Result): Result {
    const value = this.peek(name);
    for (const observer of this.observers) observer.read?.(name, value, test);
    return test(value);
  }

  /** As `get`, unseen by observers. */
  peek(name: Bytes): Bytes | undefined {
    return this.getNormal(name) ?? this.cache.get(name)?.value;
  }

  /** What $CACHE{name} gives. */
  getCached(name: Bytes): Bytes | undefined {
    const value = this.cache.get(name)?.value;
    for (const observer of this.observers) observer.read?.(name, value);
    return value;
  }

  getNormal(name: Bytes): Bytes | undefined {
    const value = lookUp(this.scope, name);
    return this.screen && value ? this.screen(value) : value;
  }

  /** Empty when unset. */
  text(name: Bytes): Bytes {
    return this.get(name) ?? "";
  }

  list(name: Bytes): Bytes[] {
    return splitList(this.get(name));
  }

  isOn(name: Bytes): boolean {
    return isOn(this.get(name));
  }

  /** Setting undefined unsets. */
  set(name: Bytes, value: Bytes | undefined): void {
    checkValueSize(value?.length ?? 0);
    store(this.scope, name, value);
    this.reportWrite(name, value);
  }

  get hasParentScope(): boolean {
    return this.scope.parent !== undefined;
  }

  /** As set(PARENT_SCOPE): the current scope keeps the value it had. */
  setInParent(name: Bytes, value: Bytes | undefined): void {
    store(this.scope, name, this.getNormal(name));
    if (this.scope.parent) store(this.scope.parent, name, value);
    this.reportWrite(name, value);
  }

  /** Creates or overwrites a cache entry. */
  setCache(name: Bytes, value: Bytes, type: CacheType = "INTERNAL", help: Bytes = ""): CacheEntry {
    const entry = Object.assign(this.cache.get(name) ?? { properties: new Map<Bytes, Bytes>() }, { value, type, help });
    this.cache.set(name, entry);
    this.reportWrite(name, value);
    return entry;
  }

  /** The names of the normal variables that are set. */
  names(): Bytes[] {
    return [...this.flatten()].filter(([, value]) => value !== undefined).map(([name]) => name);
  }

  /** Runs `work` in a new scope, as for a function or block. */
  inScope<T>(work: () => T): T {
    return this.within({ values: new Map(), mayHide: false, fallback: this.scope, parent: this.scope }, work);
  }

  /** Runs `work` in a scope that outlives it, as for a subdirectory; `work` gets the scope's live values. */
  inDirectoryScope<T>(work: (values: ReadonlyMap<Bytes, Bytes | undefined>) => T): T {
    const values = this.flatten();
    return this.within({ values, mayHide: false, fallback: undefined, parent: this.scope }, () => work(values));
  }

  /** The live values of the innermost scope. */
  get current(): ReadonlyMap<Bytes, Bytes | undefined> {
    return this.scope.values;
  }

  /** Runs `work` with some variables changed, and puts them back afterwards. */
  withValues<T>(values: Readonly<Record<Bytes, Bytes | undefined>>, work: () => T): T {
    const saved = Object.keys(values).map((name) => [name, this.getNormal(name)] as const);
    for (const [name, value] of Object.entries(values)) this.set(name, value);
    try {
      return work();
    } finally {
      for (const [name, value] of saved) this.set(name, value);
    }
  }

  private within<T>(scope: Scope, work: () => T): T {
    const outer = this.scope;
    this.scope = scope;
    try {
      return work();
    } finally {
      this.scope = outer;
    }
  }

  private flatten(scope: Scope = this.scope): Map<Bytes, Bytes | undefined> {
    if (!scope.fallback) return new Map(scope.values);
    const values = this.flatten(scope.fallback);
    for (const [name, value] of scope.values) values.set(name, value);
    return values;
  }

  private reportWrite(name: Bytes, value: Bytes | undefined): void {
    for (const observer of this.observers) observer.write?.(name, value);
  }
}

function lookUp(innermost: Scope, name: Bytes): Bytes | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.fallback) {
    const value = scope.values.get(name);
    if (value !== undefined || (scope.mayHide && scope.values.has(name))) return value;
  }
  return undefined;
}

function store(scope: Scope, name: Bytes, value: Bytes | undefined): void {
  scope.values.set(name, value);
  if (value === undefined) scope.mayHide = true;
}
