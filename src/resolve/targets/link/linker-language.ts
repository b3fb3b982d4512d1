// Which language's compiler links a target.
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { isOn, splitList } from "../../../support/values.js";
import { externalObjectsOf, makerOf } from "../objects.js";
import { sourcesOf } from "../sources.js";
import { perTarget, type TargetView } from "../view.js";
import { importedValue, linkClosure } from "./link-items.js";

const sourceLanguagesOf = perTarget("languages", (view) =>
  unique(sourcesOf(view).map(({ language }) => language)).filter(Boolean),
);

/** The languages of the code that ends up in the target's own file. */
export const ownLanguagesOf = perTarget("languages", (view): readonly Bytes[] => {
  if (view.target.imported) return splitList(importedValue(view, "IMPORTED_LINK_INTERFACE_LANGUAGES"));
  const makers = unique(externalObjectsOf(view).flatMap((object) => makerOf(view, object) ?? []));
  return unique([view.target, ...makers].flatMap((target) => sourceLanguagesOf(view.of(target)))).sort();
});

/** With those of the archives that it links, whose runtime libraries it needs. */
export function linkedLanguagesOf(view: TargetView, linkLanguage: Bytes): Bytes[] {
  const archives = linkClosure(view, "link", linkLanguage).filter(({ target }) => target.type === "STATIC_LIBRARY");
  return unique([view, ...archives].flatMap(({ target }) => ownLanguagesOf(view.of(target))));
}

/** Empty when nothing tells. */
export const linkerLanguageOf = perTarget("linker language", (view): Bytes => {
  const chosen = view.isOn("HAS_CXX") ? "CXX" : view.property("LINKER_LANGUAGE");
  if (chosen) return chosen;
  const own = ownLanguagesOf(view);
  const preferenceOf = (language: Bytes): number => Number(linkerFact(view, language, "PREFERENCE")) || 0;
  const propagates = (language: Bytes): boolean => isOn(linkerFact(view, language, "PREFERENCE_PROPAGATES"));
  const candidates = linkedLanguagesOf(view, "").filter((language) => own.includes(language) || propagates(language));
  return candidates.sort((a, b) => preferenceOf(b) - preferenceOf(a))[0] ?? "";
});

/** A language may have been enabled in another directory only. */
function linkerFact(view: TargetView, language: Bytes, fact: Bytes): Bytes | undefined {
  const name = `CMAKE_${language}_LINKER_${fact}`;
  const isEnabledHere = view.definition(`CMAKE_${language}_COMPILER_LOADED`) !== undefined;
  if (isEnabledHere) return view.definition(name);
  return view.resolution.model.directories.find(({ variables }) => variables.has(name))?.variables.get(name);
}
