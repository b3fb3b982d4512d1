import type { Command } from "../../core/command.js";
import { addCustomCommand } from "./add-custom-command.js";
import { addCustomTarget } from "./add-custom-target.js";
import { addTest, enableTesting } from "./add-test.js";
import { buildCommand } from "./build-command.js";
import { createTestSourcelist } from "./create-test-sourcelist.js";
import { exportCommand } from "./export.js";
import { install } from "./install/install.js";
import { installFilesCommand, installProgramsCommand, installTargetsCommand } from "./install/legacy.js";

export const RULE_COMMANDS: readonly Command[] = [
  addCustomCommand,
  addCustomTarget,
  enableTesting,
  addTest,
  buildCommand,
  createTestSourcelist,
  install,
  installFilesCommand,
  installProgramsCommand,
  installTargetsCommand,
  exportCommand,
];
