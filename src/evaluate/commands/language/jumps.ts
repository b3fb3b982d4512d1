// return(), break() and continue().
import { badArguments, type Command, expectArguments, expectOneOf } from "../../core/command.js";

const returnCommand: Command = {
  name: "return",
  keywords: { PROPAGATE: "list" },
  run(call, cmake) {
    const [keyword, ...propagate] = cmake.isNew(140) ? call.args : [];
    if (keyword !== undefined) expectOneOf(call, keyword, ["PROPAGATE"]);
    cmake.jump = { kind: "return", propagate };
  },
};

function loopJump(kind: "break" | "continue"): Command {
  return {
    name: kind,
    run(call, cmake) {
      if (kind === "continue" || cmake.isNew(55)) {
        if (cmake.loopDepth === 0) badArguments(call, "there is no foreach() or while() around it");
        expectArguments(call, 0, 0);
      }
      if (cmake.loopDepth > 0) cmake.jump = { kind };
    },
  };
}

export const JUMP_COMMANDS = [returnCommand, loopJump("break"), loopJump("continue")];
