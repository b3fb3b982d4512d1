// Puts a setting in place of each run of flags that belong to one package. The order of the flags stays.
import type { Flag } from "../../ir/targets.js";
import { setting, type Text } from "../../ir/text.js";
import { OUTSIDE, type PkgConfigUse } from "../../model/outside.js";
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate } from "../../support/collections.js";
import type { Resolution } from "../context.js";
import { OUTSIDE_SETTINGS, stemOf } from "./setting-table.js";

/** A flag that names something outside the project. */
export interface OutsideItem {
  /** The file or folder on this machine. */
  readonly path: Bytes;
  /** Equal for two flags that mean the same. */
  readonly key: Bytes;
  /** The stem of its package's settings. A flag without one is only replaced by a call of pkg-config. */
  readonly owner?: string;
  /** The stem of a setting for this flag alone. */
  readonly stemAlone?: string;
  /** The flag as the default of a setting. */
  readonly words: readonly Text[];
  readonly isSystemInclude?: boolean;
}

export interface RunKind<Item extends Flag> {
  readonly suffix: "_LIBS" | "_CFLAGS";
  readonly description: (subject: Bytes) => Bytes;
  /** What to ask pkg-config, and the keys of the items that its answer stands for. */
  readonly pkgConfigOptions: readonly Bytes[];
  keysOf(answer: readonly Bytes[]): Bytes[];
  classify(flag: Item, list: readonly Item[]): OutsideItem | undefined;
  withHole(first: Item, hole: Text): Item;
}

interface Run<Item> {
  readonly first: Item;
  readonly items: OutsideItem[];
  readonly flags: Item[];
  readonly use?: PkgConfigUse;
}

/** Takes all lists of one kind at once, because a package gets one setting only if it looks the same in each. */
export function replaceRuns<Item extends Flag>(
  resolution: Resolution,
  kind: RunKind<Item>,
  lists: readonly (readonly Item[])[],
): (list: readonly Item[]) => readonly Item[] {
  const match = pkgConfigMatcher(resolution, kind);
  const runsOf = new Map(lists.map((list) => [list, splitIntoRuns(kind, list, match)]));
  const shapes = new Map<string, Set<string>>();
  for (const runs of runsOf.values()) {
    for (const { items, use } of runs ?? []) {
      const owner = use ? undefined : items[0]?.owner;
      if (owner !== undefined)
        getOrCreate(shapes, owner, () => new Set()).add(items.flatMap(({ words }) => words).join("\0"));
    }
  }
  const replace = (run: Run<Item>): Item[] => {
    const owner = run.items[0]?.owner;
    if (run.use) return [kind.withHole(run.first, declareQuery(resolution, kind, run, run.use))];
    if (owner === undefined) return run.flags;
    if (shapes.get(owner)?.size === 1)
      return [kind.withHole(run.first, declarePlain(resolution, kind, owner, run.items, run.first))];
    return run.items.map((item, index) => {
      const flag = run.flags[index] ?? run.first;
      return kind.withHole(flag, declarePlain(resolution, kind, item.stemAlone ?? owner, [item], flag));
    });
  };
  return (list) => runsOf.get(list)?.flatMap(replace) ?? list;
}

type Match = (
  items: readonly (OutsideItem | undefined)[],
  at: number,
) => { use: PkgConfigUse; length: number } | undefined;

/** Undefined for a list that names nothing outside. */
function splitIntoRuns<Item extends Flag>(
  kind: RunKind<Item>,
  list: readonly Item[],
  match: Match,
): Run<Item>[] | undefined {
  const classified = list.map((flag) => (flag.isShell ? undefined : kind.classify(flag, list)));
  if (!classified.some(Boolean)) return undefined;
  const runs: Run<Item>[] = [];
  let taken = 0;
  list.forEach((first, at) => {
    if (at < taken) return;
    const matched = match(classified, at);
    taken = at + (matched?.length ?? 1);
    const items = classified.slice(at, taken).filter((item) => item !== undefined);
    const previous = runs.at(-1);
    const owner = items[0]?.owner;
    if (!matched && previous && !previous.use && owner !== undefined && previous.items[0]?.owner === owner) {
      previous.items.push(...items);
      previous.flags.push(first);
    } else runs.push({ first, items, flags: list.slice(at, taken), use: matched?.use });
  });
  return runs;
}

/** pkg-config stands in where the flags came from it, and where nothing else spares the Makefile a path. */
function mayStandIn({ askedBy, name }: PkgConfigUse, { owner, words }: OutsideItem): boolean {
  if (askedBy === "project" || (askedBy === "module" && owner === undefined)) return true;
  return stemOf(name) === owner && words.some((word) => word.includes("/"));
}

function pkgConfigMatcher<Item extends Flag>(resolution: Resolution, kind: RunKind<Item>): Match {
  const { pkgConfigUses } = resolution.model.state(OUTSIDE);
  const answers = new Map<PkgConfigUse, Bytes[]>();
  return (items, at) => {
    const first = items[at];
    if (!first) return undefined;
    const matches = pkgConfigUses
      .filter((use) => mayStandIn(use, first))
      .map((use) => ({
        use,
        keys: getOrCreate(answers, use, () => kind.keysOf(use.ask(...kind.pkgConfigOptions) ?? [])),
      }))
      .filter(({ keys }) => keys.length > 0)
      .filter(({ keys }) =>
        keys.every(
          (key, index) =>
            items[at + index]?.key === key && items[at + index]?.isSystemInclude === first.isSystemInclude,
        ),
      );
    const [best] = matches.sort((a, b) => b.keys.length - a.keys.length);
    return best && { use: best.use, length: best.keys.length };
  };
}

function declarePlain<Item extends Flag>(
  resolution: Resolution,
  kind: RunKind<Item>,
  stem: string,
  items: readonly OutsideItem[],
  first: Item,
): Text {
  return resolution.state(OUTSIDE_SETTINGS).declare(stem, kind.suffix, {
    kind: "dependency",
    value: items.flatMap(({ words }) => words),
    found: items.map(({ path }) => path),
    description: kind.description(stem),
    origin: first.origin,
  });
}

function declareQuery<Item extends Flag>(
  resolution: Resolution,
  kind: RunKind<Item>,
  { items }: Run<Item>,
  use: PkgConfigUse,
): Text {
  const table = resolution.state(OUTSIDE_SETTINGS);
  table.declare("PKG_CONFIG", "", { kind: "tool", value: ["pkg-config"], description: "finds outside libraries" });
  const includesAreSystem = items[0]?.isSystemInclude;
  const answer = use.ask(...kind.pkgConfigOptions) ?? [];
  return table.declare(stemOf(use.name), kind.suffix, {
    kind: "dependency",
    value: includesAreSystem ? answer.flatMap((word) => ["-isystem", word.slice("-I".length)]) : answer,
    query: [setting("PKG_CONFIG"), ...kind.pkgConfigOptions, ...use.modules],
    ...(includesAreSystem && { includesAreSystem }),
    found: items.map(({ path }) => path),
    description: kind.description(use.modules.join(" ")),
    origin: use.origin,
  });
}
