import type { Model } from "../../model/model.js";
import type { Bytes } from "../../support/bytes.js";
import type { Diagnostics } from "../../support/diagnostics.js";
import { didYouMean } from "../../support/suggestions.js";
import type { Workspace } from "./workspace.js";

/**
 * A -D that no listfile mentions may still be for a module or a template. But one that is nearly the name of an
 * option leaves that option at its default, against the user's wish.
 */
export function warnOfMistypedDefinitions(
  { options, session }: Workspace,
  model: Model,
  diagnostics: Diagnostics,
): void {
  const declared = [...model.cache].flatMap(([name, entry]) => (entry.declared ? name : []));
  const isMentioned = (name: Bytes): boolean =>
    session.listfiles.listfiles().some(({ source }) => source.text.includes(name));
  for (const { name } of options.definitions ?? []) {
    if (name.startsWith("CMAKE_") || declared.includes(name) || isMentioned(name)) continue;
    const help = didYouMean(name, declared);
    if (help) diagnostics.warn({ id: "unused-definition", message: `the project does not use -D${name}`, help });
  }
}
