// string(REGEX ...).
import type { Bytes } from "../../../../support/bytes.js";
import { checkListSize } from "../../../../support/limits.js";
import { quoteRegex } from "../../../../support/regex/compile.js";
import { matchAll, replaceAll, type SearchRules } from "../../../../support/regex/replace.js";
import { expectArguments } from "../../../core/command.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { storeMatches } from "../../../core/matches.js";
import type { Subcommands } from "../../../core/subcommands.js";
import { replacedOrNamed } from "./path-names.js";

function searchRules(cmake: Interpreter): SearchRules {
  return { anchorsAgain: !cmake.isNew(186), refusesEmpty: !cmake.hasVersion("4.1") };
}

/** Each replacement leaves its last match in CMAKE_MATCH_<n>. */
export function regexReplacer(cmake: Interpreter, pattern: Bytes, replacement: Bytes): (input: Bytes) => Bytes {
  return (input) => {
    const { output, lastMatch } = replaceAll(pattern, replacement, input, searchRules(cmake));
    storeMatches(cmake, lastMatch);
    return output;
  };
}

export const REGEX_FORMS: Subcommands = {
  MATCH(call, cmake) {
    const [pattern, output, ...inputs] = expectArguments(call, 3);
    const [match] = matchAll(pattern, inputs.join(""), searchRules(cmake));
    storeMatches(cmake, match?.groups ?? null);
    cmake.variables.set(output, match?.groups[0] ?? "");
  },
  MATCHALL(call, cmake) {
    const [pattern, output, ...inputs] = expectArguments(call, 3);
    const found: Bytes[] = [];
    let last = null;
    for (const { groups } of matchAll(pattern, inputs.join(""), searchRules(cmake))) {
      checkListSize(found.push(groups[0]));
      last = groups;
    }
    storeMatches(cmake, last);
    cmake.variables.set(output, found.join(";"));
  },
  REPLACE(call, cmake) {
    const [pattern, replacement, output, ...inputs] = expectArguments(call, 4);
    cmake.variables.set(output, replacedOrNamed(cmake, inputs.join(""), regexReplacer(cmake, pattern, replacement)));
  },
  QUOTE: {
    since: "4.2",
    run(call, cmake) {
      const [output, ...inputs] = expectArguments(call, 2);
      cmake.variables.set(output, quoteRegex(inputs.join("")));
    },
  },
};
