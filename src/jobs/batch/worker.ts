// The process in which a batch converts one project after another.
import { toUnicode } from "../../support/bytes.js";
import { uniqueBy } from "../../support/collections.js";
import { copyTree } from "../../support/system/copy-tree.js";
import { SystemHost } from "../../support/system/system-host.js";
import { type Conversion, convert, type ConvertOptions } from "../convert.js";
import { type Message, remark } from "../messages.js";
import { collecting } from "../collecting.js";
import { differenceMessages } from "../verify/difference-messages.js";
import { verify } from "../verify/verify.js";
import type { FoundProject } from "./find-projects.js";
import { type BatchEntry, causeKey } from "./result.js";

export interface Task {
  readonly project: FoundProject;
  readonly convert: ConvertOptions;
  readonly verify: "full" | "quick" | undefined;
  readonly cmake: string | undefined;
}

export interface Outcome {
  readonly entry: BatchEntry;
  readonly patch?: Uint8Array;
}

const MOST_ERRORS = 5;

async function perform(task: Task): Promise<Outcome> {
  const { source, copy } = task.project;
  if (copy !== undefined) {
    const { messages } = await collecting({ source }, async () =>
      copyTree(new SystemHost(), source, copy, { replaces: true }),
    );
    if (messages.length > 0) return { entry: entryOf(task, "failed", messages) };
  }
  const folder = toUnicode(copy ?? source);
  const where = task.convert.flat ? { source: toUnicode(source), output: folder, force: true } : { source: folder };
  const conversion = await convert({ ...task.convert, ...where, requireTargets: true });
  const outcome = {
    entry: entryOf(task, conversion.verdict, conversion.diagnostics, conversion),
    patch: conversion.patch?.bytes,
  };
  if (!task.verify || !conversion.ok) return outcome;

  const { definitions, preset, toolchain, fetch, keepOptions } = task.convert;
  const verification = await verify({
    ...{ source: folder, definitions, preset, toolchain, fetch, keepOptions, cmake: task.cmake, jobs: 1 },
    quick: task.verify === "quick",
    fresh: conversion.to === "cmake" || conversion.verdict === "would-change",
  });
  if (verification.verdict === "agrees") return { ...outcome, entry: { ...outcome.entry, verified: true } };
  if (verification.verdict === "other-version") return outcome;
  const errors = verification.diagnostics.filter((message) => message.severity === "error");
  const messages = [...conversion.diagnostics, ...errors, ...differenceMessages(verification)];
  return { ...outcome, entry: entryOf(task, verification.verdict, messages, conversion) };
}

function entryOf(
  task: Task,
  verdict: BatchEntry["verdict"],
  messages: readonly Message[],
  conversion?: Conversion,
): BatchEntry {
  const errors = messages.filter((message) => message.severity === "error");
  return {
    path: task.project.path,
    ok: errors.length === 0 && (conversion?.ok ?? false),
    verdict,
    verified: false,
    seconds: 0,
    targets: conversion?.project?.targets.length ?? 0,
    warnings: messages.filter((message) => message.severity === "warning").length,
    errors: uniqueBy(errors, causeKey).slice(0, MOST_ERRORS),
  };
}

function crashOf(task: Task, error: unknown): Outcome {
  return { entry: entryOf(task, "crashed", [remark("error", "internal-error", String(error))]) };
}

process.on("message", (task: Task) => {
  void perform(task)
    .catch((error: unknown) => crashOf(task, error))
    .then((outcome) => process.send?.(outcome));
});
