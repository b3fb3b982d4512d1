import type { Rule } from "../edit/rewrite.js";
import type { RuleId } from "../rule-ids.js";
import { orderConsumers } from "./build-order.js";
import { anchorHardCodedPaths } from "./hard-coded-paths.js";
import { addLinkVisibility } from "./link-visibility.js";
import { minimumRequiredFirst } from "./minimum-required.js";
import { anchorOutputs, dropDuplicateByproducts, moveOutputs } from "./output-paths.js";
import { bareEnds, lowerCaseCommands } from "./spelling-rules.js";
import { stampCheckedInOutputs, stampMovedOutputs } from "./stamps.js";
import { toTargetCommands } from "./target-commands.js";
import { addVerbatim } from "./verbatim.js";

export const RULES: Readonly<Record<RuleId, Rule>> = {
  "hard-coded-path": anchorHardCodedPaths,
  "duplicate-byproduct": dropDuplicateByproducts,
  "output-mismatch": (project) => [...stampMovedOutputs(project), ...moveOutputs(project)],
  "checked-in-output": stampCheckedInOutputs,
  "anchor-output": anchorOutputs,
  "cross-directory-output": orderConsumers("cross-directory-output"),
  "shared-output": orderConsumers("shared-output"),
  "minimum-required-first": minimumRequiredFirst,
  "link-visibility": addLinkVisibility,
  "target-commands": toTargetCommands,
  verbatim: addVerbatim,
  "bare-end": bareEnds,
  "lower-case-commands": lowerCaseCommands,
};

/** The rules that leave every command's arguments as they are, so that no build type can tell the difference. */
export const COSMETIC: ReadonlySet<string> = new Set<RuleId>(["bare-end", "lower-case-commands"]);
