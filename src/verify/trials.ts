// One trial holds the Makefile against CMake under one choice of settings.
import type { Bytes } from "../support/bytes.js";
import { unique } from "../support/collections.js";
import { fail } from "../support/diagnostics.js";
import { readCMakeInvocations } from "./cmake-invocations.js";
import { compareBuilds, type Contest, failure } from "./compare-builds.js";
import { compareCommands } from "./compare-commands.js";
import { changedNames, compareConfigured, listSources } from "./compare-files.js";
import type { Check } from "./difference.js";
import type { Makefile } from "./makefile.js";
import { configure } from "./reference.js";
import type { Settings } from "./settings.js";
import { lastWords, type Side } from "./side.js";

export interface Trial {
  readonly settings: Settings;
  /** `refused`: the Makefile says that it was not made for these settings. `rejected`: CMake stops on them too. */
  readonly outcome: "agrees" | "differs" | "refused" | "rejected";
  readonly checks: readonly Check[];
}

/** Every refusal of our Makefiles says how to convert again. */
const REFUSAL = /\*\*\* .*(cmake2make|[Cc]onvert)/;

/** The settings that the project was converted with. */
export function defaultTrial(contest: Contest, isQuick: boolean): Trial {
  const { cmake, program, args, makefile, progress } = contest;
  progress(`configuring with CMake ${program.version}`);
  const sources = listSources(cmake);
  const configured = configure(cmake, program, args);
  if (configured.status !== 0) {
    fail("reference-failed", `CMake ${program.version} cannot configure the project`, {
      notes: [lastWords(configured).map(cmake.neutral).join("\n")],
      help: "if the project refuses a build folder inside its sources, configure one elsewhere and give --cmake-build",
    });
  }
  progress("comparing commands");
  const checks = compareWithoutBuilding(cmake, makefile, changedNames(sources, listSources(cmake)));
  return judged([], isQuick ? checks : [...checks, ...compareBuilds(contest)]);
}

/** Against a build folder that CMake configured earlier, which stays as it is. */
export function configuredTrial({ cmake, makefile }: Contest): Trial {
  // That copy's times say nothing, but a file that only it has was made by configuring.
  const ours = listSources(makefile.side);
  const made = [...listSources(cmake).keys()].filter((name) => !ours.has(name));
  return judged([], compareWithoutBuilding(cmake, makefile, made));
}

export function otherTrial({ cmake, program, args, makefile, progress }: Contest, settings: Settings): Trial {
  const words = settings.map(([name, value]) => `${name}=${value}`);
  progress(`trying ${words.join(" ")}`);
  const switched = makefile.with(words);
  switched.side.host.remove(switched.side.build);
  const definitions = words.map((word) => `-D${word.replace(/^BUILD_TYPE=/, "CMAKE_$&")}`);
  const configured = configure(cmake, program, [...args, ...definitions]);
  const asked = switched.make("-n");
  const isRefused = asked.status !== 0 && REFUSAL.test(asked.stderr);
  if (configured.status === 0 && isRefused) return { settings, outcome: "refused", checks: [] };
  if (configured.status === 0) return judged(settings, compareWithoutBuilding(cmake, switched, []));
  if (asked.status !== 0) return { settings, outcome: "rejected", checks: [] };
  const difference = { subject: "make", problem: "accepts what CMake rejects", cmake: lastWords(configured) };
  return judged(settings, [{ name: "configured", compared: 0, differences: [difference] }]);
}

function compareWithoutBuilding(cmake: Side, makefile: Makefile, sourceChanges: readonly Bytes[]): Check[] {
  const sources = listSources(makefile.side);
  const stopped = makefile.configure(cmake);
  if (stopped) return [{ name: "configured", compared: 0, differences: [failure("make configured", stopped)] }];
  const changed = unique([...sourceChanges, ...changedNames(sources, listSources(makefile.side))]);
  const configured = compareConfigured(cmake, makefile.side, changed);
  const expected = readCMakeInvocations(cmake);
  const { outcome, ...actual } = makefile.readInvocations(expected);
  if (outcome.status === 0) return [...compareCommands(expected, actual), configured];
  return [{ name: "compiles", compared: 0, differences: [failure("make -n", outcome)] }];
}

function judged(settings: Settings, checks: readonly Check[]): Trial {
  return { settings, outcome: checks.some((check) => check.differences.length > 0) ? "differs" : "agrees", checks };
}
