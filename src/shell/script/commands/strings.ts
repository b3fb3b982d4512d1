import { unsupported } from "../../unsupported.js";
import { literalOf, readKeywords, refused } from "../arguments.js";
import { compileCondition } from "../conditions.js";
import type { Script } from "../script.js";
import { type Handler, HASHES, libraryCall, subcommands } from "./handler.js";

function extend(atEnd: boolean): Handler {
  return (script, [first, ...args]) => {
    if (args.length === 0) return;
    const name = script.single(first);
    const old = script.read(name);
    const added = script.joined(args, "");
    script.assign(name, atEnd ? old + added : added + old);
  };
}

export function followAnchorPolicy(script: Script): void {
  script.require("regex_anchor", script.policies.isNew("CMP0186") ? "start" : "");
}

function regex(name: string, shape: string): Handler {
  return (script, args) => {
    if (name !== "regex_match") followAnchorPolicy(script);
    libraryCall(name, shape)(script, args);
  };
}

const compare: Handler = (script, [relation, ...args]) => {
  const [left = "", right = "", output = ""] = args.map((arg) => script.single(arg));
  const name = literalOf(relation, "a comparison");
  const isNegated = name === "NOTEQUAL";
  const { policies } = script;
  script.policies = policies.with("CMP0054", true);
  const test = compileCondition(script, [
    { value: left, quoted: true, spreads: false },
    { value: `STR${isNegated ? "EQUAL" : name}`, quoted: false, spreads: false },
    { value: right, quoted: true, spreads: false },
  ]);
  script.policies = policies;
  if (typeof test === "boolean") script.assign(output, test === isNegated ? "0" : "1");
  else script.assignReply(output, `${test.text}; REPLY=$(($? ${isNegated ? "!=" : "=="} 0))`);
};

const timestamp: Handler = (script, [output, ...args]) => {
  const { rest, has } = readKeywords(script, args, { UTC: 0 });
  const format = rest[0] ? literalOf(rest[0], "a format") : `%Y-%m-%dT%H:%M:%S${has("UTC") ? "Z" : ""}`;
  if (/%[^%aAbBdHIjmMsSUVwyYzZ]/.test(format.replaceAll("%%", ""))) unsupported(`the time format ${format}`);
  script.assignReply(script.single(output), script.command("timestamp", format, ...(has("UTC") ? ["-u"] : [])));
};

const random: Handler = (script, args) => {
  const { rest, value } = readKeywords(script, args, { LENGTH: 1, ALPHABET: 1, ...refused("RANDOM_SEED") });
  const alphabet = value("ALPHABET");
  const command = script.command("random_text", value("LENGTH") ?? "5", ...(alphabet === undefined ? [] : [alphabet]));
  script.assignReply(script.single(rest.at(-1)), command);
};

export const string = subcommands("string", {
  APPEND: extend(true),
  PREPEND: extend(false),
  CONCAT: (script, [output, ...args]) => script.assign(script.single(output), script.joined(args, "")),
  JOIN(script, [first, output, ...args]) {
    const glue = script.single(first);
    script.assign(script.single(output), script.joined(args, glue));
  },
  REPLACE: libraryCall("replace_text", "vv>*"),
  REGEX: subcommands("string(REGEX)", {
    MATCH: regex("regex_match", "v>*"),
    MATCHALL: regex("regex_match_all", "v>*"),
    REPLACE: regex("regex_replace", "vv>*"),
  }),
  TOLOWER: libraryCall("lower_case", "v>"),
  TOUPPER: libraryCall("upper_case", "v>"),
  LENGTH: libraryCall("text_length", "v>"),
  SUBSTRING: libraryCall("substring", "vvv>"),
  STRIP: libraryCall("strip_ends", "v>"),
  FIND: libraryCall("find_text", "vv>*"),
  REPEAT: libraryCall("repeat_text", "vv>"),
  MAKE_C_IDENTIFIER: libraryCall("c_identifier", "v>"),
  HEX: libraryCall("hex_of_text", "v>"),
  ASCII: libraryCall("characters", "*>"),
  CONFIGURE: libraryCall("configure_text", "v>*"),
  COMPARE: compare,
  RANDOM: random,
  TIMESTAMP: timestamp,
  ...Object.fromEntries(HASHES.map((hash) => [hash, libraryCall("hash_of_text", ">v", hash.toLowerCase())])),
});
