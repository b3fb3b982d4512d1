import type { BatchResult } from "../jobs/batch/result.js";
import type { Conversion } from "../jobs/convert.js";
import type { Verification } from "../jobs/verify/verify.js";
import type { Document } from "./document.js";

export type ReportFormat = "markdown" | "json" | "html";

export type Reportable = Conversion | Verification | BatchResult;

/** Each format's code is loaded only when it is asked for. */
export async function renderReport(result: Reportable, format: ReportFormat): Promise<string> {
  if (format === "json") return (await import("./formats/json.js")).toJson(result);
  const document = await documentOf(result);
  return format === "html"
    ? (await import("./formats/html.js")).toHtml(document)
    : (await import("./formats/markdown.js")).toMarkdown(document);
}

async function documentOf(result: Reportable): Promise<Document> {
  if (result.job === "convert") return (await import("./conversion.js")).conversionDocument(result);
  if (result.job === "verify") return (await import("./verification.js")).verificationDocument(result);
  return (await import("./batch.js")).batchDocument(result);
}
