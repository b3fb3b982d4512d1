// Writes the list of checks that probe.sh reads: one shell command for each, in words that a maintainer can edit.
import type { Word } from "../../../ir/commands.js";
import type { CheckProbe, Probe, ProbeUnit } from "../../../ir/probes.js";
import { partsOf, type Text, type TextPart } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { groupBy } from "../../../support/collections.js";
import { basename, relative } from "../../../support/paths.js";
import { FLAG_COMPLAINT } from "../../../support/question.js";
import { shellQuote } from "../../../support/shell-words.js";
import { callStack, lineOf, type Origin } from "../../../support/source.js";
import type { Lowering } from "../lowering.js";
import { use } from "../text/syntax.js";

export interface ProbeList {
  readonly text: Bytes;
  /** The make variables that it refers to. */
  readonly settings: readonly string[];
  /** Shell assignments for the folders that it refers to. */
  readonly roots: readonly string[];
}

/** A key, and its value as shell source. */
type Field = readonly [key: string, value: Bytes];

const HEADING = "# What make asks the compiler before it builds. probe.sh explains the words.\n";
const LONGEST_REPEATED_VALUE = 60;

const READS_A_FILE = /^(include|add_subdirectory|find_package|project)$/;

/** The line in the project's own files that led to the probe: for a check in a function, the function's call. */
export function placeOf({ options }: Lowering, { origin }: Probe): Bytes {
  const pathOf = ({ range }: Origin): Bytes => relative(options.sourceRoot, range.file.path);
  const isOwnLine = (frame: Origin): boolean =>
    READS_A_FILE.test(frame.caller?.command ?? "include") && !pathOf(frame).startsWith("../");
  const frame = callStack(origin).find(isOwnLine) ?? origin;
  return `${isOwnLine(frame) ? pathOf(frame) : basename(frame.range.file.path)}:${lineOf(frame.range)}`;
}

export function probeList(lowering: Lowering, checks: readonly CheckProbe[]): ProbeList {
  const spell = new ListSpelling();
  const rows = checks.map((check) => ({ name: check.name, fields: fieldsOf(lowering, spell, check) }));
  const long = rows.flatMap((row) => row.fields).filter(([, value]) => value.length > LONGEST_REPEATED_VALUE);
  const repeated = [...groupBy(long, ([, value]) => value)].filter(([, uses]) => uses.length > 1);
  const names = new Map(repeated.map(([value, uses], index) => [value, `${uses[0]?.[0]}_${index + 1}`]));
  const definitions = [...names].map(([value, name]) => `${name}=${value}\n`);
  const commands = rows.map(({ name, fields }) => {
    const words = fields.map(([key, value]) => `${key}=${names.has(value) ? `"$${names.get(value)}"` : value}`);
    return `check ${shellQuote(name)} ${words.join(" ")}\n`;
  });
  return {
    text: [HEADING, definitions.join(""), commands.join("")].filter(Boolean).join("\n"),
    settings: [...spell.settings],
    roots: [...spell.roots].map((root) => `${root}=${use(`ABS_${root}`)}`),
  };
}

function fieldsOf(lowering: Lowering, spell: ListSpelling, check: CheckProbe): Field[] {
  const { sources, link, run } = check;
  const last = sources.at(-1);
  const fields: (Field | false | undefined)[] = [
    [check.isAssumed ? "assume" : "was", shellQuote(check.answer)],
    ["at", shellQuote(placeOf(lowering, check))],
    ...resultFields(check),
    !link && ["link", "none"],
    link && link.language !== last?.language && ["link", link.language],
    link && link.flags.length > 0 && ["link_flags", spell.words(link.flags)],
    link && link.libraries.length > 0 && ["libs", spell.words(link.libraries)],
    ...check.rejects.map((pattern): Field => [
      "reject",
      pattern === FLAG_COMPLAINT ? '"$bad_flag"' : shellQuote(pattern),
    ]),
    run && ["run", run.reports],
    run && run.args.length > 0 && ["args", spell.words(run.args)],
    ...sources.flatMap((unit, index) => unitFields(spell, unit, sources[index - 1])),
  ];
  return fields.filter((field) => field !== false && field !== undefined);
}

function resultFields({ name, results }: CheckProbe): Field[] {
  const [main, found] = results;
  if (!main) return [["sets", "nothing"]];
  if (found) return found.variable === `HAVE_${name}` ? [] : [["found", shellQuote(found.variable)]];
  return main.yes === "1" && main.no === "" ? [] : [["values", shellQuote(`${main.yes}/${main.no}`)]];
}

/** The language and the flags hold until they are given again. */
function unitFields(spell: ListSpelling, unit: ProbeUnit, previous: ProbeUnit | undefined): Field[] {
  const fields: Field[] = [];
  if (unit.language !== (previous?.language ?? "C")) fields.push(["language", unit.language || "none"]);
  if (spell.words(unit.flags) !== spell.words(previous?.flags ?? [])) fields.push(["flags", spell.words(unit.flags)]);
  if ("path" in unit) return [...fields, ["source", spell.text(unit.path)]];
  if ("content" in unit) {
    const isUsualName = unit.name === (unit.language === "CXX" ? "src.cxx" : "src.c");
    return [
      ...fields,
      ...(isUsualName ? [] : [["file", shellQuote(unit.name)] as const]),
      ["code", spell.text(unit.content)],
    ];
  }
  const { kind, name, headers } = unit.subject;
  if (headers.length > 0) fields.push(["headers", shellQuote(headers.join(";"))]);
  return kind === "headers" ? fields : [...fields, [kind, shellQuote(name)]];
}

class ListSpelling {
  readonly settings = new Set<string>();
  readonly roots = new Set<string>();

  /** One shell word with this value. */
  text(text: Text): Bytes {
    const pieces = partsOf(text).map((part) =>
      part.kind === "literal" ? shellQuote(part.bytes) : `"${this.variableOf(part)}"`,
    );
    return pieces.join("") || "''";
  }

  /** One shell word whose value the script evaluates as a list of arguments. */
  words(words: readonly Word[]): Bytes {
    const source = words.map((word) => {
      const pieces = partsOf(typeof word === "string" ? word : word.shell).map((part) => {
        if (part.kind === "literal") return typeof word === "string" ? shellQuote(part.bytes) : part.bytes;
        return part.kind === "root" ? `"${this.variableOf(part)}"` : `\0${this.variableOf(part)}\0`;
      });
      return pieces.join("") || "''";
    });
    // A setting holds shell source itself, so it must be expanded before the evaluation.
    const pieces = source.join(" ").split("\0");
    return pieces.map((piece, index) => (index % 2 === 1 ? `"${piece}"` : piece && shellQuote(piece))).join("") || "''";
  }

  private variableOf(hole: Exclude<TextPart, { kind: "literal" }>): string {
    const name = hole.kind === "root" ? hole.root.toUpperCase() : hole.kind === "setting" ? hole.name : "";
    (hole.kind === "root" ? this.roots : this.settings).add(name);
    return `\${${name}}`;
  }
}
