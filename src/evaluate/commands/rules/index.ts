import type { Command } from "../../core/command.js";

export const RULE_COMMANDS: readonly Command[] = [];
