import type { Command } from "../../core/command.js";

export const TOOLCHAIN_COMMANDS: readonly Command[] = [];
