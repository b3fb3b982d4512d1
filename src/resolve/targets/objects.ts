// The object files that a target makes, and those that it links.
import type { ObjectInput } from "../../ir/targets.js";
import { isObjectFile, objectFile, partsOf, type Text } from "../../ir/text.js";
import type { Target } from "../../model/target.js";
import { unique } from "../../support/collections.js";
import { splitList } from "../../support/values.js";
import { compiledSourcesOf } from "./compile/unity.js";
import { importedValue, linkImplementation } from "./link/link-items.js";
import { sourcesOf } from "./sources.js";
import { perTarget, type TargetView } from "./view.js";

/** What $<TARGET_OBJECTS> gives: holes, or the paths of an imported target's objects. */
export const objectsOf = perTarget("objects", (view): readonly Text[] => {
  const { target, resolution } = view;
  if (target.imported) return splitList(importedValue(view, "IMPORTED_OBJECTS"));
  return compiledSourcesOf(view).map(({ path }) => objectFile(target.name, resolution.anchors.lift(path)));
});

/** The objects of others: those listed as sources, then those of each object library that it links directly. */
export const externalObjectsOf = perTarget("objects", (view): readonly Text[] => {
  const listed = sourcesOf(view)
    .filter(({ kind }) => kind === "object")
    .map(({ path }) => path);
  if (view.target.type === "OBJECT_LIBRARY") return listed;
  const linked = linkImplementation(view, "link", "").flatMap(({ target }) =>
    target?.type === "OBJECT_LIBRARY" ? objectsOf(view.of(target)) : [],
  );
  return unique([...listed, ...linked]);
});

/** The target that compiles an object; undefined for a plain file. */
export function makerOf({ resolution }: TargetView, object: Text): Target | undefined {
  const [part] = isObjectFile(object) ? partsOf(object) : [];
  return part?.kind === "object" ? resolution.model.targets.get(part.target) : undefined;
}

/** The objects in link order, with each complete set named by its target. */
export function objectInputsOf(view: TargetView): ObjectInput[] {
  const objects = externalObjectsOf(view);
  const inputs: ObjectInput[] = objectsOf(view).length > 0 ? [{ ofTarget: view.target.name }] : [];
  for (let at = 0; at < objects.length;) {
    const first = objects[at] ?? "";
    const maker = makerOf(view, first);
    const set = maker ? objectsOf(view.of(maker)) : [];
    const isWhole = maker && set.every((object, offset) => object === objects[at + offset]);
    inputs.push(isWhole ? { ofTarget: maker.name } : { file: maker ? first : view.resolution.anchors.lift(first) });
    at += isWhole ? set.length : 1;
  }
  return inputs;
}
