// The few lines that end a conversion: what was written, what it builds, what was frozen, what to type next.
import { posix } from "node:path";
import type { Conversion, FileChange } from "../jobs/convert.js";
import type { Message } from "../jobs/messages.js";
import type { FrozenSummary, ProjectSummary } from "../jobs/project/describe.js";
import { groupBy } from "../support/collections.js";
import { columns, count, pasteable, someOf } from "../support/wording.js";
import { type Paint, plain, printable } from "./paint.js";

export interface SummaryStyle {
  readonly paint?: Paint;
  /** The reader's folder, which paths and commands start from. */
  readonly cwd: string;
}

export const FROZEN_KINDS: Record<FrozenSummary["kind"], string> = {
  process: "command result",
  glob: "globbed file list",
  environment: "environment variable",
  timestamp: "timestamp",
  random: "random string",
  host: "host detail",
};

export function formatSummary(conversion: Conversion, { paint = plain, cwd }: SummaryStyle): string {
  const near = (path: string): string => nearPath(cwd, posix.resolve(conversion.source, path));
  const heading = paint(conversion.ok ? "bold" : "red", printable(headline(conversion, near)));
  if (conversion.verdict === "failed" || !conversion.project) return `${heading}\n`;
  const facts: [string, string][] = [
    ["Targets", targetCounts(conversion.project)],
    ...(conversion.to === "make" ? makefileFacts(conversion.project) : []),
    ["Unknown", unknowns(conversion.diagnostics)],
    ["Next", nextSteps(conversion, near)],
  ];
  const rows = facts
    .filter(([, text]) => text !== "")
    .map(([label, text]) => [label && `  ${label}:`, printable(text)]);
  return `${heading}\n${columns(rows)}`;
}

/** One sentence. `near` gives the name under which a file of the project is shown. */
export function headline({ verdict, changes, diagnostics }: Conversion, near = (path: string) => path): string {
  const amountOf = (severity: Message["severity"]): number =>
    diagnostics.filter((message) => message.severity === severity).length;
  if (verdict === "failed") return `Stopped by ${count(amountOf("error"), "error")}; nothing was written.`;
  const warnings = amountOf("warning") > 0 ? `, with ${count(amountOf("warning"), "warning")}` : "";
  if (verdict === "up-to-date") return `Up to date: nothing to write${warnings}.`;
  const [write, remove] = verdict === "written" ? ["Wrote", "removed"] : ["Would write", "remove"];
  const written = changes.filter((change) => change.kind !== "removed");
  const removed = changes.length - written.length;
  const removals = removed > 0 ? ` and ${remove} ${count(removed, "file")}` : "";
  return `${write} ${fileList(written, near)}${removals}${warnings}.`;
}

export function nearPath(cwd: string, path: string): string {
  const way = posix.relative(cwd, path) || ".";
  return way.startsWith("../..") && path.length <= way.length ? path : way;
}

function targetCounts({ targets, tests }: ProjectSummary): string {
  const groups = groupBy(targets, ({ kind }) => (kind === "executable" || kind === "utility" ? kind : "library"));
  const amounts = [
    count(groups.get("library")?.length ?? 0, "library", "libraries"),
    count(groups.get("executable")?.length ?? 0, "program"),
    count(groups.get("utility")?.length ?? 0, "custom target"),
  ].filter((amount) => !amount.startsWith("0 "));
  const names = targets.map((target) => target.name);
  const text = targets.length === 0 ? "none" : `${amounts.join(", ")} (${someOf(names, 4)})`;
  return tests.length === 0 ? text : `${text}; ${count(tests.length, "test")}`;
}

function fileList(changes: readonly FileChange[], near: (path: string) => string): string {
  const isSupport = (change: FileChange): boolean => /(^|\/)make-support\//.test(change.path);
  const main = changes.filter((change) => !isSupport(change));
  const names = main.map((change) => `${near(change.path)} (${count(change.lines, "line")})`);
  const support = changes.length - main.length;
  const parts = [someOf(names, 3), support > 0 ? `${count(support, "file")} in make-support/` : ""];
  return parts.filter(Boolean).join(" and ") || "nothing";
}

function makefileFacts({ options, probes, dependencies, frozen, leftOut }: ProjectSummary): [string, string][] {
  const names = (items: readonly { name: string }[]): string =>
    someOf(
      items.map((item) => item.name),
      4,
    );
  const fixed = options.filter((option) => !option.kept);
  const assumed = probes.filter((probe) => !probe.kept).length;
  return [
    ["Needs", names(dependencies)],
    ["Kept", names(options.filter((option) => option.kept))],
    ["Frozen", fixed.length === 0 ? "" : `${names(fixed)} (--keep-option NAME keeps one switchable)`],
    [fixed.length === 0 ? "Frozen" : "", frozenCounts(frozen)],
    [
      "Probes",
      probes.length === 0
        ? ""
        : `make asks ${probes.length} again${assumed === 0 ? "" : `, and stops if ${assumed === 1 ? "the assumed answer" : `one of the ${assumed} assumed answers`} changes`}`,
    ],
    ...leftOut.map((message, index): [string, string] => [index === 0 ? "Left out" : "", message.message]),
  ];
}

function frozenCounts(frozen: ProjectSummary["frozen"]): string {
  return [...groupBy(frozen, (fact) => fact.kind)]
    .map(([kind, facts]) => count(facts.length, FROZEN_KINDS[kind]))
    .join(", ");
}

function unknowns(diagnostics: readonly Message[]): string {
  const skipped = diagnostics.filter((message) => message.id === "not-executed").length;
  return skipped === 0 ? "" : `the results of ${count(skipped, "command")} that --no-exec did not run`;
}

function nextSteps({ ok, verdict, makefile, patch, project }: Conversion, near: (path: string) => string): string {
  if (!ok) return "the output is stale: convert again, or see how it differs with --dry-run";
  if (verdict === "would-change") {
    const folder = patch ? near(patch.root) : ".";
    const apply = patch ? `, or pipe the patch to git${folder === "." ? "" : ` -C ${pasteable(folder)}`} apply` : "";
    return `run again without --dry-run${apply}`;
  }
  if (makefile === undefined) return verdict === "written" ? "review the changes, and build as before" : "";
  const [folder, name] = [near(posix.dirname(makefile)), posix.basename(makefile)];
  const make = ["make", ...(folder === "." ? [] : ["-C", folder]), ...(name === "Makefile" ? [] : ["-f", name])];
  const goals = ["-j", ...(project?.tests.length ? ["test"] : []), "help"];
  const which =
    makefile === "Makefile" ? [] : makefile.startsWith("../") ? ["--fresh"] : ["--makefile", near(makefile)];
  const verify = ["cmake2make", "verify", ...(near(".") === "." ? [] : [near(".")]), ...which];
  return [...goals.map((goal) => [...make, goal]), verify].map((words) => words.map(pasteable).join(" ")).join("; ");
}
