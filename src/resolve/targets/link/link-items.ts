// What a target links, and what linking it brings along.
import { importedProperty, importedSuffix } from "../../../model/imported.js";
import type { Traced } from "../../../model/properties.js";
import { compilesSources, type Target } from "../../../model/target.js";
import { type Bytes, trim } from "../../../support/bytes.js";
import type { Origin } from "../../../support/source.js";
import type { GenexContext } from "../../genex/context.js";
import { isConstant, itemsOf } from "../entries.js";
import { perTarget, type TargetView } from "../view.js";

/** For the requirements that libraries pass on to compiles, or for the link itself. */
export type Usage = "compile" | "link";

export interface LinkItem {
  /** A target's real name, a path, a library's name or a flag. */
  readonly name: Bytes;
  readonly target?: Target;
  readonly origin: Origin;
  /** From $<LINK_LIBRARY>. */
  readonly feature?: Bytes;
  /** From $<LINK_GROUP>; the members of one group share the object. */
  readonly group?: { readonly feature: Bytes };
}

/** Who is asking: the target being built, and the language that links it ("" while that is being worked out). */
export interface Consumer {
  readonly head: TargetView;
  readonly usage: Usage;
  readonly linkLanguage: Bytes;
}

const MARKER = /^<(\/?)LINK_(LIBRARY|GROUP):(\w+)>$/;

function readItems(owner: Target, name: Bytes, { head, usage, linkLanguage }: Consumer): LinkItem[] {
  const entries = owner.properties.entries(name);
  if (entries.length === 0) return [];
  const isOldOwnList = name === "LINK_LIBRARIES" && !owner.policies.isNew(131);
  const context: GenexContext = head.context({ libraries: usage, linkLanguage });
  const items: LinkItem[] = [];
  const features: Bytes[] = [];
  let group: LinkItem["group"];
  for (const entry of entries) {
    const ignoresLinkOnly = isOldOwnList && !entry.value.includes("COMPILE_ONLY");
    for (const text of itemsOf(entry, owner, name, ignoresLinkOnly ? { ...context, libraries: "link" } : context)) {
      const [, closes, kind, feature = ""] = (text.startsWith("<") && MARKER.exec(text)) || [];
      if (kind === "GROUP") group = closes ? undefined : { feature };
      else if (kind && closes) features.pop();
      else if (kind) features.push(feature);
      else {
        const { name, target, origin } = lookUp(head.of(owner), text, entry);
        items.push({ name, target, origin, feature: features.at(-1), group });
      }
    }
  }
  return items.filter((item) => item.name !== "" && (item.target !== owner || name.endsWith("_EXCLUDE")));
}

function lookUp(owner: TargetView, text: Bytes, { origin, from }: Traced): LinkItem {
  const name = trim(text);
  if (name !== text && owner.target.policies.isNew(4)) {
    owner.error("bad-link-item", `"${owner.target.name}" links "${text}", which starts or ends with a space`, {
      origin,
      help: "remove the space, with string(STRIP) if need be",
    });
  }
  const target = owner.resolution.model.findTarget(name, from ?? owner.target.directory);
  // A program that exports nothing cannot be linked, so its name means an outside library.
  const isLinkable = target && (target.type !== "EXECUTABLE" || owner.of(target).exportsSymbols);
  return isLinkable ? { name: target.name, target, origin } : { name, origin };
}

const declaredItems = (head: TargetView, usage: Usage, linkLanguage: Bytes): LinkItem[] =>
  head.target.imported ? [] : readItems(head.target, "LINK_LIBRARIES", { head, usage, linkLanguage });

/** The direct dependencies of a target that is being built. */
export const linkImplementation = perTarget("link libraries", (head, usage: Usage, linkLanguage: Bytes) =>
  withInjectedItems(declaredItems(head, usage, linkLanguage), { head, usage, linkLanguage }),
);

/** INTERFACE_LINK_LIBRARIES_DIRECT puts items among a consumer's own, and _EXCLUDE takes some out. */
function withInjectedItems(declared: readonly LinkItem[], consumer: Consumer): readonly LinkItem[] {
  if (!anyTargetInjects(consumer.head)) return declared;
  const items: LinkItem[] = [];
  const followed = new Set<Target>();
  const present = new Set(declared.map(({ name }) => name));
  const excluded = new Set<Bytes>();
  const follow = ({ target }: LinkItem): void => {
    if (!target || followed.has(target)) return;
    followed.add(target);
    for (const item of readItems(target, "INTERFACE_LINK_LIBRARIES_DIRECT", consumer)) {
      follow(item);
      if (!present.has(item.name)) items.push(item);
      present.add(item.name);
    }
    linkInterface(target, consumer).forEach(follow);
    for (const { name } of readItems(target, "INTERFACE_LINK_LIBRARIES_DIRECT_EXCLUDE", consumer)) excluded.add(name);
  };
  for (const item of declared) {
    follow(item);
    items.push(item);
  }
  return items.filter(({ name }) => !excluded.has(name));
}

const INJECTION = { create: (): { isUsed?: boolean } => ({}) };

function anyTargetInjects({ resolution }: TargetView): boolean {
  const injects = ({ properties }: Target): boolean =>
    properties.has("INTERFACE_LINK_LIBRARIES_DIRECT") || properties.has("INTERFACE_LINK_LIBRARIES_DIRECT_EXCLUDE");
  return (resolution.state(INJECTION).isUsed ??= resolution.model.directories.some(
    (directory) => directory.targets.some(injects) || directory.importedTargets.some(injects),
  ));
}

/** The suffix of an imported target's IMPORTED_* properties for this build type. */
export const configurationOf = perTarget("configuration", ({ target, resolution }) => {
  const suffixFor = (buildType: Bytes = ""): Bytes | undefined => importedSuffix(target, () => buildType);
  const { model } = resolution;
  return importedSuffix(target, () => model.variable(model.root, "CMAKE_BUILD_TYPE", suffixFor) ?? "");
});

/** The name of an imported target's property, with the configuration's suffix if it has such a property. */
function importedName(view: TargetView, name: Bytes): Bytes {
  const suffixed = name + (configurationOf(view) ?? "");
  return view.target.properties.has(suffixed) ? suffixed : name;
}

export function importedValue(view: TargetView, name: Bytes): Bytes | undefined {
  return importedProperty(view.target, name, configurationOf(view));
}

/** The property that lists a library's link interface. */
const interfaceProperty = perTarget("link interface", (view): Bytes => {
  const { target } = view;
  if (target.imported && !target.properties.has("INTERFACE_LINK_LIBRARIES")) {
    return importedName(view, "IMPORTED_LINK_INTERFACE_LIBRARIES");
  }
  if (target.imported || !compilesSources(target) || target.policies.isNew(22)) return "INTERFACE_LINK_LIBRARIES";
  const explicit = view.perBuildType("LINK_INTERFACE_LIBRARIES_*") ?? "LINK_INTERFACE_LIBRARIES";
  const mayBeExplicit = target.type === "SHARED_LIBRARY" || target.type === "EXECUTABLE";
  return mayBeExplicit && target.properties.has(explicit) ? explicit : "LINK_LIBRARIES";
});

/** What a consumer of the library must link as well. */
export function linkInterface(library: Target, consumer: Consumer): readonly LinkItem[] {
  const view = consumer.head.of(library);
  const shared = constantInterface(view, consumer.usage);
  if (shared.items) return shared.items;
  const name = interfaceProperty(view);
  const items = readItems(library, name, consumer);
  const context = view.context({ libraries: consumer.usage });
  if (library.properties.entries(name).every((entry) => isConstant(entry, context))) shared.items = items;
  return items;
}

/** Holds the interface of a library, once it has turned out to be the same for every consumer. */
const constantInterface = perTarget<{ items?: readonly LinkItem[] }, [Usage]>("link interface", () => ({}));

/** The shared libraries that a shared library needs when it is loaded, though its consumers do not link them. */
export function runtimeDependencies(library: Target, consumer: Consumer): readonly LinkItem[] {
  const view = consumer.head.of(library);
  if (library.type !== "SHARED_LIBRARY") return [];
  if (library.imported) return readItems(library, importedName(view, "IMPORTED_LINK_DEPENDENT_LIBRARIES"), consumer);
  const passedOn = new Set(linkInterface(library, consumer).map(({ name }) => name));
  return linkImplementation(view, "link", consumer.linkLanguage).filter(
    ({ name, target }) => target?.type === "SHARED_LIBRARY" && !passedOn.has(name),
  );
}

/** How often the libraries of a cycle are repeated for this one's sake. */
export function multiplicityOf(view: TargetView): number {
  const value = view.target.imported
    ? importedValue(view, "IMPORTED_LINK_INTERFACE_MULTIPLICITY")
    : view.property(view.perBuildType("LINK_INTERFACE_MULTIPLICITY_*") ?? "LINK_INTERFACE_MULTIPLICITY");
  return Number.parseInt(value ?? "", 10) || 0;
}

/** A library and the way by which a consumer reaches it. */
export interface Reached {
  readonly target: Target;
  readonly through?: Reached;
}

/** From the library linked directly to the one reached. */
export function routeTo(reached: Reached | undefined): Bytes[] {
  const route: Bytes[] = [];
  for (let step = reached; step; step = step.through) route.push(step.target.name);
  return route.reverse();
}

/** Every target reached from these items, each before those that it brings along. */
export function reachFrom(start: readonly Pick<LinkItem, "target">[], consumer: Consumer): Reached[] {
  const reached = new Map<Target, Reached>();
  const pending = start.map(({ target }): Partial<Reached> => ({ target, through: undefined })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { target, through } = next;
    if (!target || reached.has(target)) continue;
    const step = { target, through };
    reached.set(target, step);
    const items = linkInterface(target, consumer);
    for (let at = items.length - 1; at >= 0; at--) {
      const library = items[at]?.target;
      if (library && !reached.has(library)) pending.push({ target: library, through: step });
    }
  }
  return [...reached.values()];
}

/** Every target whose usage requirements apply to `head`. */
export const linkClosure = perTarget("link libraries", (head, usage: Usage, linkLanguage: Bytes) =>
  reachFrom(linkImplementation(head, usage, linkLanguage), { head, usage, linkLanguage }),
);
