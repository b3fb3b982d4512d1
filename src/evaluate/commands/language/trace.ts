// cmake_language(TRACE).
import type { Slot } from "../../../model/model.js";
import { lineOf } from "../../../support/source.js";
import { isOff, isOn } from "../../../support/values.js";
import { argumentsOf } from "../../../syntax/tree.js";
import { badArguments, expectArguments, expectOneOf } from "../../core/command.js";
import { expandArguments } from "../../core/expansion.js";
import type { Subcommand } from "../../core/subcommands.js";

/** For each TRACE ON that is still open, whether it expands arguments. */
const OPEN_TRACES: Slot<boolean[]> = { create: () => [] };

export const trace: Subcommand = {
  since: "4.2",
  keywords: { EXPAND: "flag" },
  run(call, cmake) {
    const [state, option] = expectArguments(call, 1, isOff(call.args[0]) ? 1 : 2);
    const open = cmake.model.state(OPEN_TRACES);
    if (option !== undefined) expectOneOf(call, option, ["EXPAND"]);
    if (isOn(state)) open.push(option !== undefined);
    else if (!isOff(state)) badArguments(call, `"${state}" is neither true nor false`);
    else if (open.pop() === undefined) badArguments(call, "OFF has no matching ON");
    cmake.beforeCommand = (command) => {
      if (open.length === 0) return;
      const words = argumentsOf(command).map((node) =>
        open.at(-1) && node.style !== "bracket" ? expandArguments(cmake, [{ ...node, style: "quoted" }]) : node.value,
      );
      const place = `${command.range.file.path}(${lineOf(command.range)})`;
      cmake.session.options.print(
        "stderr",
        `${place}:  ${command.name}(${words.map((word) => `${word} `).join("")})\n`,
      );
    };
  },
};
