// The make syntax tree. Every string in it is make source text already, spelled by spelling.ts.

export type Statement = Assignment | Rule | Line | Conditional | StoredText;

interface Spaced {
  /** Starts a paragraph. */
  readonly gap?: boolean;
}

export interface Assignment extends Spaced {
  readonly kind: "assignment";
  readonly name: string;
  readonly operator: "=" | ":=" | "?=" | "+=";
  /** A word may hold spaces; a line never breaks inside one. */
  readonly words: readonly string[];
  /** One word to a line. By default words fill the lines. */
  readonly column?: boolean;
  /** The words are paths whose folders may be named once. */
  readonly paths?: boolean;
  /** Marks flags that may be named once for all the targets that have them, and gives that name's stem. */
  readonly share?: string;
}

export interface Rule extends Spaced {
  readonly kind: "rule";
  readonly targets: readonly string[];
  /** The target pattern of a static pattern rule. */
  readonly pattern?: string;
  readonly prerequisites: readonly string[];
  readonly orderOnly: readonly string[];
  /** Without the tab. A line may hold backslash-newlines. */
  readonly recipe: readonly (string | RecipeConditional)[];
  /** make looks at the prerequisites of such a rule only when the one before it, of the same target, is finished. */
  readonly doubleColon?: boolean;
  /** What makes it the same rule in another configuration, where its targets do not. */
  readonly key?: string;
}

/** A comment or a directive. */
export interface Line extends Spaced {
  readonly kind: "line";
  readonly text: string;
}

export interface Conditional extends Spaced {
  readonly kind: "conditional";
  /** The whole opening line, such as `ifeq ($(BUILD_TYPE),Debug)`. */
  readonly test: string;
  readonly then: readonly Statement[];
  readonly otherwise: readonly Statement[];
}

/**
 * A template for make-support/, merged like any statement so that one file serves all options. It is printed as
 * the assignment of the arguments that choose among its parts.
 */
export interface StoredText extends Spaced {
  readonly kind: "stored";
  readonly variable: string;
  readonly name: string;
  readonly text: string;
  readonly conditions: readonly string[];
}

export interface RecipeConditional {
  readonly test: string;
  readonly lines: Rule["recipe"];
  readonly otherwise?: Rule["recipe"];
}

export interface Section {
  /** What makes it the same section in another configuration. */
  readonly key: string;
  readonly statements: readonly Statement[];
}

export function assign(
  name: string,
  operator: Assignment["operator"],
  words: readonly string[],
  layout: Pick<Assignment, "column" | "paths" | "share"> = {},
): Assignment {
  return { kind: "assignment", name, operator, words, ...layout };
}

export function rule(targets: readonly string[], parts: Partial<Omit<Rule, "kind" | "targets">> = {}): Rule {
  return { kind: "rule", targets, prerequisites: [], orderOnly: [], recipe: [], ...parts };
}

export function line(text: string): Line {
  return { kind: "line", text };
}

/** Any text as a comment. A line end or a final backslash in it cannot reach the next line. */
export function comment(text: string): Line {
  const lines = text.split(/\r?\n|\r/).map((part) => `# ${part.replaceAll("\0", "")}`.replace(/[ \t\\]+$/, ""));
  return line(lines.join("\n"));
}

export function conditional(
  test: string,
  then: readonly Statement[],
  otherwise: readonly Statement[] = [],
): Conditional {
  return { kind: "conditional", test, then, otherwise };
}

/** Statements in groups, with a blank line before each group. Empty groups vanish. */
export function paragraphs(...groups: readonly (readonly Statement[])[]): Statement[] {
  return groups.flatMap((group) =>
    group.map((statement, index) => (index === 0 ? { ...statement, gap: true } : statement)),
  );
}

export function section(key: string, ...groups: readonly (readonly Statement[])[]): Section {
  return { key, statements: paragraphs(...groups) };
}

/** The statements, with those inside conditionals in place of the conditionals. */
export function flatten(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) =>
    statement.kind === "conditional" ? flatten([...statement.then, ...statement.otherwise]) : [statement],
  );
}

/** Changes each statement, inside conditionals too. */
export function mapStatements(sections: readonly Section[], change: (statement: Statement) => Statement): Section[] {
  const visit = (statement: Statement): Statement =>
    statement.kind === "conditional"
      ? { ...statement, then: statement.then.map(visit), otherwise: statement.otherwise.map(visit) }
      : change(statement);
  return sections.map((part) => ({ ...part, statements: part.statements.map(visit) }));
}

/** A reference to a variable. */
export function use(name: string): string {
  return `$(${name})`;
}

/** A call of a helper. The arguments must hold no comma and no unbalanced parenthesis. */
export function call(helper: string, ...args: readonly string[]): string {
  return `$(call ${[helper, ...args].join(",")})`;
}

/** The recipe of a file that another rule makes. The + has make look at the file's time, even under -n and -q. */
export const MADE_ELSEWHERE = "+";
