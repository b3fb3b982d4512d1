// Differences in the words of a diagnostic.
import { pasteable, someOf } from "../../support/wording.js";
import type { Message } from "../messages.js";
import type { VerifiedDifference } from "./explain.js";
import type { Verification, VerifiedTrial } from "./verify.js";

const MOST_ITEMS = 12;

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

export function settingsOf({ settings }: VerifiedTrial): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name}=${pasteable(value)}`)
    .join(" ");
}
