// Every library that a target links, in CMake's order and with CMake's repeats.
import { isObjectFile } from "../../../ir/text.js";
import { type Bytes, upperCase } from "../../../support/bytes.js";
import { getOrCreate, unique, uniqueBy } from "../../../support/collections.js";
import { splitList } from "../../../support/values.js";
import { perTarget, type TargetView } from "../view.js";
import { attributeOf, prevailingFeature } from "./link-features.js";
import {
  type Consumer,
  linkImplementation,
  linkInterface,
  type LinkItem,
  multiplicityOf,
  type Reached,
  runtimeDependencies,
} from "./link-items.js";
import { linkSequence } from "./link-sequence.js";

export interface LinkEntry {
  readonly item: LinkItem;
  /** The library whose interface named it first. */
  readonly through?: Reached;
  /** Not linked, but loaded by a shared library that is. */
  readonly isRuntimeOnly: boolean;
}

export interface LinkOrder {
  readonly libraries: readonly LinkEntry[];
  /** Object files named as libraries, which go in front of the real ones. */
  readonly objects: readonly LinkEntry[];
}

interface Node {
  readonly index: number;
  /** One, or the members of a $<LINK_GROUP>. */
  readonly entries: LinkEntry[];
  readonly needs: Set<Node>;
  /** For an outside library: the outside libraries that follow it in every list that names it. */
  followers?: Node[];
}

export const linkOrderOf = perTarget("link order", (view, linkLanguage: Bytes): LinkOrder => {
  const graph = new LinkGraph({ head: view, usage: "link", linkLanguage });
  const { nodes } = graph;
  const strategy = view.since("3.31") ? view.property("LINK_LIBRARIES_STRATEGY") : undefined;
  const sequence = linkSequence({
    edges: nodes.map(({ needs, followers = [] }) =>
      unique([...needs, ...followers].map(({ index }) => index)).sort((a, b) => a - b),
    ),
    direct: graph.direct.map(({ index }) => index),
    keepsDirectOrder: strategy !== "REORDER_FREELY",
    multiplicityOf: (index) => {
      const target = nodes[index]?.entries[0]?.item.target;
      return target ? multiplicityOf(view.of(target)) : 0;
    },
  });
  const entries = sequence.flatMap((index) => nodes[index]?.entries ?? []);
  return { libraries: withoutRepeats(view, linkLanguage, entries), objects: [...graph.objects.values()] };
});

export function isFlag({ target, name }: LinkItem): boolean {
  return !target && /^(-(?!l|framework)|LINKER:)/.test(name);
}

/** What must follow what. Nodes are numbered as a breadth-first walk meets them, which breaks ties in the order. */
class LinkGraph {
  readonly nodes: Node[] = [];
  readonly direct: Node[];
  readonly objects = new Map<Bytes, LinkEntry>();
  private readonly byKey = new Map<unknown, Node>();
  private readonly reached = new Map<LinkEntry, Reached>();

  constructor(private readonly consumer: Consumer) {
    this.direct = this.addList(linkImplementation(consumer.head, "link", consumer.linkLanguage), undefined);
    for (const node of this.nodes) this.follow(node);
    this.addRuntimeDependencies();
  }

  private follow(node: Node): void {
    for (const entry of node.entries) {
      const { target, name } = entry.item;
      const items = target ? linkInterface(target, this.consumer) : this.legacyDependencies(entry.item, name);
      for (const needed of this.addList(items, this.reach(entry))) if (needed !== node) node.needs.add(needed);
    }
  }

  /** <name>_LIB_DEPENDS, as export_library_dependencies once wrote it. */
  private legacyDependencies({ origin }: LinkItem, name: Bytes): LinkItem[] {
    const { head } = this.consumer;
    const words = head.list(`${name}_LIB_DEPENDS`);
    const unwanted = (): Bytes => (upperCase(head.buildType) === "DEBUG" ? "optimized" : "debug");
    const isQualifier = (word = ""): boolean => word === "debug" || word === "optimized";
    return words
      .filter(
        (word, at) =>
          word !== "general" && !isQualifier(word) && !(isQualifier(words[at - 1]) && words[at - 1] === unwanted()),
      )
      .map((word) => ({ name: word, origin, target: head.resolution.model.findTarget(word, head.target.directory) }));
  }

  private reach(entry: LinkEntry): Reached | undefined {
    const { target } = entry.item;
    const { through } = entry;
    return target ? getOrCreate(this.reached, entry, () => ({ target, through })) : through;
  }

  private addList(items: readonly LinkItem[], through: Reached | undefined): Node[] {
    const listed: Node[] = [];
    const outside: Node[] = [];
    for (const item of items) {
      if (item.name === this.consumer.head.target.name) continue;
      const entry = { item, through, isRuntimeOnly: false };
      if (isObjectFile(item.name)) {
        getOrCreate(this.objects, item.name, () => entry);
        continue;
      }
      const node = item.group ? this.addToGroup(item.group, entry) : this.nodeFor(entry);
      if (!item.group || listed.at(-1) !== node) listed.push(node);
      if (!item.target && !item.group && !isFlag(item)) outside.push(node);
    }
    // Nothing tells what an outside library needs, so it is taken to need those that always follow it.
    for (const node of new Set(outside)) {
      const later = new Set(outside.slice(outside.indexOf(node)).filter((other) => other !== node));
      node.followers = node.followers?.filter((other) => later.has(other)) ?? [...later];
    }
    return listed;
  }

  private nodeFor(entry: LinkEntry): Node {
    const node = this.nodeOfKey(entry.item.target ?? entry.item.name);
    const [known] = node.entries;
    if (!known) node.entries.push(entry);
    else if (entry.item.feature && !known.item.group) {
      const feature = prevailingFeature(this.consumer.head, this.consumer.linkLanguage, known.item, entry.item);
      node.entries[0] = { ...known, item: { ...known.item, feature } };
    }
    return node;
  }

  /** From now on each mention of the member means the whole group. */
  private addToGroup(group: object, entry: LinkEntry): Node {
    const node = this.nodeOfKey(group);
    const key = entry.item.target ?? entry.item.name;
    node.entries.push(entry);
    const earlier = this.byKey.get(key);
    if (!earlier) this.byKey.set(key, node);
    else if (earlier !== node) earlier.needs.add(node);
    return node;
  }

  private nodeOfKey(key: unknown): Node {
    return getOrCreate(this.byKey, key, () => {
      const node = { index: this.nodes.length, entries: [], needs: new Set<Node>() };
      this.nodes.push(node);
      return node;
    });
  }

  private addRuntimeDependencies(): void {
    const pending = this.nodes.flatMap((node) => node.entries.map((entry) => ({ node, entry, isLinked: true })));
    for (const { node, entry, isLinked } of pending) {
      const { target } = entry.item;
      if (!target) continue;
      const passedOn = isLinked ? [] : linkInterface(target, this.consumer);
      for (const item of [...passedOn, ...runtimeDependencies(target, this.consumer)]) {
        const needed = this.nodeOfKey(item.target ?? item.name);
        if (needed !== node) node.needs.add(needed);
        const loaded = { item, through: this.reach(entry), isRuntimeOnly: true };
        if (needed.entries.length > 0) continue;
        needed.entries.push(loaded);
        pending.push({ node: needed, entry: loaded, isLinked: false });
      }
    }
  }
}

/** A shared library stays only at its last place; since CMP0156 a linker that can do without repeats gets none. */
function withoutRepeats(view: TargetView, language: Bytes, entries: readonly LinkEntry[]): LinkEntry[] {
  const { policies } = view.target;
  const dropsAll = policies.isNew(156) && needsNoRepeats(view, language);
  const isArchive = ({ item }: LinkEntry): boolean => item.target?.type === "STATIC_LIBRARY";
  const keepsFirst = (entry: LinkEntry): boolean => dropsAll && policies.isNew(179) && isArchive(entry);
  const keepsLast = ({ item }: LinkEntry): boolean => {
    const [asked] = attributeOf(view, language, item.feature, "DEDUPLICATION");
    if (asked === "YES" || asked === "NO") return asked === "YES";
    return item.target?.type === "SHARED_LIBRARY" || (dropsAll && !isFlag(item));
  };
  const firsts = uniqueBy(entries, (entry) => (keepsFirst(entry) && !entry.item.group ? entry : {}));
  return uniqueBy(firsts.reverse(), (entry) => (keepsLast(entry) && !entry.item.group ? entry : {})).reverse();
}

function needsNoRepeats(view: TargetView, language: Bytes): boolean {
  const declared = view.definition(`CMAKE_${language}_LINK_LIBRARIES_PROCESSING`);
  if (declared !== undefined) return splitList(declared).includes("DEDUPLICATION=ALL");
  return /^(LLD|MOLD|AppleClang)$/.test(view.variable(`CMAKE_${language}_COMPILER_LINKER_ID`));
}
