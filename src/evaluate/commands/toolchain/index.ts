import type { Command } from "../../core/command.js";
import { enableLanguage } from "./enable-language.js";
import { project } from "./project.js";
import { tryCompile } from "./try-compile.js";
import { tryRun } from "./try-run.js";

export const TOOLCHAIN_COMMANDS: readonly Command[] = [project, enableLanguage, tryCompile, tryRun];
