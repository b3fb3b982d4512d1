import { fail } from "../../../../support/diagnostics.js";
import { commandWithForms } from "../../../core/subcommands.js";
import { ARCHIVE_FORMS } from "./archives.js";
import { COPY_FORMS } from "./copy.js";
import { FILE_SYSTEM_FORMS } from "./file-system.js";
import { PATH_FORMS } from "./paths.js";
import { READING_FORMS } from "./reading.js";
import { TRANSFER_FORMS } from "./transfer.js";
import { WRITING_FORMS } from "./writing.js";

/** These look into or patch built programs, which install scripts do and configuring does not. */
const BINARY_FORMS = [
  "GET_RUNTIME_DEPENDENCIES",
  "READ_ELF",
  "READ_MACHO",
  "RPATH_CHANGE",
  "RPATH_CHECK",
  "RPATH_REMOVE",
  "RPATH_SET",
];

export const file = commandWithForms("file", {
  ...READING_FORMS,
  ...WRITING_FORMS,
  ...PATH_FORMS,
  ...FILE_SYSTEM_FORMS,
  ...COPY_FORMS,
  ...ARCHIVE_FORMS,
  ...TRANSFER_FORMS,
  ...Object.fromEntries(
    BINARY_FORMS.map((name) => [name, () => fail("unsupported", `file(${name}) is not supported`)]),
  ),
});
