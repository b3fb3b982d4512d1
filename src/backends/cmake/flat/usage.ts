// Puts back the PUBLIC and INTERFACE that resolving took apart, from the route by which each flag came.
// Routes do not tell everything, so whoever uses this must check that the build is still the same.
import type { BuildGraph } from "../../../ir/graph.js";
import type { Flag, Target } from "../../../ir/targets.js";
import type { Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, unique } from "../../../support/collections.js";

export type Scope = "PRIVATE" | "PUBLIC" | "INTERFACE";

/** What a target links, and what it hands to the targets that link it. */
export class Usage {
  readonly includes = new Set<Text>();
  readonly systemIncludes = new Set<Text>();
  readonly defines = new Set<Text>();
  readonly options = new Set<Text>();
  /** The project's targets by name, with whether they are handed on. */
  readonly targets = new Map<Bytes, boolean>();
  /** The same for the words that name outside libraries. */
  readonly libraries = new Map<Text, boolean>();
}

export interface SeparatedGraph {
  /** Without the compile flags that a target receives from another. */
  readonly graph: BuildGraph;
  readonly usage: ReadonlyMap<Bytes, Usage>;
}

export function separateUsage(graph: BuildGraph): SeparatedGraph {
  const byName = new Map(graph.targets.map((target) => [target.name, target]));
  const usage = new Map<Bytes, Usage>();
  const usageOf = (name: Bytes): Usage => getOrCreate(usage, name, () => new Usage());

  /** Notes the links along a flag's route, and answers with the target of the project that declared it. */
  function follow(user: Bytes, { via = [] }: Flag, isLinkOnly: boolean): Bytes {
    let holder = user;
    for (const next of via.filter((name) => byName.has(name))) {
      const { targets } = usageOf(holder);
      targets.set(next, targets.get(next) === true || handsOn(user, holder, isLinkOnly));
      holder = next;
    }
    return holder;
  }

  // An archive passes even its private libraries to the linker.
  function handsOn(user: Bytes, holder: Bytes, isLinkOnly: boolean): boolean {
    return holder !== user && !(isLinkOnly && /^(static|object)$/.test(byName.get(holder)?.kind ?? ""));
  }

  function separate(target: Target): Target {
    const { name, link } = target;
    const isOwn = (flag: Flag, kind: "includes" | "systemIncludes" | "defines" | "options"): boolean => {
      const declarer = follow(name, flag, false);
      if (declarer !== name) usageOf(declarer)[kind].add(flag.text);
      return declarer === name;
    };
    const kinds = { user: "includes", system: "systemIncludes", setting: "options", framework: "options" } as const;
    const compiles = target.compiles.map((group) => ({
      ...group,
      includes: group.includes.filter((folder) => isOwn(folder, kinds[folder.kind])),
      defines: group.defines.filter((flag) => isOwn(flag, "defines")),
      flags: group.flags.filter((flag) => isOwn(flag, "options")),
    }));
    for (const flag of link?.libraries ?? []) {
      const holder = follow(name, flag, true);
      const { libraries } = usageOf(holder);
      const isProduct = holder !== name && byName.get(holder)?.link?.output === flag.text;
      if (!isProduct) libraries.set(flag.text, libraries.get(flag.text) === true || handsOn(name, holder, true));
    }
    return { ...target, compiles };
  }

  const targets = graph.targets.map(separate);
  for (const { name, linked } of targets) {
    // What no flag came through still has to be linked, unless it comes with another library.
    const own = usageOf(name).targets;
    const indirect = new Set(
      linked.flatMap((other) => (byName.get(other)?.linked.includes(name) ? [] : (byName.get(other)?.linked ?? []))),
    );
    const direct = unique([...linked.filter((other) => own.has(other) || !indirect.has(other)), ...own.keys()]);
    const ordered = direct.filter((other) => other !== name).map((other) => [other, own.get(other) ?? false] as const);
    own.clear();
    for (const [other, isHandedOn] of ordered) own.set(other, isHandedOn);
  }
  return { graph: { ...graph, targets }, usage };
}

/** The arguments of a target_* command: each item after its scope, which is repeated only where it changes. */
export function withScopes(items: readonly (readonly [Scope, Bytes])[]): Bytes[] {
  return items.flatMap(([scope, item], at) => (items[at - 1]?.[0] === scope ? [item] : [scope, item]));
}
