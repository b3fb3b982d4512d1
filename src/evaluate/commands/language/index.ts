import type { Command } from "../../core/command.js";
import { cmakeLanguage } from "./cmake-language.js";
import { cmakePath } from "./cmake-path.js";
import { configureFile } from "./configure-file.js";
import { DEPRECATED_COMMANDS } from "./deprecated.js";
import { file } from "./file/index.js";
import { getFilenameComponent } from "./get-filename-component.js";
import { HOST_COMMANDS } from "./host-information.js";
import { JUMP_COMMANDS } from "./jumps.js";
import { list } from "./list.js";
import { loadCache } from "./load-cache.js";
import { math } from "./math.js";
import { message } from "./message.js";
import { cmakeParseArguments } from "./parse-arguments.js";
import { POLICY_COMMANDS } from "./policies.js";
import { executeProcess } from "./process/execute-process.js";
import { separateArguments } from "./separate-arguments.js";
import { VARIABLE_COMMANDS } from "./set.js";
import { string } from "./string/index.js";
import { variableWatch } from "./variable-watch.js";

export const LANGUAGE_COMMANDS: readonly Command[] = [
  ...POLICY_COMMANDS,
  ...VARIABLE_COMMANDS,
  ...JUMP_COMMANDS,
  message,
  list,
  string,
  math,
  file,
  configureFile,
  executeProcess,
  cmakePath,
  cmakeLanguage,
  variableWatch,
  loadCache,
  ...HOST_COMMANDS,
  ...DEPRECATED_COMMANDS,
  getFilenameComponent,
  cmakeParseArguments,
  separateArguments,
];
