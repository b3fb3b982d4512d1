// string(RANDOM), string(TIMESTAMP) and string(UUID).
import type { Slot } from "../../../../model/model.js";
import { nameBasedUuid } from "../../../../support/builtins/hashes.js";
import { ALPHANUMERICS, Random } from "../../../../support/builtins/random.js";
import { formatNow } from "../../../../support/builtins/timestamps.js";
import { leadingInteger } from "../../../../support/integers.js";
import { parseKeywords } from "../../../../support/keywords.js";
import { checkListSize } from "../../../../support/limits.js";
import { badArguments, expectArguments, expectKeywords, expectOneOf } from "../../../core/command.js";
import type { Subcommands } from "../../../core/subcommands.js";

/** Converting must give the same bytes each time, so a project's unseeded sequence is always the same one. */
const GENERATOR: Slot<{ random?: Random }> = { create: () => ({}) };

/** Every evaluation of one conversion sees the same time, or their results would differ for no reason. */
const CONVERSION_TIME: Slot<number> = { create: Date.now };

const RANDOM_KEYWORDS = { LENGTH: "value", ALPHABET: "value", RANDOM_SEED: "value" } as const;
const UUID_KEYWORDS = { NAMESPACE: "value", NAME: "value", TYPE: "value", UPPER: "flag" } as const;

export const GENERATION_FORMS: Subcommands = {
  RANDOM: {
    keywords: RANDOM_KEYWORDS,
    run(call, cmake) {
      const args = [...expectArguments(call, 1)];
      if (args.length === 2 || args.length === 4)
        badArguments(call, "an option lacks its value, or the output variable is missing");
      const output = args.pop() ?? "";
      const options = parseKeywords(RANDOM_KEYWORDS, args);
      const length = leadingInteger(options.LENGTH ?? "5");
      if (length < 1) badArguments(call, "LENGTH must be 1 or more", options.LENGTH);
      checkListSize(length);
      const state = cmake.model.state(GENERATOR);
      if (options.RANDOM_SEED !== undefined) state.random = new Random(leadingInteger(options.RANDOM_SEED));
      else if (!state.random) cmake.freeze("random", output);
      if (!state.random && cmake.mode === "script") cmake.host.witness?.sawUnrepeatable();
      state.random ??= new Random(cmake.mode === "script" ? Math.random() * 2 ** 31 : 1);
      cmake.variables.set(output, state.random.text(length, options.ALPHABET || ALPHANUMERICS));
    },
  },
  TIMESTAMP: {
    keywords: { UTC: "flag" },
    run(call, cmake) {
      const [output, ...args] = expectArguments(call, 1, 3);
      const format = args[0] === "UTC" ? "" : (args.shift() ?? "");
      const [zone] = args;
      if (zone !== undefined) expectOneOf(call, zone, ["UTC"]);
      cmake.freeze("timestamp", format);
      const now = cmake.mode === "script" ? Date.now() : cmake.session.state(CONVERSION_TIME);
      cmake.variables.set(output, formatNow(cmake.host, cmake.environment, format, zone !== undefined, now));
    },
  },
  UUID: {
    keywords: UUID_KEYWORDS,
    run(call, cmake) {
      const [output, ...args] = expectArguments(call, 1);
      const { NAMESPACE = "", NAME = "", TYPE = "", UPPER } = expectKeywords(call, UUID_KEYWORDS, args);
      const uuid = nameBasedUuid(NAMESPACE, NAME, expectOneOf(call, TYPE, ["MD5", "SHA1"]));
      if (!uuid) return badArguments(call, `the NAMESPACE "${NAMESPACE}" is not a UUID`, NAMESPACE);
      cmake.variables.set(output, UPPER ? uuid.toUpperCase() : uuid);
    },
  },
};
