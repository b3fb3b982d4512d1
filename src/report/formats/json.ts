// The stored form of every result. docs/reports.md describes it; a field that changes its meaning needs a new version.
import type { BatchResult } from "../../jobs/batch/result.js";
import type { Conversion } from "../../jobs/convert.js";
import type { Inspection } from "../../jobs/inspect.js";
import { UsageError } from "../../jobs/usage-error.js";
import type { Verification } from "../../jobs/verify/verify.js";
import { patchText } from "../patch-lines.js";

const SCHEMA_VERSION = 1;

export type Result = Conversion | Verification | BatchResult | Inspection;

export function toJson(result: Result): string {
  const patch = result.job === "convert" &&
    result.patch && { text: patchText(result.patch.bytes), root: result.patch.root };
  return `${JSON.stringify({ schemaVersion: SCHEMA_VERSION, ...result, ...(patch && { patch }) }, undefined, 2)}\n`;
}

/** Reads the JSON report of a batch. `name` is for the error. */
export function parseBatchReport(json: string, name = "the report"): BatchResult {
  let report: (Partial<BatchResult> & { schemaVersion?: unknown }) | null;
  try {
    report = JSON.parse(json) as typeof report;
  } catch {
    throw new UsageError(`${name} is not JSON`);
  }
  const isEntry = (entry: { path?: unknown } | null): boolean => typeof entry?.path === "string";
  if (report?.job !== "batch" || !Array.isArray(report.projects) || !report.projects.every(isEntry)) {
    throw new UsageError(`${name} is not the JSON report of a batch`);
  }
  if (report.schemaVersion !== SCHEMA_VERSION) {
    throw new UsageError(
      `${name} has schema version ${String(report.schemaVersion)}, and this cmake2make reads ${SCHEMA_VERSION}`,
    );
  }
  return report as BatchResult;
}
