// Names once the flags that several targets have, and writes short lists straight into their commands.
import { getOrCreate, groupBy } from "../../../support/collections.js";
import { Names } from "../text/names.js";
import {
  assign,
  type Assignment,
  comment,
  flatten,
  type Section,
  section,
  type Statement,
  use,
} from "../text/syntax.js";

const LONGEST_INLINE = 48;
const SHORTEST_SHARED_RUN = 60;

type FlagList = Assignment & { readonly share: string };

function isFlagList(statement: Statement): statement is FlagList {
  return statement.kind === "assignment" && statement.share !== undefined;
}

/** `key` names the section that receives the shared lists. `isPlain` words may move into a command. */
export function shareFlags(sections: readonly Section[], key: string, isPlain: (word: string) => boolean): Section[] {
  const statements = sections.flatMap((part) => flatten(part.statements));
  const names = new Names(statements.flatMap((statement) => (statement.kind === "assignment" ? [statement.name] : [])));
  const isShort = (words: readonly string[]): boolean =>
    words.join(" ").length <= LONGEST_INLINE && words.every(isPlain);
  const lists = statements.filter(isFlagList).filter((list) => !isShort(list.words));
  const alike = [...groupBy(lists, (list) => list.words.join("\n")).values()];
  const shared: Assignment[] = [];
  const runs = nameCommonRuns(
    alike.map(([list]) => list?.words ?? []),
    names,
    shared,
  );
  const replacements = new Map<Assignment, readonly string[]>();
  alike.forEach((users, index) => {
    let words = runs[index] ?? [];
    if (users.length > 1 && !isShort(words)) {
      const name = names.claim(nameFor(users));
      shared.push(assign(name, "=", words, { share: name }));
      words = [use(name)];
    }
    for (const user of users) replacements.set(user, words);
  });
  const rewrite = (within: readonly Statement[]): Statement[] =>
    inlineShortLists(within, replacements, isShort, rewrite);
  return sections.map((part) => {
    if (part.key !== key) return { ...part, statements: rewrite(part.statements) };
    return section(key, shared.length > 0 ? [comment("Flags that several targets have"), ...shared] : []);
  });
}

/** After the folder of the targets, if they have the same one. */
function nameFor(users: readonly FlagList[]): string {
  const stem = users[0]?.share ?? "";
  return users.every(({ share }) => share === stem) ? stem : stem.replace(/^.*_/, "COMMON_");
}

/** Replaces each long run of words that stand together in several lists, and nowhere else, by a variable. */
function nameCommonRuns(lists: readonly (readonly string[])[], names: Names, shared: Assignment[]): string[][] {
  const users = new Map<string, number[]>();
  lists.forEach((words, index) => words.forEach((word) => getOrCreate(users, word, () => []).push(index)));
  const signatures = new Map<string, number>();
  const signatureOf = new Map(
    [...users].map(([word, indexes]) => [word, getOrCreate(signatures, indexes.join(), () => signatures.size)]),
  );
  const differ = (first: string | undefined, second: string): boolean =>
    first === undefined || signatureOf.get(first) !== signatureOf.get(second);
  // Where one list has a word of its own inside a run, the run is cut in all lists, or their pieces would not match.
  const starts = new Set(lists.flatMap((words) => words.filter((word, index) => differ(words[index - 1], word))));
  const cut = lists.map((words) => {
    const runs: string[][] = [];
    for (const word of words) {
      if (starts.has(word)) runs.push([word]);
      else runs.at(-1)?.push(word);
    }
    return runs;
  });
  const repeats = groupBy(cut.flat(), (run) => run.join(" "));
  const named = new Map<string, string>();
  return cut.map((runs) =>
    runs.flatMap((run) => {
      const text = run.join(" ");
      if (text.length < SHORTEST_SHARED_RUN || run.length < 2 || (repeats.get(text)?.length ?? 0) < 2) return run;
      const name = getOrCreate(named, text, () => {
        const claimed = names.claim(`COMMON_${kindOf(run)}`);
        shared.push(assign(claimed, "=", run, { share: claimed }));
        return claimed;
      });
      return [use(name)];
    }),
  );
}

const KINDS: readonly (readonly [RegExp, string])[] = [
  [/^-W(?!l,)|^-pedantic/, "WARNINGS"],
  [/^'?-D/, "DEFINES"],
  [/^-I|^-isystem/, "INCLUDES"],
  [/^-l|\.(a|so[.\d]*|dylib)$|_LIBS\)$/, "LIBS"],
];

function kindOf(words: readonly string[]): string {
  const isMostly = (pattern: RegExp): boolean =>
    words.filter((word) => pattern.test(word)).length >= words.length * 0.75;
  return KINDS.find(([pattern]) => isMostly(pattern))?.[1] ?? "FLAGS";
}

function inlineShortLists(
  statements: readonly Statement[],
  replacements: ReadonlyMap<Assignment, readonly string[]>,
  isShort: (words: readonly string[]) => boolean,
  rewrite: (within: readonly Statement[]) => Statement[],
): Statement[] {
  const wordsOf = (list: Assignment): readonly string[] => replacements.get(list) ?? list.words;
  // A list that is set or read inside a conditional keeps its variable.
  const nested = flatten(statements.filter((statement) => statement.kind === "conditional"));
  const isReadInside = (name: string): boolean =>
    nested.some((inner) => inner.kind === "assignment" && inner.words.some((word) => word.includes(use(name))));
  const commands = statements.filter((statement) => statement.kind === "assignment");
  const isRead = (name: string): boolean => commands.some((command) => command.words.includes(use(name)));
  const short = statements
    .filter(isFlagList)
    .filter((list) => isShort(wordsOf(list)) && isRead(list.name) && !isReadInside(list.name));
  const inlined = new Map(short.map((list) => [use(list.name), wordsOf(list)]));
  let gap = false;
  return statements.flatMap((statement): Statement[] => {
    gap ||= statement.gap === true;
    if (statement.kind === "assignment" && inlined.has(use(statement.name))) return [];
    const spaced = { ...statement, gap };
    gap = false;
    if (spaced.kind === "conditional")
      return [{ ...spaced, then: rewrite(spaced.then), otherwise: rewrite(spaced.otherwise) }];
    if (spaced.kind !== "assignment" || statement.kind !== "assignment") return [spaced];
    return [{ ...spaced, words: wordsOf(statement).flatMap((word) => inlined.get(word) ?? [word]) }];
  });
}
