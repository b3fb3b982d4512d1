// Last touches that shorten long lists without changing what make reads in them.
import { sameItems } from "../../../support/collections.js";
import { type Assignment, type Section, type Statement, use } from "../text/syntax.js";

const SHORTEST_RUN = 4;

/** A target that has all the sources of an earlier one names that list, so that a new file is added once. */
export function shareSources(sections: readonly Section[]): Section[] {
  const byFirstSource = new Map<string, Assignment>();
  const share = (statement: Statement): Statement => {
    if (statement.kind !== "assignment" || !statement.name.endsWith("_SOURCES")) return statement;
    const { words } = statement;
    for (const [start, word] of words.entries()) {
      const earlier = byFirstSource.get(word);
      if (!earlier || !sameItems(words.slice(start, start + earlier.words.length), earlier.words)) continue;
      return { ...statement, words: words.toSpliced(start, earlier.words.length, use(earlier.name)) };
    }
    if (words[0] !== undefined && words.length >= SHORTEST_RUN && !byFirstSource.has(words[0]))
      byFirstSource.set(words[0], statement);
    return statement;
  };
  // Only what stands outside every conditional is sure to have a value.
  return sections.map((part) => ({ ...part, statements: part.statements.map(share) }));
}

/** In lists of paths, names the folder of a run of neighbours once. */
export function factorFolders(statements: readonly Statement[]): Statement[] {
  return statements.map((statement) => {
    if (statement.kind === "conditional") {
      return { ...statement, then: factorFolders(statement.then), otherwise: factorFolders(statement.otherwise) };
    }
    return statement.kind === "assignment" && statement.paths
      ? { ...statement, words: factor(statement.words) }
      : statement;
  });
}

function factor(words: readonly string[]): string[] {
  const runs: { folder: string; names: string[] }[] = [];
  for (const word of words) {
    const [, folder = "", name = word] = /^(\$\(B\)\/[\w./+-]+\/)([\w.+-]+)$/.exec(word) ?? [];
    const run = runs.at(-1);
    if (run?.folder === folder) run.names.push(name);
    else runs.push({ folder, names: [name] });
  }
  return runs.flatMap(({ folder, names }) => {
    if (folder === "" || names.length < SHORTEST_RUN) return names.map((name) => folder + name);
    return [`$(addprefix ${folder},`, ...names.slice(0, -1), `${names.at(-1)})`];
  });
}
