// The options that configure_file(), file(CONFIGURE) and file(GENERATE) share.
import { modeOf } from "../../../../support/builtins/permissions.js";
import type { ParsedKeywords } from "../../../../support/keywords.js";
import { badArguments, type Call, expectOneOf } from "../../../core/command.js";

export const PERMISSION_KEYWORDS = {
  NO_SOURCE_PERMISSIONS: "flag",
  USE_SOURCE_PERMISSIONS: "flag",
  FILE_PERMISSIONS: "list",
} as const;

/** Undefined where the output takes the permissions of its input. */
export function requestedMode(call: Call, options: ParsedKeywords<typeof PERMISSION_KEYWORDS>): number | undefined {
  const { NO_SOURCE_PERMISSIONS, USE_SOURCE_PERMISSIONS, FILE_PERMISSIONS } = options;
  if ([NO_SOURCE_PERMISSIONS, USE_SOURCE_PERMISSIONS, FILE_PERMISSIONS].filter(Boolean).length > 1) {
    badArguments(call, `takes only one of ${Object.keys(PERMISSION_KEYWORDS).join(", ")}`);
  }
  if (FILE_PERMISSIONS?.length === 0) badArguments(call, "FILE_PERMISSIONS needs a value", "FILE_PERMISSIONS");
  return FILE_PERMISSIONS ? modeOf(FILE_PERMISSIONS) : NO_SOURCE_PERMISSIONS ? 0o644 : undefined;
}

export function requestedNewline(call: Call, style: string | undefined): "\n" | "\r\n" | undefined {
  if (style === undefined && !call.args.includes("NEWLINE_STYLE")) return undefined;
  const known = expectOneOf(call, style ?? "", ["UNIX", "LF", "DOS", "WIN32", "CRLF"]);
  return known === "UNIX" || known === "LF" ? "\n" : "\r\n";
}
