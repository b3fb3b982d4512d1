import type { Command } from "../../core/command.js";
import { enableLanguage } from "./enable-language.js";
import { project } from "./project.js";

export const TOOLCHAIN_COMMANDS: readonly Command[] = [project, enableLanguage];
