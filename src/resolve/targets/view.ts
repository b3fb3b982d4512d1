import type { Directory } from "../../model/directory.js";
import type { Slot } from "../../model/model.js";
import type { Traced } from "../../model/properties.js";
import type { Target } from "../../model/target.js";
import { type Bytes, upperCase } from "../../support/bytes.js";
import { getOrCreate } from "../../support/collections.js";
import { fail, type Problem } from "../../support/diagnostics.js";
import { isOn, splitList } from "../../support/values.js";
import { STANDARD_BUILD_TYPES } from "../../ir/graph.js";
import type { Resolution } from "../context.js";
import type { GenexContext } from "../genex/context.js";
import { evaluateGenex } from "../genex/evaluate.js";

/** A target as the generate step sees it: its properties, and the variables of its directory. */
export class TargetView {
  /** For `perTarget`. */
  readonly memos: (Map<Bytes, unknown> | undefined)[] = [];

  constructor(
    readonly resolution: Resolution,
    readonly target: Target,
  ) {}

  /** Empty when unset. */
  variable(name: Bytes): Bytes {
    return this.definition(name) ?? "";
  }

  definition(name: Bytes): Bytes | undefined {
    return this.resolution.model.variable(this.target.directory, name);
  }

  list(variable: Bytes): Bytes[] {
    return splitList(this.definition(variable));
  }

  property(name: Bytes): Bytes | undefined {
    return this.target.properties.get(name);
  }

  isOn(property: Bytes): boolean {
    return isOn(this.property(property));
  }

  /** The command that set a property, or else the one that declared the target. */
  originOf(property: Bytes): Traced["origin"] {
    return this.target.properties.entries(property).at(-1)?.origin ?? this.target.origin;
  }

  /** A property with its generator expressions evaluated for this target. */
  evaluated(name: Bytes, context: Partial<GenexContext> = {}): Bytes | undefined {
    const value = this.property(name);
    return value && evaluateGenex(value, this.context({ origin: this.originOf(name), ...context }));
  }

  /**
   * The name of a property with the build type in place of `*`, if `owner` has that property. The build type is
   * read only when some build type has one, so that most projects do not depend on it.
   */
  perBuildType(pattern: Bytes, owner = this.target.properties): Bytes | undefined {
    const nameFor = (buildType: Bytes = ""): Bytes | undefined => {
      const name = pattern.replace("*", upperCase(buildType));
      return owner.has(name) ? name : undefined;
    };
    const mayMatter = this.hasOwnBuildType || (!owner.isEmpty && buildTypesOf(this.resolution).some(nameFor));
    return mayMatter ? testBuildType(this.resolution, this.target.directory, nameFor) : undefined;
  }

  context(changes: Partial<GenexContext> = {}): GenexContext {
    const { resolution, target } = this;
    return { resolution, directory: target.directory, origin: target.origin, head: target, ...changes };
  }

  /** Whether the project sees this version of CMake or a later one. */
  since(version: Bytes): boolean {
    return this.resolution.model.hasVersion(version);
  }

  /** Reading it makes the graph depend on the build type. */
  get buildType(): Bytes {
    return buildTypeIn(this.resolution, this.target.directory);
  }

  get hasOwnBuildType(): boolean {
    return hasOwnBuildType(this.resolution, this.target.directory);
  }

  get isApple(): boolean {
    return isOn(this.definition("APPLE"));
  }

  get exportsSymbols(): boolean {
    return this.target.type === "EXECUTABLE" && this.isOn("ENABLE_EXPORTS");
  }

  of(other: Target): TargetView {
    return viewOf(this.resolution, other);
  }

  error(id: string, message: Bytes, details: Omit<Problem, "id" | "message"> = {}): void {
    this.resolution.diagnostics.error({ id, message, origin: this.target.origin, ...details });
  }

  warn(id: string, message: Bytes, details: Omit<Problem, "id" | "message"> = {}): void {
    this.resolution.diagnostics.warn({ id, message, origin: this.target.origin, ...details });
  }
}

const VIEWS: Slot<Map<Target, TargetView>> = { create: () => new Map() };

export function viewOf(resolution: Resolution, target: Target): TargetView {
  return getOrCreate(resolution.state(VIEWS), target, () => new TargetView(resolution, target));
}

/** Whether a subdirectory has set CMAKE_BUILD_TYPE for itself, as many a vendored library does. */
function hasOwnBuildType({ model }: Resolution, directory: Directory): boolean {
  return directory.variables.get("CMAKE_BUILD_TYPE") !== model.root.variables.get("CMAKE_BUILD_TYPE");
}

export function buildTypeIn(resolution: Resolution, directory: Directory): Bytes {
  if (!hasOwnBuildType(resolution, directory)) return resolution.config;
  return directory.variables.get("CMAKE_BUILD_TYPE") ?? resolution.model.variable(directory, "CMAKE_BUILD_TYPE") ?? "";
}

/** What `test` makes of the build type. Build types that give the same results share one graph. */
function testBuildType<Result>(
  resolution: Resolution,
  directory: Directory,
  test: (buildType?: Bytes) => Result,
): Result {
  if (hasOwnBuildType(resolution, directory)) return test(buildTypeIn(resolution, directory));
  return test(resolution.model.variable(directory, "CMAKE_BUILD_TYPE", test));
}

/** Upper and lower case count as the same. */
export function isBuildTypeAmong(resolution: Resolution, directory: Directory, names: readonly Bytes[]): boolean {
  return testBuildType(resolution, directory, (buildType = "") =>
    names.some((name) => upperCase(name) === upperCase(buildType)),
  );
}

/** The build type in force, without telling anyone that the graph depends on it. */
export function unobservedBuildType({ model }: Resolution): Bytes {
  return model.root.variables.get("CMAKE_BUILD_TYPE") ?? model.cache.get("CMAKE_BUILD_TYPE")?.value ?? "";
}

/** The standard build types, and the one in force if it is another. */
export function buildTypesOf(resolution: Resolution): readonly Bytes[] {
  const own = unobservedBuildType(resolution);
  return own === "" || STANDARD_BUILD_TYPES.includes(own) ? STANDARD_BUILD_TYPES : [...STANDARD_BUILD_TYPES, own];
}

let memoCount = 0;
const UNDER_WAY = Symbol("under way");

/** Computes once for each target and key. `what` names the result, for when it turns out to need itself. */
export function perTarget<Result, Key extends Bytes[] = []>(
  what: string,
  compute: (view: TargetView, ...key: Key) => Result,
): (view: TargetView, ...key: Key) => Result {
  const slot = memoCount++;
  return (view, ...key) => {
    const memo = (view.memos[slot] ??= new Map());
    const id = key.length < 2 ? (key[0] ?? "") : key.join("\0");
    const known = memo.get(id);
    if (known === UNDER_WAY) {
      const { name, origin } = view.target;
      return fail("self-reference", `working out the ${what} of "${name}" needs its own result`, { origin });
    }
    if (known !== undefined || memo.has(id)) return known as Result;
    memo.set(id, UNDER_WAY);
    try {
      const result = compute(view, ...key);
      memo.set(id, result);
      return result;
    } catch (error) {
      memo.delete(id);
      throw error;
    }
  };
}
