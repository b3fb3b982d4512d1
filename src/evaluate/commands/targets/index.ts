import type { Command } from "../../core/command.js";

export const TARGET_COMMANDS: readonly Command[] = [];
