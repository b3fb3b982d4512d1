import type { Command } from "../../core/command.js";
import { FIND_COMMANDS } from "./find.js";
import { findPackage } from "./find-package.js";
import { include, includeGuard } from "./include.js";
import { cmakePkgConfig } from "./pkg-config/command.js";

export const PACKAGE_COMMANDS: readonly Command[] = [
  include,
  includeGuard,
  ...FIND_COMMANDS,
  findPackage,
  cmakePkgConfig,
];
