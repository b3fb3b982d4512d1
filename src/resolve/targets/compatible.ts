// Properties on which a target and its libraries must agree: COMPATIBLE_INTERFACE_* and position independence.
import type { Bytes } from "../../support/bytes.js";
import { isOn, splitList } from "../../support/values.js";
import { linkClosure } from "./link/link-items.js";
import { perTarget, type TargetView } from "./view.js";

const KINDS = ["BOOL", "STRING", "NUMBER_MIN", "NUMBER_MAX"] as const;
type Kind = (typeof KINDS)[number];

/** The properties that the target's libraries declare, by name. */
export const compatibleProperties = perTarget("compatible properties", (view) => {
  const kinds = new Map<Bytes, Kind>([["POSITION_INDEPENDENT_CODE", "BOOL"]]);
  for (const { target } of linkClosure(view, "compile", "")) {
    for (const kind of KINDS) {
      for (const name of splitList(target.properties.get(`COMPATIBLE_INTERFACE_${kind}`))) kinds.set(name, kind);
    }
  }
  return kinds;
});

/** The value that suits the target and all its libraries; a disagreement is an error. */
export function agreedValue(view: TargetView, name: Bytes): Bytes | undefined {
  const kind = compatibleProperties(view).get(name);
  const normal = (value: Bytes | undefined): Bytes | undefined =>
    kind === "BOOL" && value !== undefined ? (isOn(value) ? "1" : "0") : value;
  let agreed = normal(view.property(name));
  for (const { target } of linkClosure(view, "compile", "")) {
    const library = view.of(target);
    const wanted = normal(library.evaluated(`INTERFACE_${name}`, { head: view.target, current: target }));
    if (wanted === undefined || wanted === agreed) continue;
    if (agreed === undefined) agreed = wanted;
    else if (kind === "NUMBER_MAX") agreed = Number(wanted) > Number(agreed) ? wanted : agreed;
    else if (kind === "NUMBER_MIN") agreed = Number(wanted) < Number(agreed) ? wanted : agreed;
    else {
      view.error(
        "incompatible-property",
        `"${view.target.name}" has ${name} ${agreed}, but "${target.name}" needs ${wanted}`,
        {
          origin: library.originOf(`INTERFACE_${name}`),
          help: "give the target and its libraries the same value",
        },
      );
    }
  }
  return agreed ?? (kind === "BOOL" ? "0" : undefined);
}

export const isPositionIndependent = perTarget(
  "position independence",
  (view) => agreedValue(view, "POSITION_INDEPENDENT_CODE") === "1",
);
