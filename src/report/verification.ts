import { posix } from "node:path";
import { differenceMessages, settingsOf } from "../jobs/verify/difference-messages.js";
import type { Verification, VerifiedTrial } from "../jobs/verify/verify.js";
import { columns, count } from "../support/wording.js";
import type { CheckName } from "../verify/difference.js";
import { type DiagnosticStyle, formatDiagnostic } from "./diagnostics.js";
import { type Cell, type Document, messageSection, tableSection } from "./document.js";
import { plain, printable } from "./paint.js";

const CHECK_TITLES: Record<CheckName, string> = {
  compiles: "compile commands",
  links: "link commands",
  configured: "configured files",
  products: "built files",
  "second-make": "second make",
  tests: "test verdicts",
  install: "installed files",
};

const TONES = { agrees: "good", differs: "bad", refused: "mixed", rejected: "good" } as const;
const COLOURS = { good: "green", mixed: "yellow", bad: "red" } as const;
const MOST_DIFFERENCES = 20;

export function formatVerification(verification: Verification, style: DiagnosticStyle & { inFull?: boolean }): string {
  const { paint = plain, inFull = false } = style;
  const [first, ...others] = verification.trials;
  const messages = differenceMessages(verification, inFull);
  const shown = inFull ? messages : messages.slice(0, MOST_DIFFERENCES);
  const rest = messages.length - shown.length;
  const rows = (first?.checks ?? []).map(({ name, compared, differing }) => [
    `  ${CHECK_TITLES[name]}`,
    differing > 0 ? `${differing} of ${Math.max(compared, differing)} differ` : agreement(name, compared),
  ]);
  if (others.length > 0) rows.push(["  other settings", tally(others)]);
  const refused = others.filter(({ outcome }) => outcome === "refused" && inFull);
  rows.push(...refused.map((trial) => ["  refused", printable(settingsOf(trial))]));
  return [
    ...shown.map((message) => formatDiagnostic(message, style)),
    rest > 0 ? `... and ${count(rest, "more difference")}; --verbose shows all\n` : "",
    columns(rows),
    `${paint(COLOURS[toneOf(verification)], printable(verdictOf(verification)))}\n`,
  ].join("");
}

export function verificationDocument(verification: Verification): Document {
  const [first, ...others] = verification.trials;
  const checks = first?.checks ?? [];
  const differences = differenceMessages(verification);
  const outcome = (trial: VerifiedTrial): Cell => ({ badge: trial.outcome, tone: TONES[trial.outcome] });
  return {
    title: posix.basename(verification.source),
    subtitle: "Comparison with CMake",
    verdict: verdictOf(verification),
    tone: toneOf(verification),
    figures: [
      [checks.reduce((sum, check) => sum + check.compared, 0), "Compared"],
      [differences.length, "Differences"],
      [others.length, "Other settings"],
      [others.filter((trial) => trial.outcome === "refused").length, "Refused"],
    ],
    sections: [
      ...tableSection(
        "Checks",
        ["Check", "Compared", "Differing"],
        checks.map((check) => [CHECK_TITLES[check.name], String(check.compared), String(check.differing)]),
      ),
      ...messageSection("Differences", differences),
      ...tableSection(
        "Other settings",
        ["Settings", "Outcome"],
        others.map((trial) => [{ code: settingsOf(trial) }, outcome(trial)]),
      ),
      ...messageSection("Diagnostics", verification.diagnostics),
    ],
  };
}

function verdictOf({ verdict, cmakeVersion, makefile, trials }: Verification): string {
  if (verdict === "failed") return "Nothing could be compared.";
  const subject = makefile ?? "A fresh conversion";
  if (verdict === "differs") return `${subject} differs from CMake ${cmakeVersion}.`;
  const isBuilt = trials[0]?.checks.some(({ name }) => name === "products");
  const agrees = `agrees with CMake ${cmakeVersion}${isBuilt ? "" : " (nothing was built)"}.`;
  if (verdict === "agrees") return `${subject} ${agrees}`;
  return `${subject} was not judged, because it follows another CMake. A fresh conversion ${agrees}`;
}

function toneOf({ verdict }: Verification): keyof typeof COLOURS {
  return verdict === "agrees" ? "good" : verdict === "other-version" ? "mixed" : "bad";
}

function agreement(name: CheckName, compared: number): string {
  return name === "second-make" ? "does nothing needless" : compared === 0 ? "none" : `${compared} the same`;
}

function tally(trials: readonly VerifiedTrial[]): string {
  const amount = (outcome: VerifiedTrial["outcome"]): number =>
    trials.filter((trial) => trial.outcome === outcome).length;
  const rejected = amount("rejected") > 0 ? `, ${amount("rejected")} rejected by CMake too` : "";
  return `${amount("agrees")} the same, ${amount("differs")} differ, ${amount("refused")} refused by the Makefile${rejected}`;
}
