import type { Bytes } from "./bytes.js";

/**
 * What follows a keyword: nothing (`flag`), one `value`, a `list` up to the next keyword (repeats add to it),
 * or `lists`, where each repeat starts a new list, as COMMAND does.
 */
export type KeywordKind = "flag" | "value" | "list" | "lists";

export type KeywordSchema = Readonly<Record<string, KeywordKind>>;

/** The keywords of a command. The evaluator parses by them, the formatter lays out by them, the docs list them. */
export interface CommandSignature {
  readonly name: string;
  readonly keywords?: KeywordSchema;
  /** For a command whose first argument picks the form, as in file(GLOB ...). */
  readonly subcommands?: Readonly<Record<string, KeywordSchema>>;
}

interface ValueOfKind {
  flag: boolean;
  value: Bytes | undefined;
  list: Bytes[] | undefined;
  lists: Bytes[][] | undefined;
}

export type ParsedKeywords<Schema extends KeywordSchema> = { [Name in keyof Schema]: ValueOfKind[Schema[Name]] } & {
  /** The arguments that belong to no keyword. */
  readonly rest: Bytes[];
  /** The `value` keywords that were given no value. */
  readonly missingValues: string[];
};

export function parseKeywords<const Schema extends KeywordSchema>(
  schema: Schema,
  args: readonly Bytes[],
): ParsedKeywords<Schema> {
  const found: Record<string, ValueOfKind[KeywordKind]> = {};
  for (const name in schema) if (schema[name] === "flag") found[name] = false;
  const rest: Bytes[] = [];
  const missingValues: string[] = [];
  let awaitsValue: string | undefined;
  let open = rest;
  for (const arg of args) {
    const kind = Object.hasOwn(schema, arg) ? schema[arg] : undefined;
    if (kind === undefined) {
      if (awaitsValue === undefined) open.push(arg);
      else found[awaitsValue] = arg;
      awaitsValue = undefined;
      continue;
    }
    if (awaitsValue !== undefined) missingValues.push(awaitsValue);
    awaitsValue = kind === "value" ? arg : undefined;
    open = rest;
    if (kind === "flag") found[arg] = true;
    else if (kind === "list") open = (found[arg] ??= []) as Bytes[];
    else if (kind === "lists") ((found[arg] ??= []) as Bytes[][]).push((open = []));
  }
  if (awaitsValue !== undefined) missingValues.push(awaitsValue);
  return Object.assign(found, { rest, missingValues }) as ParsedKeywords<Schema>;
}
