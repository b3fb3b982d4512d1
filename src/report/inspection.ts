import type { Inspection, Reason } from "../jobs/inspect.js";
import type { ProjectSummary } from "../jobs/project/describe.js";
import { columns, someOf } from "../support/wording.js";
import { place } from "./diagnostics.js";
import { toJson } from "./formats/json.js";
import { toDot, toMermaid } from "./graph/text.js";
import { printable } from "./paint.js";

export type InspectionFormat = "table" | "json" | "dot" | "graphviz" | "mermaid";

export function formatInspection(inspection: Inspection, format: InspectionFormat, target = ""): string {
  const { project, reasons } = inspection;
  if (format === "json") return toJson(inspection);
  if (reasons) return printable(reasons.map((reason) => explain(reason, target)).join("\n"));
  if (!project) return "";
  if (format === "table") return printable(targetTable(project));
  const nodes = project.targets.map(({ name, kind, dependsOn }) => ({ label: name, names: [name], kind, dependsOn }));
  return format === "mermaid" ? toMermaid(nodes) : toDot(project.name, nodes);
}

function targetTable({ targets }: ProjectSummary): string {
  return columns([
    ["TARGET", "KIND", "SOURCES", "IN ALL", "PRODUCT", "DEPENDS ON"],
    ...targets.map(({ name, kind, sourceCount, inAll, product = "-", dependsOn }) => [
      ...[name, kind, String(sourceCount), inAll ? "yes" : "no", product],
      someOf(dependsOn) || "-",
    ]),
  ]);
}

function explain({ argument, step, via, origin }: Reason, target: string): string {
  const [command, ...callers] = origin;
  const lines = [
    `${argument} is on the ${step} line of ${target}`,
    ...(via.length > 0 ? [`  through ${[target, ...via].join(" -> ")}`] : []),
    command
      ? `  because of ${place(command)}: ${command.text.trim()}`
      : "  because of the toolchain, the build type or the kind of target",
    ...callers.map((caller) => `    from ${caller.command}() at ${place(caller)}`),
  ];
  return `${lines.join("\n")}\n`;
}
