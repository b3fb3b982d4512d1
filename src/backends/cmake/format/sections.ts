// Splits a command's arguments into what stays beside its name and the sections that its keywords open.
import type { CommandSignature, KeywordKind, KeywordSchema } from "../../../support/keywords.js";
import type { Item } from "./nodes.js";

/**
 * How a section's values are laid out when they do not fit on a line: one to a line, in name and value `pairs`,
 * as the `words` of a command line, or as `nested` sections.
 */
export type SectionStyle = "list" | "pairs" | "words" | "nested";

export interface Section {
  /** Left out for an argument or comment that belongs to no keyword. */
  readonly keyword?: Item;
  readonly style: SectionStyle;
  readonly values: Item[];
  readonly sections: Section[];
}

export interface Outline {
  readonly head: readonly Item[];
  readonly sections: readonly Section[];
}

const STYLES: ReadonlyMap<string, SectionStyle> = new Map([
  ["PROPERTIES", "pairs"],
  ["COMMAND", "words"],
  ["ARGS", "words"],
  ["CACHE", "words"],
  ["PROPERTY", "words"],
  ["PERMISSIONS", "words"],
  ["FILE_PERMISSIONS", "words"],
  ["DIRECTORY_PERMISSIONS", "words"],
]);

const SCOPES: KeywordSchema = { PUBLIC: "list", PRIVATE: "list", INTERFACE: "list" };

/** Where a reader groups the arguments otherwise than the evaluator parses them. */
const READING: Readonly<Record<string, KeywordSchema>> = {
  set: { CACHE: "list", PARENT_SCOPE: "flag" },
  set_property: { PROPERTY: "list", TARGET: "list", SOURCE: "list", TEST: "list", DIRECTORY: "list", CACHE: "list" },
  install: { TARGETS: "list", FILES: "list", PROGRAMS: "list", DIRECTORY: "list", EXPORT: "value", CODE: "value" },
  export: { TARGETS: "list", EXPORT: "value" },
  add_test: { NAME: "value", COMMAND: "list" },
};

/** In install(), the options after one of these belong to it. */
const INSTALL_GROUPS =
  /^(ARCHIVE|LIBRARY|RUNTIME|OBJECTS|FRAMEWORK|BUNDLE|(PUBLIC|PRIVATE)_HEADER|RESOURCE|INCLUDES|FILE_SET|PATTERN|REGEX)$/;

/** Commands whose arguments are all alike, so that none belongs beside the name. */
const NO_SUBJECT =
  /^(add_(compile_|link_)?(definitions|options)|(include|link)_directories|link_libraries|mark_as_advanced)$/;
/** Commands in which the argument after the subcommand names what they work on. */
const SUBJECT_AFTER_SUBCOMMAND = /^(list|file|math|cmake_path) |^string (APPEND|PREPEND|CONCAT)$/;
const MODE =
  /^(STATIC|SHARED|MODULE|OBJECT|INTERFACE|UNKNOWN|IMPORTED|GLOBAL|ALL|WIN32|MACOSX_BUNDLE|EXCLUDE_FROM_ALL)$/;

export function wordOf(item: Item | undefined): string {
  return item?.kind === "word" ? item.text : "";
}

export function outline(signature: CommandSignature, items: readonly Item[]): Outline {
  const { name } = signature;
  const first = wordOf(items[0]);
  const subcommand = Object.hasOwn(signature.subcommands ?? {}, first) ? signature.subcommands?.[first] : undefined;
  const schema: KeywordSchema = {
    ...signature.keywords,
    ...subcommand,
    ...(name.startsWith("target_") ? SCOPES : {}),
    ...(/^set_\w+_properties$/.test(name) ? { PROPERTIES: "list" } : {}),
    ...READING[name],
  };
  const kindOf = (item: Item | undefined): KeywordKind | undefined =>
    Object.hasOwn(schema, wordOf(item)) ? schema[wordOf(item)] : undefined;
  const head = items.slice(0, headLength(name, items, subcommand !== undefined, kindOf));
  const sections = splitSections(items.slice(head.length), kindOf);
  return { head, sections: name === "install" ? nestInstallGroups(sections) : joinAppend(sections) };
}

type KindOf = (item: Item | undefined) => KeywordKind | undefined;

function headLength(name: string, items: readonly Item[], hasSubcommand: boolean, kindOf: KindOf): number {
  const first = wordOf(items[0]);
  const opensSection = (item: Item | undefined): boolean => (kindOf(item) ?? "flag") !== "flag";
  if (name === "message") return /^[A-Z_]+$/.test(first) ? 1 : 0;
  // A path is too long to be worth the place beside the name.
  if (first === "" || first.includes("/") || opensSection(items[0]) || NO_SUBJECT.test(name)) return 0;
  let length = 1;
  if (SUBJECT_AFTER_SUBCOMMAND.test(`${name} ${first}`) || (hasSubcommand && first === "REGEX")) length = 2;
  else if (name.startsWith("add_")) while (MODE.test(wordOf(items[length]))) length++;
  else if (name === "find_package" && /^\d/.test(wordOf(items[1]))) length = 2;
  else if (name.startsWith("target_")) while (/^(SYSTEM|BEFORE|AFTER)$/.test(wordOf(items[length]))) length++;
  // A comment ends the first line.
  const stop = items.findIndex((item, at) => item.kind !== "word" || (items[at - 1]?.trailing.length ?? 0) > 0);
  return Math.min(length, stop < 0 ? items.length : stop);
}

function splitSections(items: readonly Item[], kindOf: KindOf): Section[] {
  const sections: Section[] = [];
  let room = 0;
  let comments: Item[] = [];
  const standAlone = (item: Item): void => void sections.push({ style: "list", values: [item], sections: [] });
  for (const item of items) {
    if (item.kind === "comment") {
      comments.push(item);
      continue;
    }
    const open = sections.at(-1);
    // What follows PROPERTIES is names and values, whatever they look like.
    const kind = open?.style === "pairs" ? undefined : kindOf(item);
    if (kind === undefined && open && room-- > 0) open.values.push(...comments, item);
    else {
      comments.forEach(standAlone);
      if (kind === undefined) standAlone(item);
      else sections.push({ keyword: item, style: STYLES.get(wordOf(item)) ?? "list", values: [], sections: [] });
      room = kind === undefined || kind === "flag" ? 0 : kind === "value" ? 1 : Infinity;
    }
    comments = [];
  }
  if (room === Infinity) sections.at(-1)?.values.push(...comments);
  else comments.forEach(standAlone);
  return sections;
}

/** APPEND PROPERTY is read as one keyword. */
function joinAppend(sections: readonly Section[]): Section[] {
  const at = sections.findIndex(({ keyword }) => /^APPEND(_STRING)?$/.test(wordOf(keyword)));
  const [append, property] = [sections[at]?.keyword, sections[at + 1]];
  if (append?.kind !== "word" || append.trailing.length > 0 || wordOf(property?.keyword) !== "PROPERTY")
    return [...sections];
  const keyword = { ...append, text: `${append.text} PROPERTY`, trailing: property?.keyword?.trailing ?? [] };
  return sections.toSpliced(at, 2, { keyword, style: "words", values: property?.values ?? [], sections: [] });
}

function nestInstallGroups(sections: readonly Section[]): Section[] {
  const nested: Section[] = [];
  for (const section of sections) {
    const group = nested.at(-1);
    if (INSTALL_GROUPS.test(wordOf(section.keyword))) nested.push({ ...section, style: "nested", sections: [] });
    else if (group?.style === "nested" && section.keyword) group.sections.push(section);
    else nested.push(section);
  }
  return nested;
}
