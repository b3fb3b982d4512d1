import { parseKeywords } from "../../../support/keywords.js";
import { badArguments, type Command, expectArguments } from "../../core/command.js";
import { createTarget } from "../targets/create-target.js";
import { declareCommand, RECIPE_KEYWORDS } from "./custom-command.js";

const KEYWORDS = { ...RECIPE_KEYWORDS, SOURCES: "list" } as const;

export const addCustomTarget: Command = {
  name: "add_custom_target",
  needsProject: true,
  keywords: { ALL: "flag", ...KEYWORDS },
  run(call, cmake) {
    const [name, ...rest] = expectArguments(call, 1);
    const inAll = rest[0] === "ALL";
    // The first command needs no keyword.
    const args = parseKeywords(KEYWORDS, ["COMMAND", ...rest.slice(inAll ? 1 : 0)]);
    const [stray] = args.rest;
    const repeatsValue = args.COMMENT !== undefined || args.WORKING_DIRECTORY !== undefined;
    if (stray !== undefined && !repeatsValue) badArguments(call, `unexpected argument "${stray}"`, stray);
    if (/[#<>/]/.test(name)) badArguments(call, `a target's name may not hold #, <, > or /: ${name}`, name);

    const command = declareCommand(call, cmake, args);
    for (const keyword of ["BYPRODUCTS", "USES_TERMINAL", "COMMAND_EXPAND_LISTS"] as const) {
      const isGiven = keyword === "BYPRODUCTS" ? command.byproducts.length > 0 : args[keyword];
      if (isGiven && command.commandLines.length === 0) badArguments(call, `${keyword} needs a COMMAND`, keyword);
    }
    const target = createTarget(cmake, name, "UTILITY", { excludeFromAll: !inAll });
    target.utilityCommand = command;
    target.properties.append("SOURCES", (args.SOURCES ?? []).join(";"), call.origin);
  },
};
