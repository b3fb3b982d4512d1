// A check of an outside package follows the user's ZLIB_CFLAGS and ZLIB_LIBS, as the build does.
import type { Word } from "../../ir/commands.js";
import type { CheckProbe, Probe } from "../../ir/probes.js";
import { setting, type Text } from "../../ir/text.js";
import { unique } from "../../support/collections.js";
import type { Resolution } from "../context.js";
import { LinkerSearch } from "./libraries.js";
import { OUTSIDE_SETTINGS } from "./setting-table.js";

export function nameInProbes(resolution: Resolution, probes: readonly Probe[]): readonly Probe[] {
  const settings = resolution
    .state(OUTSIDE_SETTINGS)
    .all()
    .filter(({ kind }) => kind === "dependency");
  if (settings.length === 0) return probes;
  const linker = new LinkerSearch(resolution);
  const nameByPath = new Map(
    settings.flatMap(({ name, found = [] }) => found.map((path) => [linker.real(path), name])),
  );
  const nameOfPath = (path: Text | undefined): string | undefined =>
    path?.startsWith("/") ? nameByPath.get(linker.real(path)) : undefined;
  const nameOfLibrary = (word: Word): string | undefined =>
    typeof word === "string" ? nameOfPath(word.startsWith("-l") ? linker.find(word.slice(2), []) : word) : undefined;
  const withLibraries = (words: readonly Word[]): Word[] =>
    words.flatMap((word, at): Word[] => {
      const name = nameOfLibrary(word);
      if (name === undefined) return [word];
      return name === nameOfLibrary(words[at - 1] ?? "") ? [] : [setting(name)];
    });
  const withIncludes = (words: readonly Word[]): Word[] =>
    words.flatMap((word, at): Word[] => {
      if (typeof word !== "string") return [word];
      if (word === "-isystem") return nameOfPath(String(words[at + 1])) === undefined ? [word] : [];
      const name = nameOfPath(words[at - 1] === "-isystem" ? word : /^-I(.+)/.exec(word)?.[1]);
      return [name === undefined ? word : setting(name)];
    });

  const inCheck = (probe: CheckProbe): CheckProbe => {
    const { link } = probe;
    const linked = unique((link?.libraries ?? []).flatMap((word) => nameOfLibrary(word) ?? []));
    const empty = settings.filter(
      ({ name, found }) => !found && linked.some((libs) => libs.startsWith(name.replace(/CFLAGS$/, ""))),
    );
    const sources = probe.sources.map((unit) => ({
      ...unit,
      flags: [...withIncludes(unit.flags), ...empty.map(({ name }) => setting(name))],
    }));
    return { ...probe, sources, link: link && { ...link, libraries: withLibraries(link.libraries) } };
  };
  return probes.map((probe) => (probe.kind === "check" ? inCheck(probe) : probe));
}
