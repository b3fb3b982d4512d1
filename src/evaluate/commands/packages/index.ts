import type { Command } from "../../core/command.js";
import { include, includeGuard } from "./include.js";

export const PACKAGE_COMMANDS: readonly Command[] = [include, includeGuard];
