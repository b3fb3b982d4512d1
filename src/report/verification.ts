import type { Message } from "../jobs/messages.js";
import type { VerifiedDifference } from "../jobs/verify-explain.js";
import type { Verification, VerifiedTrial } from "../jobs/verify.js";
import type { CheckName } from "../verify/difference.js";
import { type DiagnosticStyle, formatDiagnostic } from "./diagnostics.js";
import { plain, printable } from "./paint.js";
import { columns, count, pasteable, someOf } from "./words.js";

const CHECK_TITLES: Record<CheckName, string> = {
  compiles: "compile commands",
  links: "link commands",
  configured: "configured files",
  products: "built files",
  "second-make": "second make",
  tests: "test verdicts",
  install: "installed files",
};

const MOST_DIFFERENCES = 20;
const MOST_ITEMS = 12;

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
    `${paint(verification.ok ? "green" : "red", printable(verdictOf(verification)))}\n`,
  ].join("");
}

export function verdictOf({ verdict, cmakeVersion, makefile, trials }: Verification): string {
  if (verdict === "failed") return "Nothing could be compared.";
  const subject = makefile ?? "A fresh conversion";
  if (verdict === "differs") return `${subject} differs from CMake ${cmakeVersion}.`;
  const isBuilt = trials[0]?.checks.some(({ name }) => name === "products");
  return `${subject} agrees with CMake ${cmakeVersion}${isBuilt ? "" : " (nothing was built)"}.`;
}

export function differenceMessages({ trials }: Verification, inFull = false): Message[] {
  return trials.flatMap((trial) => trial.differences.map((difference) => asMessage(difference, trial, inFull)));
}

function asMessage(difference: VerifiedDifference, trial: VerifiedTrial, inFull: boolean): Message {
  const { check, subjects, problem, targets, cmake, make, location } = difference;
  const [subject = "", ...more] = subjects.map((name) => name.replace(/^<source>\//, ""));
  const most = inFull ? Infinity : MOST_ITEMS;
  const areWords = problem.includes("arguments");
  const list = (items: readonly string[]): string => {
    const cut = items.length > most ? [...items.slice(0, most), `... ${items.length - most} more`] : items;
    return cut.join(areWords ? " " : "\n          ");
  };
  return {
    severity: "error",
    id: `different-${check}`,
    message: `${subject}${targets.length === 1 ? ` of ${targets[0]}` : ""} ${problem}`,
    location,
    callStack: [],
    notes: [
      cmake.length > 0 && `CMake:    ${list(cmake)}`,
      make.length > 0 && `Makefile: ${list(make)}`,
      more.length > 0 && `likewise ${someOf(more, inFull ? Infinity : 3)}`,
      targets.length > 1 && `in ${someOf(targets, inFull ? Infinity : 4)}`,
      settingsOf(trial) !== "" && `with ${settingsOf(trial)}`,
    ].filter((note) => note !== false),
  };
}

function agreement(name: CheckName, compared: number): string {
  return name === "second-make" ? "does nothing needless" : compared === 0 ? "none" : `${compared} the same`;
}

function settingsOf({ settings }: VerifiedTrial): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name}=${pasteable(value)}`)
    .join(" ");
}

function tally(trials: readonly VerifiedTrial[]): string {
  const amount = (outcome: VerifiedTrial["outcome"]): number => trials.filter((trial) => trial.outcome === outcome).length;
  const rejected = amount("rejected") > 0 ? `, ${amount("rejected")} rejected by CMake too` : "";
  return `${amount("agrees")} the same, ${amount("differs")} differ, ${amount("refused")} refused by the Makefile${rejected}`;
}
