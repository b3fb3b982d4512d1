// One configuration's graph as the sections of a Makefile, in the order in which a maintainer reads them.
import { lowerConfiguredFiles } from "./files/index.js";
import { lowerCustomCommands } from "./custom-commands.js";
import { CONFIGURED } from "./goals.js";
import { lowerHeaderDependencies } from "./header-dependencies.js";
import { type HelpLine, lowerHelp, lowerHousekeeping } from "./housekeeping.js";
import { lowerInstall } from "./install/index.js";
import type { Lowering } from "./lowering.js";
import { lowerProbes } from "./probes/index.js";
import { lowerBuildFlags, lowerBuildFolder, lowerSettings } from "./settings.js";
import { assign, rule, type Section, section, use } from "./syntax.js";
import { defaultGoals, lowerTargets } from "./targets.js";
import { lowerTests } from "./tests/index.js";

/** Empty sections that stand where something goes that can be written only once all configurations are merged. */
export const SWITCHES = "switches";
export const HELPERS = "helpers";
export const SHARED_FLAGS = "shared flags";

export interface GraphChoices {
  readonly buildDir: string;
  readonly followsBuildType: boolean;
  readonly switchHelp: readonly HelpLine[];
}

export function lowerGraph(lowering: Lowering, choices: GraphChoices): Section[] {
  const settings = lowerSettings(lowering, choices.buildDir);
  const probes = lowerProbes(lowering);
  const configured = lowerConfiguredFiles(lowering);
  const commands = lowerCustomCommands(lowering);
  const [tests, install] = [lowerTests(lowering), lowerInstall(lowering)];
  return [
    ...settings,
    section(SWITCHES),
    ...lowerBuildFlags(lowering, choices.followsBuildType),
    lowerBuildFolder(lowering),
    lowerGoals(lowering, { hasTests: tests.length > 0, hasInstall: install.length > 0 }),
    section(HELPERS),
    ...probes,
    section(SHARED_FLAGS),
    ...configured,
    ...commands.sections,
    ...lowerTargets(lowering, commands),
    ...tests,
    ...install,
    ...lowerHeaderDependencies(lowering),
    lowerHousekeeping(lowering),
    lowerHelp(lowering, choices.switchHelp),
  ];
}

function lowerGoals(lowering: Lowering, { hasTests, hasInstall }: { hasTests: boolean; hasInstall: boolean }): Section {
  const { graph, goals, spell } = lowering;
  // A program that is built into the Makefile's folder is its own goal, and a real file.
  const phony = graph.targets.filter(({ name, link }) => !link || spell.fromMakefile(link.output) !== name);
  const targets = lowering.goalsOf(phony.map((target) => target.name));
  const wanted = defaultGoals(lowering);
  const others = targets.filter((goal) => !wanted.includes(goal));
  const testGoals = goals.isTaken("check") ? ["test"] : ["test", "check"];
  const idle = [...(hasTests ? [] : testGoals), ...(hasInstall ? [] : ["install", "install-strip"])];
  const ownProducts = wanted.filter((goal) => !targets.includes(goal));
  return section(
    "goals",
    [
      assign(
        "DEFAULT_TARGETS",
        ":=",
        wanted.filter((goal) => targets.includes(goal)),
      ),
      assign("TARGETS", ":=", [use("DEFAULT_TARGETS"), ...others]),
    ],
    [
      rule([".PHONY"], {
        prerequisites: [
          "all",
          use("TARGETS"),
          "clean",
          "distclean",
          "help",
          "FORCE",
          ...idle,
          ...(hasInstall ? [] : ["uninstall"]),
        ],
      }),
      rule(["all"], { prerequisites: [use("DEFAULT_TARGETS"), ...ownProducts], orderOnly: [CONFIGURED] }),
      ...(idle.length > 0 ? [rule(idle, { prerequisites: ["all"], key: "idle goals" })] : []),
    ],
  );
}
