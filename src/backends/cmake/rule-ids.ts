/** What `--to cmake` can do to a project's files, in the order it does it. --only and --skip choose among these. */
export const REWRITE_RULES = {
  "hard-coded-path": "replace a path of somebody's machine with a folder of the project",
  "duplicate-byproduct": "drop a file from BYPRODUCTS that is also an OUTPUT",
  "output-mismatch": "declare a file where the command really writes it",
  "checked-in-output": "give a command that rewrites a checked-in file a stamp as its OUTPUT",
  "anchor-output": "anchor a relative OUTPUT that was right in the binary folder",
  "cross-directory-output": "make a consumer in another directory wait for the command",
  "shared-output": "run a command that independent targets share from one custom target",
  "minimum-required-first": "put cmake_minimum_required before project",
  "link-visibility": "add PUBLIC or PRIVATE to target_link_libraries",
  "target-commands": "turn include_directories, add_definitions and link_libraries into target_* calls",
  verbatim: "add VERBATIM where the command stays the same",
  "bare-end": "drop the repeated condition from else(), endif() and their like",
  "lower-case-commands": "write command names in lower case",
} as const;

export type RuleId = keyof typeof REWRITE_RULES;
