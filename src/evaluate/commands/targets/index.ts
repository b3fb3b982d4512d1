import type { Command } from "../../core/command.js";
import { addDependencies, addExecutable, addLibrary } from "./add-target.js";
import { DIRECTORY_COMMANDS } from "./directory-settings.js";
import { linkLibraries, targetLinkLibraries } from "./link-libraries.js";
import { PROPERTY_COMMANDS } from "./properties.js";
import { addSubdirectory, subdirs } from "./subdirectories.js";
import { USAGE_REQUIREMENT_COMMANDS } from "./usage-requirements.js";

export const TARGET_COMMANDS: readonly Command[] = [
  addSubdirectory,
  subdirs,
  addExecutable,
  addLibrary,
  addDependencies,
  targetLinkLibraries,
  linkLibraries,
  ...USAGE_REQUIREMENT_COMMANDS,
  ...DIRECTORY_COMMANDS,
  ...PROPERTY_COMMANDS,
];
