// A merged tree as make syntax: ifeq blocks around statements and lists, $(if) inside a line.
import { ALWAYS, type Condition } from "../../../ir/conditions.js";
import {
  type Assignment,
  conditional,
  type RecipeConditional,
  type Rule,
  type Section,
  type Statement,
  type StoredText,
} from "../text/syntax.js";
import { getOrCreate } from "../../../support/collections.js";
import { Names } from "../text/names.js";
import { asArgument } from "../text/spelling.js";
import type { ConditionText } from "./condition-text.js";
import { withoutEchoes } from "./echoes.js";
import type { Merged } from "./merged-tree.js";
import { type Fragment, identityOf, textOf } from "./pieces.js";

/** Neighbours with one condition, and the neighbours after them that are there exactly when they are not. */
interface Run {
  readonly when: Condition;
  readonly then: Merged[];
  readonly otherwise: Merged[];
}

function runsOf(list: readonly Merged[]): Run[] {
  const runs: Run[] = [];
  for (const merged of list) {
    const run = runs.at(-1);
    if (run?.when.alternatives !== merged.when.alternatives)
      runs.push({ when: merged.when, then: [merged], otherwise: [] });
    else (run.when.isNegated === merged.when.isNegated ? run.then : run.otherwise).push(merged);
  }
  // "If A, else" reads better than "unless A, else".
  return runs.map((run) =>
    run.when.isNegated && run.otherwise.length > 0
      ? { when: { ...run.when, isNegated: false }, then: run.otherwise, otherwise: run.then }
      : run,
  );
}

export class Renderer {
  /** The words that stand for a run of conditional ones, until `expandLists` turns them into blocks. */
  private readonly blocks = new Map<string, { test: string; then: string[]; otherwise: string[] }>();

  constructor(private readonly text: ConditionText) {}

  private readonly simplify = (list: readonly Merged[]): Merged[] => withoutEchoes(list, this.text.switches);

  readonly isUnconditional = (word: string): boolean => !this.blocks.has(word);

  sections(merged: readonly Merged[]): Section[] {
    return runsOf(merged).flatMap(({ when, then, otherwise }) => {
      if (when === ALWAYS) return then.map((part) => this.section(part));
      const [first, ...rest] = then.map((part) => this.section(part));
      const body = (parts: readonly Section[]): Statement[] =>
        parts.flatMap(({ statements }) =>
          statements.map((statement, at) => (at === 0 ? { ...statement, gap: true } : statement)),
        );
      if (!first) return [];
      if (otherwise.length === 0 && body([first, ...rest]).every(isComment)) return [first, ...rest];
      const block = conditional(
        this.text.test(when),
        body([first, ...rest]),
        body(otherwise.map((part) => this.section(part))),
      );
      return [{ key: first.key, statements: [block] }];
    });
  }

  /** Lists of sources and flags get their conditional words through += in blocks. */
  expandLists(statements: readonly Statement[]): Statement[] {
    return statements.flatMap((statement): Statement[] => {
      if (statement.kind === "conditional") {
        return [
          { ...statement, then: this.expandLists(statement.then), otherwise: this.expandLists(statement.otherwise) },
        ];
      }
      const isList =
        statement.kind === "assignment" &&
        (statement.column || statement.paths || statement.share !== undefined) &&
        statement.operator !== "?=";
      return isList && !statement.words.every(this.isUnconditional) ? this.expandList(statement) : [statement];
    });
  }

  private expandList(list: Assignment): Statement[] {
    const more = (words: readonly string[]): Assignment[] =>
      words.length > 0 ? [{ ...list, gap: false, operator: "+=", words }] : [];
    const statements: Statement[] = [];
    let plain: string[] = [];
    const flush = (): void => {
      statements.push(...(statements.length === 0 ? [{ ...list, words: plain }] : more(plain)));
      plain = [];
    };
    for (const word of list.words) {
      const block = this.blocks.get(word);
      if (!block) plain.push(word);
      else {
        flush();
        statements.push(conditional(block.test, more(block.then), more(block.otherwise)));
      }
    }
    flush();
    return statements;
  }

  private section({ piece, lists }: Merged): Section {
    const section = piece as Section;
    return lists ? { key: section.key, statements: this.statements(lists[0] ?? []) } : section;
  }

  private statements(merged: readonly Merged[]): Statement[] {
    return runsOf(merged).flatMap(({ when, then, otherwise }) => {
      const [yes, no] = [then.map((one) => this.statement(one)), otherwise.map((one) => this.statement(one))];
      return when === ALWAYS ? yes : [{ ...conditional(this.text.test(when), yes, no), gap: yes[0]?.gap }];
    });
  }

  private statement({ piece, lists }: Merged): Statement {
    const statement = piece as Statement;
    if (!lists) return statement;
    const [first = [], prerequisites = [], orderOnly = [], recipe = []] = lists;
    if (statement.kind === "assignment") return { ...statement, words: this.words(first) };
    if (statement.kind === "stored") return { ...statement, ...this.storedText(first) };
    if (statement.kind !== "rule") return statement;
    return {
      ...statement,
      targets: this.words(first),
      prerequisites: this.words(prerequisites),
      orderOnly: this.words(orderOnly),
      recipe: this.recipe(recipe),
    };
  }

  private recipe(merged: readonly Merged[]): Rule["recipe"] {
    const stepOf = (step: Merged): Rule["recipe"][number] => {
      if (typeof step.piece === "string") return this.word(step);
      const [lines, otherwise = []] = step.lists ?? [];
      const block = step.piece as RecipeConditional;
      return lines ? { test: block.test, lines: this.recipe(lines), otherwise: this.recipe(otherwise) } : block;
    };
    return runsOf(this.simplify(merged)).flatMap(({ when, then, otherwise }): Rule["recipe"] => {
      const [lines, others] = [then.map(stepOf), otherwise.map(stepOf)];
      return when === ALWAYS ? lines : [{ test: this.text.test(when), lines, otherwise: others }];
    });
  }

  private words(merged: readonly Merged[]): string[] {
    return runsOf(this.simplify(merged)).flatMap(({ when, then, otherwise }) => {
      const [yes, no] = [then.map(this.word), otherwise.map(this.word)];
      if (when === ALWAYS) return yes;
      const alike = this.nearlyAlike(when, yes, no);
      if (alike) return alike;
      const word = this.text.choose(when, asArgument(yes.join(" ")), asArgument(no.join(" ")));
      this.blocks.set(word, { test: this.text.test(when), then: yes, otherwise: no });
      return [word];
    });
  }

  private readonly word = ({ piece, lists }: Merged): string => {
    if (!lists) return piece as string;
    const choose: Chooser = (when, yes, no) => this.text.choose(when, asArgument(yes), asArgument(no));
    return identityOf(piece) + joined(this.simplify(lists[0] ?? []), choose);
  };

  /** The parts that depend on switches stand between @IF_name@, @ELSE@ and @END@. */
  private storedText(merged: readonly Merged[]): Pick<StoredText, "text" | "conditions"> {
    const names = new Names([]);
    const conditions = new Map<string, string>();
    const text = joined(merged, (when, yes, no) => {
      const name = getOrCreate(conditions, this.text.choose(when, "1"), () =>
        names.claim(`IF_${this.text.name(when)}`),
      );
      return `@${name}@${yes}${no && `@ELSE@${no}`}@END@`;
    });
    return { text, conditions: [...conditions].map(([value, name]) => `${name}=${value}`) };
  }

  /** Pairs such as libz.a and libzd.a, with the condition around the one thing in which they differ. */
  private nearlyAlike(when: Condition, yes: readonly string[], no: readonly string[]): string[] | undefined {
    if (yes.length !== no.length) return undefined;
    const words = yes.map((word, index) =>
      withInsertion(word, no[index] ?? "", (a, b) => this.text.choose(when, a, b)),
    );
    return words.every((word) => word !== undefined) ? words : undefined;
  }
}

function isComment(statement: Statement): boolean {
  return statement.kind === "line" && statement.text.startsWith("#");
}

type Chooser = (when: Condition, then: string, otherwise: string) => string;

function joined(fragments: readonly Merged[], choose: Chooser): string {
  const textsOf = (list: readonly Merged[]): string =>
    list.map(({ piece, lists }) => (lists ? joined(lists[0] ?? [], choose) : textOf(piece as Fragment))).join("");
  return runsOf(fragments)
    .map(({ when, then, otherwise }) =>
      when === ALWAYS ? textsOf(then) : choose(when, textsOf(then), textsOf(otherwise)),
    )
    .join("");
}

/** One text for two that differ only by a short insertion, made in one or more places. */
function withInsertion(a: string, b: string, choose: (a: string, b: string) => string): string | undefined {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  let start = 0;
  while (start < short.length && short[start] === long[start]) start++;
  for (let size = 1; size <= 8; size++) {
    const insertion = long.slice(start, start + size);
    if (!/^[\w-]+$/.test(insertion) || /\$\(?[\w.+-]*$/.test(long.slice(0, start))) return undefined;
    const text = withEachInsertion(short, long, insertion, long === a ? choose(insertion, "") : choose("", insertion));
    if (text !== undefined) return text;
  }
  return undefined;
}

function withEachInsertion(short: string, long: string, insertion: string, replacement: string): string | undefined {
  let text = "";
  for (let [from, at] = [0, 0]; at < long.length || from < short.length;) {
    if (short[from] === long[at]) text += short[(at++, from++)];
    else if (long.startsWith(insertion, at) && !/\$\(?[\w.+-]*$/.test(text))
      [text, at] = [text + replacement, at + insertion.length];
    else return undefined;
  }
  return text;
}
