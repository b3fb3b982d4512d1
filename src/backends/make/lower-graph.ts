// One configuration's graph as the sections of a Makefile, in the order in which a maintainer reads them.
import { lowerConfiguredFiles } from "./files/index.js";
import { lowerCustomCommands } from "./commands/custom-commands.js";
import { CONFIGURED } from "./goals.js";
import { lowerHeaderDependencies } from "./targets/header-dependencies.js";
import { lowerHelp, lowerHousekeeping } from "./housekeeping.js";
import { lowerInstall } from "./install/index.js";
import type { Lowering } from "./lowering.js";
import { lowerProbes } from "./probes/index.js";
import { lowerBuildFlags, lowerBuildFolder, lowerSettings } from "./settings/index.js";
import { assign, rule, type Section, section, use } from "./text/syntax.js";
import { afterWriters, defaultGoals, lowerTargets } from "./targets/index.js";
import { lowerTests } from "./tests/index.js";

/** Empty sections that stand where something goes that can be written only once all configurations are merged. */
export const SWITCHES = "switches";
export const HELPERS = "helpers";
export const SHARED_FLAGS = "shared flags";

export interface GraphChoices {
  readonly buildDir: string;
  readonly followsBuildType: boolean;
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
    lowerGoals(lowering),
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
    lowerHelp(lowering),
  ];
}

function lowerGoals(lowering: Lowering): Section {
  const { graph, goals, spell } = lowering;
  // A program that is built into the Makefile's folder is its own goal, and a real file.
  const phony = graph.targets.filter(({ name, link }) => !link || spell.fromMakefile(link.output) !== name);
  const targets = new Set(lowering.goalsOf(phony.map((target) => target.name)));
  const wanted = new Set(defaultGoals(lowering));
  const building = [...(goals.isTaken("check") ? ["test"] : ["test", "check"]), "install", "install-strip"];
  return section(
    "goals",
    [
      assign(
        "DEFAULT_TARGETS",
        ":=",
        [...wanted].filter((goal) => targets.has(goal)),
        { paths: true },
      ),
      assign("TARGETS", ":=", [use("DEFAULT_TARGETS"), ...[...targets].filter((goal) => !wanted.has(goal))], {
        paths: true,
      }),
    ],
    [
      rule([".PHONY"], {
        prerequisites: [
          "all",
          use("TARGETS"),
          ...building,
          "uninstall",
          "clean",
          "distclean",
          "help",
          CONFIGURED,
          "FORCE",
        ],
      }),
      ...afterWriters(
        lowering,
        lowering.schedule.defaultTargets(),
        rule(["all"], {
          prerequisites: [use("DEFAULT_TARGETS"), ...[...wanted].filter((goal) => !targets.has(goal))],
          orderOnly: [CONFIGURED],
        }),
      ),
      rule(building, { prerequisites: ["all"] }),
    ],
  );
}
