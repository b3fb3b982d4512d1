// The preprocessor definitions of a compile.
import { type Bytes, compareBytes } from "../../../support/bytes.js";
import { uniqueBy } from "../../../support/collections.js";
import { makeCIdentifier, splitList } from "../../../support/values.js";
import { type Argument, shellArguments } from "../flags.js";
import { requirementsOf } from "../requirements.js";
import type { TargetView } from "../view.js";

export interface Definitions {
  /** Without -D. */
  readonly defines: readonly Argument[];
  /** Other flags that came along inside a definition. */
  readonly strays: readonly Argument[];
}

export function definitionsOf(view: TargetView, language: Bytes): Definitions {
  const { type, name } = view.target;
  const isExported = type === "SHARED_LIBRARY" || type === "MODULE_LIBRARY" || view.exportsSymbols;
  const symbol = view.property("DEFINE_SYMBOL") ?? makeCIdentifier(`${name}_EXPORTS`);
  const own = isExported ? splitList(symbol).map((value) => ({ value, origin: view.originOf("DEFINE_SYMBOL") })) : [];
  return sortDefinitions(view, [...own, ...requirementsOf(view, "COMPILE_DEFINITIONS", { language })]);
}

export function sortDefinitions(view: TargetView, given: readonly Argument[]): Definitions {
  const bare = view.since("3.26") ? given.map((item) => ({ ...item, value: item.value.replace(/^-D/, "") })) : given;
  const words = uniqueBy(
    bare.filter((item) => isPassable(view, item)),
    ({ value }) => value,
  )
    .sort((a, b) => compareBytes(a.value, b.value))
    .flatMap(asArguments);
  const isDefinition = ({ value }: Argument): boolean => value.startsWith("-D");
  return {
    defines: words.filter(isDefinition).map((word) => ({ ...word, value: word.value.slice(2) })),
    strays: words.filter((word) => !isDefinition(word)),
  };
}

/** CMake quotes a definition's value but not its name, so "A -DB" gives two definitions. */
function asArguments(definition: Argument): Argument[] {
  const [, name = "", value = ""] = /^([^=]*)([^]*)$/.exec(definition.value) ?? [];
  if (/^\w*$/.test(name)) return [{ ...definition, value: `-D${definition.value}` }];
  const words = shellArguments(`-D${name.replace(/^ +/, "")}`, definition);
  return words.map((word, index) => (index === words.length - 1 ? { ...word, value: word.value + value } : word));
}

function isPassable(view: TargetView, { value, origin }: Argument): boolean {
  const reason = /^[^=]*\(/.test(value) ? "takes arguments" : value.includes("#") ? "holds a #" : undefined;
  if (reason) {
    view.warn(
      "dropped-definition",
      `the definition "${value}" ${reason}, so CMake drops it, and so does the Makefile`,
      {
        origin,
        help: "define it in a header, or pass it with target_compile_options",
      },
    );
  }
  return !reason && value !== "";
}
