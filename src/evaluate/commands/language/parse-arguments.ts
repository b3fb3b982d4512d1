// cmake_parse_arguments().
import type { Bytes } from "../../../support/bytes.js";
import { parseInteger } from "../../../support/integers.js";
import { splitList } from "../../../support/values.js";
import { badArguments, type Call, type Command, expectArguments } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

type Kind = "option" | "single" | "multiple";

interface Parsed {
  /** The values of each keyword that was met. */
  readonly found: Map<Bytes, Bytes[]>;
  readonly unparsed: Bytes[];
  readonly missingValues: Set<Bytes>;
}

function declareKeywords(cmake: Interpreter, [options, singles, multiples]: readonly Bytes[]): [Bytes, Kind][] {
  const ofKind = (names: Bytes | undefined, kind: Kind): [Bytes, Kind][] =>
    splitList(names).map((name) => [name, kind]);
  const keywords = [...ofKind(options, "option"), ...ofKind(singles, "single"), ...ofKind(multiples, "multiple")];
  const seen = new Set<Bytes>();
  for (const [name] of keywords) {
    if (seen.has(name)) cmake.note("ignored-argument", `the keyword ${name} is declared more than once`);
    seen.add(name);
  }
  return keywords;
}

function parse(kinds: ReadonlyMap<Bytes, Kind>, args: readonly Bytes[]): Parsed {
  const parsed: Parsed = { found: new Map(), unparsed: [], missingValues: new Set() };
  let open: Bytes | undefined;
  args.forEach((arg, index) => {
    const kind = kinds.get(arg);
    if (kind) {
      open = kind === "option" ? undefined : arg;
      if (!parsed.found.has(arg)) parsed.found.set(arg, []);
      const next = args[index + 1];
      if (open !== undefined && (next === undefined || kinds.has(next))) parsed.missingValues.add(arg);
    } else if (open === undefined) parsed.unparsed.push(arg);
    else if (kinds.get(open) === "multiple") parsed.found.get(open)?.push(arg);
    else {
      parsed.found.set(open, [arg]);
      open = undefined;
    }
  });
  return parsed;
}

/** ARGV<n> and those after it, of the function that is running. */
function functionArguments(call: Call, { variables }: Interpreter, from: Bytes): Bytes[] {
  const start = parseInteger(from) ?? -1;
  if (start < 0) badArguments(call, `"${from}" is not an index`, from);
  const count = parseInteger(variables.text("ARGC")) ?? badArguments(call, "PARSE_ARGV works only inside a function");
  const args: Bytes[] = [];
  for (let index = start; index < count; index++) {
    args.push(variables.get(`ARGV${index}`) ?? badArguments(call, `ARGV${index} is not set`));
  }
  return args;
}

export const cmakeParseArguments: Command = {
  name: "cmake_parse_arguments",
  keywords: { PARSE_ARGV: "value" },
  run(call, cmake) {
    const fromArgv = expectArguments(call, 4)[0] === "PARSE_ARGV";
    const [prefix, ...others] = fromArgv ? expectArguments(call, 6, 6).slice(2) : call.args;
    const args = fromArgv
      ? functionArguments(call, cmake, call.args[1] ?? "")
      : others.slice(3).flatMap((arg) => splitList(arg));
    const keywords = declareKeywords(cmake, others);
    // Of two declarations of a keyword, the first counts.
    const kinds = new Map(keywords.toReversed());
    const { found, unparsed, missingValues } = parse(kinds, args);
    const store = (name: Bytes, value: Bytes | undefined): void => cmake.variables.set(`${prefix}_${name}`, value);
    const asList = (items: Bytes[] = []): Bytes | undefined =>
      items.length === 0 ? undefined : items.map((item) => (fromArgv ? item.replaceAll(";", "\\;") : item)).join(";");
    const keepsEmpty = fromArgv && cmake.isNew(174);
    for (const [name, kind] of keywords) {
      const values = kinds.get(name) === kind ? found.get(name) : undefined;
      if (kind === "option") store(name, values ? "TRUE" : "FALSE");
      else if (kind === "multiple") store(name, asList(values));
      else store(name, values && keepsEmpty ? (values[0] ?? "") : values?.[0] || undefined);
    }
    store("UNPARSED_ARGUMENTS", asList(unparsed));
    store("KEYWORDS_MISSING_VALUES", asList([...missingValues].sort()));
  },
};
