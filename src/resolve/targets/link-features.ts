// $<LINK_LIBRARY> and $<LINK_GROUP>: the options that stand around some libraries.
import type { Bytes } from "../../support/bytes.js";
import type { Origin } from "../../support/source.js";
import { isOn, splitList } from "../../support/values.js";
import { plainArguments } from "./driver.js";
import { type Argument, shellArguments, wrapLinkerOptions } from "./flags.js";
import type { TargetView } from "./view.js";

export interface Feature {
  readonly before: readonly Argument[];
  readonly after: readonly Argument[];
  /** How each library is written; empty for a group. */
  readonly pattern: Bytes;
}

export function featureOf(
  view: TargetView,
  language: Bytes,
  kind: "LIBRARY" | "GROUP",
  name: Bytes,
  origin: Origin,
): Feature {
  const variable = [`CMAKE_${language}_LINK_${kind}_USING_${name}`, `CMAKE_LINK_${kind}_USING_${name}`].find(
    (candidate) => view.definition(`${candidate}_SUPPORTED`) !== undefined,
  );
  const parts =
    variable && isOn(view.definition(`${variable}_SUPPORTED`)) ? splitList(view.variable(variable), true) : [];
  if (!(kind === "GROUP" ? [2] : [1, 3]).includes(parts.length)) {
    view.error(
      "unknown-link-feature",
      `the linker of "${view.target.name}" has no feature ${name} for $<LINK_${kind}>`,
      {
        origin,
        help: `define CMAKE_LINK_${kind}_USING_${name} and CMAKE_LINK_${kind}_USING_${name}_SUPPORTED`,
      },
    );
    return { before: [], after: [], pattern: "<LINK_ITEM>" };
  }
  const pattern = kind === "GROUP" ? "" : parts.splice(parts.length >> 1, 1).join("");
  const [before = "", after = ""] = parts;
  return {
    before: optionsIn(view, language, before, origin),
    after: optionsIn(view, language, after, origin),
    pattern,
  };
}

function optionsIn(view: TargetView, language: Bytes, text: Bytes, origin?: Origin): Argument[] {
  const options = text.startsWith("LINKER:") ? plainArguments([text], origin) : shellArguments(text, { origin });
  return wrapLinkerOptions(view, language, options);
}

/** One library, written as the feature's pattern says. `library` is its path, or its name without -l. */
export function applyPattern(
  view: TargetView,
  language: Bytes,
  feature: Feature,
  library: Bytes,
  usual: Argument,
): Argument[] {
  const form = library.startsWith("/") ? "PATH" : "NAME";
  const pattern = feature.pattern.replace(/(PATH|NAME)\{([^}]*)\}/g, (_, kind, text) => (kind === form ? text : ""));
  const values: Record<string, Bytes> = { LIBRARY: library, LIB_ITEM: usual.value, LINK_ITEM: usual.value };
  return optionsIn(view, language, pattern).map(({ value }) => ({
    ...usual,
    value: value.replace(/<(LIBRARY|LIB_ITEM|LINK_ITEM)>/g, (_, name) => values[name] ?? ""),
  }));
}
