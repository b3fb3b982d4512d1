// The library. Everything here takes and returns ordinary strings and plain data.
export { type BatchOptions, batch } from "./jobs/batch/batch.js";
export { type BatchEntry, type BatchResult, type Cause, mergeBatches } from "./jobs/batch/result.js";
export { type Conversion, type ConvertOptions, convert, type FileChange } from "./jobs/convert.js";
export type {
  DependencySummary,
  FrozenSummary,
  OptionSummary,
  ProbeSummary,
  ProjectSummary,
  TargetSummary,
} from "./jobs/project/describe.js";
export { type BuildSteps, type Inspection, type InspectOptions, inspect, type Reason } from "./jobs/inspect.js";
export type { Caller, Location, Message } from "./jobs/messages.js";
export type { KeptOptions, ProjectOptions } from "./jobs/options.js";
export { type ScriptOptions, type ScriptRun, script } from "./jobs/script/script.js";
export { UsageError } from "./jobs/usage-error.js";
export { type Verification, type VerifiedTrial, type VerifyOptions, verify } from "./jobs/verify/verify.js";
export type { VerifiedDifference } from "./jobs/verify/explain.js";
export { formatDiagnostic } from "./report/diagnostics.js";
export { type ReportFormat, renderReport } from "./report/render.js";
