import { parseKeywords } from "../../../support/keywords.js";
import { badArguments, type Command, expectArguments } from "../../core/command.js";
import { parseDefinition } from "../../startup.js";
import { readExisting } from "./file/tracked-writes.js";

const KEYWORDS = { READ_WITH_PREFIX: "list", EXCLUDE: "list", INCLUDE_INTERNALS: "list" } as const;

export const loadCache: Command = {
  name: "load_cache",
  keywords: KEYWORDS,
  run(call, cmake) {
    const { rest: folders, ...options } = parseKeywords(KEYWORDS, expectArguments(call, 1));
    const entries = folders
      .flatMap((folder) => readExisting(cmake, cmake.workingPath(`${folder}/CMakeCache.txt`)).split("\n"))
      .flatMap((line) => (/^[ \t]*(#|\/\/)/.test(line) ? [] : (parseDefinition(line) ?? [])));
    if (options.READ_WITH_PREFIX) {
      const [prefix = badArguments(call, "READ_WITH_PREFIX needs a prefix"), ...wanted] = options.READ_WITH_PREFIX;
      for (const { name, value } of entries) {
        if (wanted.includes(name)) cmake.variables.set(prefix + name, value || undefined);
      }
      return;
    }
    if (cmake.mode === "script") badArguments(call, "a script can use only the form with READ_WITH_PREFIX");
    for (const { name, type, value } of entries) {
      const isWanted = type !== "INTERNAL" || options.INCLUDE_INTERNALS?.includes(name);
      if (isWanted && !options.EXCLUDE?.includes(name)) cmake.variables.setCache(name, value);
    }
  },
};
