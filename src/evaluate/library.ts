// Every command and module that the evaluator knows.
import { LANGUAGE_COMMANDS } from "./commands/language/index.js";
import { PACKAGE_COMMANDS } from "./commands/packages/index.js";
import { RULE_COMMANDS } from "./commands/rules/index.js";
import { TARGET_COMMANDS } from "./commands/targets/index.js";
import { TOOLCHAIN_COMMANDS } from "./commands/toolchain/index.js";
import type { Library } from "./core/interpreter.js";
import { CHECK_MODULES } from "./modules/checks/index.js";
import { FIND_MODULES } from "./modules/find/index.js";
import { UTILITY_MODULES } from "./modules/utilities/index.js";

export const LIBRARY: Library = {
  commands: [...LANGUAGE_COMMANDS, ...TOOLCHAIN_COMMANDS, ...TARGET_COMMANDS, ...RULE_COMMANDS, ...PACKAGE_COMMANDS],
  modules: new Map([...CHECK_MODULES, ...FIND_MODULES, ...UTILITY_MODULES].map((module) => [module.name, module])),
};
