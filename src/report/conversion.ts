import { posix } from "node:path";
import type { Conversion } from "../jobs/convert.js";
import type { Location, Message } from "../jobs/messages.js";
import type { ProjectSummary } from "../jobs/project/describe.js";
import { place } from "./diagnostics.js";
import { type Cell, type Document, messageSection, type Section, tableSection } from "./document.js";
import { patchText } from "./patch-lines.js";
import { FROZEN_KINDS, headline } from "./summary.js";

export function conversionDocument(conversion: Conversion): Document {
  const { project, diagnostics, repairs, changes, patch, to } = conversion;
  const repaired = new Set(repairs.map((repair) => JSON.stringify(repair)));
  const others = diagnostics.filter((message) => !repaired.has(JSON.stringify(message)));
  const ofSeverity = (severity: Message["severity"]): Message[] => others.filter((each) => each.severity === severity);
  const warningCount = diagnostics.filter(({ severity }) => severity === "warning").length;
  const diff = patch && changes.length > 0 ? [{ kind: "patch", patch: patchText(patch.bytes) } as const] : [];
  const files = changes.map(({ path, kind, lines }) => [{ code: path }, kind, String(lines)]);
  return {
    title: [project?.name || posix.basename(conversion.source), project?.version].filter(Boolean).join(" "),
    subtitle: to === "make" ? "Conversion from CMake to a Makefile" : "Repair and modernisation of the CMake files",
    verdict: headline(conversion),
    tone: !conversion.ok ? "bad" : warningCount > 0 ? "mixed" : "good",
    figures: [
      [project?.targets.length ?? 0, "Targets"],
      [project?.targets.reduce((sum, target) => sum + target.sourceCount, 0) ?? 0, "Sources"],
      [project?.tests.length ?? 0, "Tests"],
      [repairs.length, "Repairs"],
      [warningCount, "Warnings"],
    ],
    sections: [
      ...messageSection("Errors", ofSeverity("error")),
      ...(project ? targetSection(project) : []),
      ...messageSection("Repairs", repairs),
      ...messageSection("Warnings", ofSeverity("warning")),
      ...messageSection("Notes", ofSeverity("note")),
      ...(project && to === "make" ? makefileSections(project) : []),
      ...tableSection("Changes", ["File", "Change", "Lines"], files).map((section) => ({
        ...section,
        blocks: [...section.blocks, ...diff],
      })),
    ],
  };
}

function targetSection({ targets }: ProjectSummary): Section[] {
  const rows = targets.map(({ name, kind, product = "", sourceCount, inAll, location }) => [
    { code: name },
    inAll || kind === "interface" ? kind : `${kind}, on request`,
    { code: product },
    String(sourceCount),
    at(location),
  ]);
  return tableSection("Targets", ["Target", "Kind", "Product", "Sources", "Declared at"], rows).map((section) => ({
    ...section,
    blocks: [{ kind: "graph", targets }, ...section.blocks],
  }));
}

function makefileSections({ options, probes, dependencies, frozen, leftOut }: ProjectSummary): Section[] {
  const state = (isKept: boolean, otherwise: string): Cell =>
    isKept ? { badge: "kept", tone: "good" } : { badge: otherwise, tone: "mixed" };
  return [
    ...tableSection(
      "Options",
      ["Option", "Value", "State", "Description"],
      options.map(({ name, value, kept, description }) => [
        { code: name },
        { code: value },
        state(kept, "frozen"),
        description,
      ]),
      "make can switch a kept option. To change a frozen one, convert again.",
    ),
    ...tableSection(
      "Probes",
      ["Probe", "Answer", "State", "Asked at"],
      probes.map(({ name, answer, kept, location }) => [
        { code: name },
        { code: answer },
        state(kept, "assumed"),
        at(location),
      ]),
      "make asks the compiler again. It uses the new answer of a kept probe, and stops if an assumed one has changed.",
    ),
    ...tableSection(
      "Outside dependencies",
      ["Setting", "Default", "Description"],
      dependencies.map(({ name, value, description }) => [{ code: name }, { code: value }, description]),
    ),
    ...tableSection(
      "Frozen at conversion",
      ["Kind", "What", "Read at"],
      frozen.map(({ kind, subject, location }) => [FROZEN_KINDS[kind], { code: subject }, at(location)]),
      "The project looked at these while it was converted. make does not look again.",
    ),
    ...messageSection("Left out", leftOut),
  ];
}

function at(location: Location): Cell {
  return { code: place(location) };
}
