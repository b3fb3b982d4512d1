// Which targets must be built before a target.
import type { Target } from "../../model/target.js";
import type { Bytes } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import { didYouMean } from "../../support/suggestions.js";
import { linkClosure, linkImplementation, linkInterface, type LinkItem } from "./link/link-items.js";
import { externalObjectsOf, makerOf } from "./objects.js";
import { rangeOfWord } from "./sources.js";
import type { TargetView } from "./view.js";

export function dependenciesOf(view: TargetView, linkLanguage: Bytes): { linked: Bytes[]; after: Bytes[] } {
  const consumer = { head: view, usage: "link", linkLanguage } as const;
  const libraries = linkClosure(view, "link", linkLanguage).map(({ target }) => target);
  const own = linkImplementation(view, "link", linkLanguage);
  const isOutside = ({ target }: LinkItem): boolean => !target;
  const outside = [own, ...libraries.map((library) => linkInterface(library, consumer))].flatMap((items) =>
    items.filter(isOutside),
  );
  for (const item of outside) checkOutsideItem(view, item, own.includes(item));
  const objects = [...externalObjectsOf(view), ...outside.map(({ name }) => name)];
  const linked = unique([...libraries, ...objects.flatMap((object) => makerOf(view, object) ?? [])]);

  // An imported target is not built, so what it waits for is handed on to those who use it.
  const awaited = new Set([view.target, ...linked.filter(({ imported }) => imported)]);
  const after = new Set<Target>();
  for (const target of awaited) {
    for (const dependency of addedDependencies(view, target)) (dependency.imported ? awaited : after).add(dependency);
  }
  const names = (targets: Iterable<Target>): Bytes[] =>
    [...targets].filter((target) => !target.imported && target !== view.target).map(({ name }) => name);
  return { linked: names(linked), after: names(after) };
}

function addedDependencies(view: TargetView, target: Target): Target[] {
  const { model, diagnostics } = view.resolution;
  return target.dependencies.flatMap(({ value: name, origin, from = target.directory }) => {
    const dependency = model.findTarget(name, from) ?? model.findTarget(name, target.directory);
    if (dependency) return [dependency];
    diagnostics[target.directory.policies.isNew(46) ? "error" : "warn"]({
      id: "unknown-target",
      message: `"${target.name}" depends on "${name}", which is not a target`,
      origin,
      range: rangeOfWord(origin, name),
      help: didYouMean(name, model.targets.keys()) ?? "to depend on a file, list it among the sources",
    });
    return [];
  });
}

function checkOutsideItem(view: TargetView, { name, origin }: LinkItem, isOwn: boolean): void {
  const { target, resolution } = view;
  const mustBeTarget = name.includes("::") && target.policies.isNew(28) && !name.startsWith("-");
  const onlyTargets = isOwn && view.isOn("LINK_LIBRARIES_ONLY_TARGETS") && /^[\w.+][\w.:+-]*$/.test(name);
  if (!mustBeTarget && !onlyTargets) return;
  view.error("unknown-target", `"${target.name}" links "${name}", which is not a target`, {
    origin,
    range: rangeOfWord(origin, name),
    help:
      didYouMean(name, [...resolution.model.aliases.keys(), ...target.directory.localTargets.keys()]) ??
      "a find_package() call or an ALIAS may be missing",
  });
}
