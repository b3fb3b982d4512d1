// Usage requirements: a target's own property, then the INTERFACE_ twin of each library that it reaches.
import type { Traced } from "../../model/properties.js";
import { rawTargetProperty } from "../../model/target-properties.js";
import type { Target } from "../../model/target.js";
import { type Bytes, upperCase } from "../../support/bytes.js";
import { uniqueBy } from "../../support/collections.js";
import type { Origin } from "../../support/source.js";
import { isOn, splitList } from "../../support/values.js";
import type { GenexContext } from "../genex/context.js";
import { evaluateGenex } from "../genex/evaluate.js";
import { itemsOf } from "./entries.js";
import { linkClosure, type Reached, reachFrom, type Usage } from "./link/link-items.js";
import { withoutMarkedTwins } from "./marked-twins.js";
import { perTarget, type TargetView } from "./view.js";

/** One item of a usage requirement, and where it came from. */
export interface Requirement {
  readonly value: Bytes;
  readonly origin: Origin;
  /** The library that asks for it; none for the target's own. */
  readonly library?: Reached;
}

const COMPILE_PROPERTIES = new Set([
  "INCLUDE_DIRECTORIES",
  "SYSTEM_INCLUDE_DIRECTORIES",
  "COMPILE_DEFINITIONS",
  "COMPILE_OPTIONS",
  "COMPILE_FEATURES",
  "PRECOMPILE_HEADERS",
  "SOURCES",
  "AUTOUIC_OPTIONS",
  "AUTOMOC_MACRO_NAMES",
]);
const LINK_PROPERTIES = new Set(["LINK_OPTIONS", "LINK_DIRECTORIES", "LINK_DEPENDS"]);

/** A property's entries, with those that CMake adds when it generates. */
function entriesOf(view: TargetView, name: Bytes): readonly Traced[] {
  const { properties, directory, imported, origin, type } = view.target;
  const own = properties.entries(name);
  if (imported) return own;
  if (name === "COMPILE_DEFINITIONS" && type !== "INTERFACE_LIBRARY") {
    const owners = view.target.policies.isNew(43) ? [] : [properties, directory.properties];
    const perBuildType = owners.flatMap((owner) => owner.entries(view.perBuildType(`${name}_*`, owner) ?? ""));
    return [...own, ...directory.properties.entries(name), ...perBuildType];
  }
  if (name === "INTERFACE_INCLUDE_DIRECTORIES" && isOn(view.definition("CMAKE_INCLUDE_CURRENT_DIR_IN_INTERFACE"))) {
    return [...own, { value: `${directory.binaryFolder};${directory.sourceFolder}`, origin }];
  }
  return own;
}

/** The items of one target's property, without those of any other. */
export function ownItems(view: TargetView, name: Bytes, context: GenexContext, library?: Reached): Requirement[] {
  const items: Requirement[] = [];
  for (const entry of entriesOf(view, name)) {
    for (const value of itemsOf(entry, view.target, name, context))
      items.push({ value, origin: entry.origin, library });
  }
  return items;
}

function interfaceItems(
  head: TargetView,
  name: Bytes,
  libraries: readonly Reached[],
  context: GenexContext,
): Requirement[] {
  const property = `INTERFACE_${name}`;
  // A library whose own entry is asking adds nothing more.
  const asking = new Set<Target>();
  for (let frame = context.property; frame; frame = frame.parent) if (frame.name === property) asking.add(frame.target);
  const items: Requirement[] = [];
  for (const library of libraries) {
    if (asking.has(library.target)) continue;
    for (const item of ownItems(head.of(library.target), property, context, library)) items.push(item);
  }
  return items;
}

/** All that a target gets of a requirement such as COMPILE_OPTIONS, each item at its first place. */
export function requirementsOf(head: TargetView, name: Bytes, changes: Partial<GenexContext> = {}): Requirement[] {
  const context = head.context(changes);
  const usage = LINK_PROPERTIES.has(name) && head.target.policies.isNew(99) ? "link" : "compile";
  const libraries = linkClosure(head, usage, usage === "link" ? (changes.linkLanguage ?? "") : "");
  const items = [...ownItems(head, name, context), ...interfaceItems(head, name, libraries, context)];
  return uniqueBy(name === "COMPILE_OPTIONS" ? withoutMarkedTwins(head, items) : items, ({ value }) => value);
}

/** How a property spreads over the link graph, if it does. */
function usageOf(view: TargetView, name: Bytes, context: GenexContext): Usage | undefined {
  const { policies } = context.directory;
  if (COMPILE_PROPERTIES.has(name)) return "compile";
  if (LINK_PROPERTIES.has(name)) return policies.isNew(166) ? "link" : "compile";
  // While the libraries are being read, they cannot be asked yet.
  if (!view.since("3.30") || context.libraries) return undefined;
  if (name === "LINK_LIBRARIES" && (context.callPolicies ?? policies).isNew(189)) return "link";
  return (["link", "compile"] as const).find((usage) => declaredTransitive(view, usage).has(name));
}

/** The names in TRANSITIVE_COMPILE_PROPERTIES or TRANSITIVE_LINK_PROPERTIES of a target and its libraries. */
const declaredTransitive = perTarget("transitive properties", (view, usage: Usage) => {
  const owners = [...reachFrom([view], { head: view, usage, linkLanguage: "" }), ...linkClosure(view, usage, "")];
  const names = owners.flatMap(({ target }) =>
    splitList(target.properties.get(`TRANSITIVE_${upperCase(usage)}_PROPERTIES`)),
  );
  return new Set(names.map((name) => name.replace(/^INTERFACE_/, "")));
});

/** The value of $<TARGET_PROPERTY> for a usage requirement; undefined for any other property. */
export function transitiveProperty(view: TargetView, name: Bytes, asked: GenexContext): Bytes | undefined {
  const { target, resolution } = view;
  const base = name.replace(/^INTERFACE_/, "");
  const usage = usageOf(view, base, asked);
  if (!usage) return undefined;
  const isInterface = base !== name;
  const head = isInterface ? view.of(asked.head ?? target) : view;
  const linkLanguage = asked.linkLanguage ?? "";
  const context: GenexContext = {
    ...asked,
    head: head.target,
    ...(base === "LINK_LIBRARIES" && { libraries: usage, linkLanguage }),
  };
  const libraries = isInterface
    ? reachFrom([view], { head, usage, linkLanguage }).slice(1)
    : linkClosure(view, usage, linkLanguage);
  const own = COMPILE_PROPERTIES.has(base)
    ? entriesOf(view, name)
        .map(({ value }) => value)
        .join(";")
    : (rawTargetProperty(resolution.model, target, name) ?? "");
  return [
    ...splitList(evaluateGenex(own, { ...context, current: target })),
    ...interfaceItems(view, base, libraries, context).map(({ value }) => value),
  ].join(";");
}
