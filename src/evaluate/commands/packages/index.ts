import type { Command } from "../../core/command.js";

export const PACKAGE_COMMANDS: readonly Command[] = [];
