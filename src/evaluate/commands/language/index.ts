import type { Command } from "../../core/command.js";

export const LANGUAGE_COMMANDS: readonly Command[] = [];
