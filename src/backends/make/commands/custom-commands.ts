// add_custom_command(OUTPUT). The record of the command is the rule's target, so that the command runs once
// however many outputs it has, and an output that it leaves untouched causes no rebuild.
import type { CustomCommand } from "../../../ir/commands.js";
import { showText } from "../../../ir/text.js";
import { unique } from "../../../support/collections.js";
import { basename } from "../../../support/paths.js";
import { CONFIGURED } from "../goals.js";
import { at, type Lowering } from "../lowering.js";
import { safeName } from "../text/names.js";
import { chain, forceWhenMissing, inputsOf, prerequisitesOf, recipeSteps, sharesJobs } from "./recipes.js";
import { assign, call, comment, line, MADE_ELSEWHERE, rule, type Section, section, use } from "../text/syntax.js";

export interface LoweredCommands {
  readonly sections: Section[];
  /** For each command, the prerequisites that wait for it. */
  readonly outputsOf: ReadonlyMap<CustomCommand, readonly string[]>;
}

export function lowerCustomCommands(lowering: Lowering): LoweredCommands {
  const outputsOf = new Map<CustomCommand, string[]>();
  const sections = lowering.schedule.commands.map((command) => {
    const lowered = at(command.origin, () => lowerCommand(lowering, command));
    outputsOf.set(command, lowered.waitFor);
    return lowered.section;
  });
  for (const [path, writers] of lowering.schedule.orphans) {
    const prerequisites = lowering.goalsOf(writers);
    const statements = [
      comment("No command declares this file, so a target that is built earlier must write it."),
      rule([lowering.ruleTarget(path)], { prerequisites, recipe: [MADE_ELSEWHERE] }),
    ];
    sections.push(section(`orphan ${path}`, statements));
  }
  return { sections, outputsOf };
}

function lowerCommand(lowering: Lowering, command: CustomCommand): { section: Section; waitFor: string[] } {
  const { spell, schedule } = lowering;
  const files = unique([...command.outputs, ...command.byproducts]);
  const stem = safeName(basename(showText(files[0] ?? "")));
  const variable = lowering.nameAfter(files[0] ?? "", "_COMMAND");
  const stamp = `$(B)/.cmd/${variable}`;
  const list =
    files.length > 1 && files.every(spell.isPlain) ? lowering.nameAfter(files[0] ?? "", "_OUTPUTS") : undefined;
  // A byproduct may be optional; it is worth another run only when something reads it.
  const needed = files.filter((path) => command.outputs.includes(path) || schedule.isRead(path));
  const steps = recipeSteps(lowering, command, [...files, ...(command.depfile ? [command.depfile] : [])]);
  const { words, column } = chain(
    command.depfile ? [`(${steps.join(" && \\\n    ")})`, readDepfile(lowering, command, stamp)] : steps,
  );
  for (const path of files) lowering.removeOn("clean", path);

  const statements = [
    comment(command.comment ? showText(command.comment) : stem),
    ...(list
      ? [
          assign(
            list,
            ":=",
            files.map(spell.prerequisite),
            files.length > 12 ? { paths: true } : { column: files.length > 2 },
          ),
        ]
      : []),
    assign(variable, "=", words, { column }),
  ];
  const rules = [
    rule([stamp], {
      prerequisites: [
        ...prerequisitesOf(
          lowering,
          inputsOf(command).filter((input) => !files.includes(input)),
        ),
        call("changed", variable),
        ...forceWhenMissing(lowering, needed, needed.length === files.length ? list : undefined),
      ],
      orderOnly: [CONFIGURED, ...lowering.goalsOf(schedule.beforeCommand(command))],
      recipe: [call("run", "GEN", variable, stem, ...(sharesJobs(command) ? [use("share_jobs")] : []))],
    }),
    rule(list ? [use(list)] : files.map((path) => lowering.ruleTarget(path)), {
      prerequisites: [stamp],
      recipe: [MADE_ELSEWHERE],
    }),
    ...(command.depfile ? [line(`-include $(wildcard ${stamp}.d)`)] : []),
  ];
  const waitFor = list ? [use(list)] : files.map(spell.prerequisite);
  return { section: section(`command ${files[0]}`, statements, rules), waitFor };
}

function readDepfile({ spell }: Lowering, command: CustomCommand, stamp: string): string {
  const environment = `FOLDER=${spell.file(command.binaryFolder)} STAMP=${stamp}`;
  return `echo ${spell.file(command.depfile ?? "")} | ${environment} ${use("dependencies")} -v mode=command >${stamp}.d`;
}
