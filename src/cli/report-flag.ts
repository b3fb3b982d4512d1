import { extname } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import { renderReport, type Reportable, type ReportFormat } from "../report/render.js";
import { EXIT } from "./flags.js";
import type { Terminal } from "./terminal.js";

export interface ReportFlags {
  readonly report?: readonly { readonly file: string; readonly format: ReportFormat }[];
}

const FORMATS: Readonly<Record<string, ReportFormat>> = { ".md": "markdown", ".json": "json", ".html": "html" };

export function reportFlag(): Option {
  return new Option("--report <FILE>", "write a report: .md, .json or .html (repeatable)").argParser(
    (file: string, earlier: ReportFlags["report"] = []) => {
      const format = FORMATS[extname(file).toLowerCase()];
      if (!format) throw new InvalidArgumentError("Its name must end in .md, .json or .html.");
      return [...earlier, { file, format }];
    },
  );
}

/** Ends a command: writes the reports that were asked for, and sets the exit code. */
export async function finish(result: Reportable, { report = [] }: ReportFlags, terminal: Terminal): Promise<void> {
  process.exitCode = result.ok ? EXIT.done : EXIT.failed;
  for (const { file, format } of report) {
    const { saveText } = await import("../jobs/changes/save-text.js");
    const errors = await saveText(file, await renderReport(result, format));
    terminal.diagnostics(errors, process.cwd());
    if (errors.length > 0) process.exitCode = EXIT.failed;
  }
}
