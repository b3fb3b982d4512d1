import type { BatchEntry, BatchResult } from "../jobs/batch/result.js";
import { columns, count, someOf } from "../support/wording.js";
import { type Cell, type Document, messageSection, tableSection } from "./document.js";
import { type Paint, printable } from "./paint.js";

export function resultOf({ verdict, verified }: BatchEntry): string {
  return `${verdict.replaceAll("-", " ")}${verified ? ", verified" : ""}`;
}

export function formatBatch(result: BatchResult, paint: Paint, { onlyFailures = false } = {}): string {
  const listed = result.projects.filter((entry) => !onlyFailures || !entry.ok);
  const rows = listed.map((entry) => [entry.path, resultOf(entry), ...figuresOf(entry), entry.errors[0]?.id ?? ""]);
  const causes = result.causes.map(({ id, message, projects }) => [
    `  ${count(projects.length, "project")}`,
    id,
    message,
  ]);
  return [
    rows.length > 0
      ? printable(columns([["PROJECT", "RESULT", "TARGETS", "WARNINGS", "SECONDS", "CAUSE"], ...rows]))
      : "",
    causes.length > 0 ? `Causes of failure:\n${printable(columns(causes))}` : "",
    `${paint(result.ok ? "green" : "red", verdictOf(result))}\n`,
  ]
    .filter(Boolean)
    .join("\n");
}

export function batchDocument(result: BatchResult): Document {
  const { projects, causes, shard } = result;
  const failed = projects.filter((entry) => !entry.ok);
  const row = (entry: BatchEntry): Cell[] => [
    { code: entry.path },
    { badge: resultOf(entry), tone: entry.ok ? "good" : "bad" },
    ...figuresOf(entry),
  ];
  return {
    title: count(projects.length, "project"),
    subtitle: shard ? `Batch conversion, shard ${shard.index} of ${shard.count}` : "Batch conversion",
    verdict: verdictOf(result),
    tone: result.ok ? "good" : "bad",
    figures: [
      [projects.length - failed.length, "Passed"],
      [failed.length, "Failed"],
      [projects.filter((entry) => entry.verified).length, "Verified"],
      [projects.reduce((sum, entry) => sum + entry.warnings, 0), "Warnings"],
    ],
    sections: [
      ...messageSection("The batch", result.diagnostics),
      ...tableSection(
        "Causes of failure",
        ["Projects", "Cause", "For example", "Blocks"],
        causes.map(({ id, message, projects }) => [
          String(projects.length),
          { code: id },
          message,
          someOf(projects, 4),
        ]),
      ),
      ...tableSection("Projects", ["Project", "Result", "Targets", "Warnings", "Seconds"], projects.map(row)),
      ...messageSection(
        "Errors",
        failed.flatMap(({ path, errors }) =>
          errors.map((error) => ({ ...error, message: `${path}: ${error.message}` })),
        ),
      ),
    ],
  };
}

function figuresOf({ targets, warnings, seconds }: BatchEntry): string[] {
  return [String(targets), String(warnings), seconds.toFixed(1)];
}

function verdictOf({ projects, unfinished }: BatchResult): string {
  const failed = projects.filter((entry) => !entry.ok).length;
  const rest = unfinished > 0 ? `, ${unfinished} not done` : "";
  return `${count(projects.length + unfinished, "project")}: ${projects.length - failed} passed, ${failed} failed${rest}.`;
}
