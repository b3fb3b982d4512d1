import { commandWithForms } from "../../../core/subcommands.js";
import { COPY_FORMS } from "./copy.js";
import { FILE_SYSTEM_FORMS } from "./file-system.js";
import { PATH_FORMS } from "./paths.js";
import { READING_FORMS } from "./reading.js";
import { WRITING_FORMS } from "./writing.js";

export const file = commandWithForms("file", {
  ...READING_FORMS,
  ...WRITING_FORMS,
  ...PATH_FORMS,
  ...FILE_SYSTEM_FORMS,
  ...COPY_FORMS,
});
