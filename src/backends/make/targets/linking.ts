// The rule that links or archives a target, with its links and its build events.
import type { Recipe } from "../../../ir/commands.js";
import type { Link, Target } from "../../../ir/targets.js";
import { showText, type Text } from "../../../ir/text.js";
import { unique } from "../../../support/collections.js";
import { factsOf, optionWords, shareStem } from "./compiling.js";
import { mergeSteps } from "./header-dependencies.js";
import type { Lowering } from "../lowering.js";
import { forceWhenMissing, inputsOf, prerequisitesOf, recipeSteps, textOfWord } from "../commands/recipes.js";
import { DATABASE } from "../commands/schedule.js";
import { assign, call, MADE_ELSEWHERE, rule, type Statement, use } from "../text/syntax.js";

/** Linux takes 128 KiB in one argument, and make hands the shell the whole command as one. */
const LONGEST_OBJECT_LIST = 60_000;

const EDITS_BINARIES = /(strip|objcopy|patchelf|chrpath|codesign|install_name_tool|upx)\)?$/i;

/** Linux takes no argument above 128 KiB, and variables in the command have yet to be expanded. */
const LONGEST_SHELL_COMMAND = 100_000;

export interface LoweredLink {
  readonly variables: Statement[];
  readonly rules: Statement[];
}

/** `orderOnly` is what must be finished before the link, beyond the files that it reads. */
export function lowerLink(lowering: Lowering, target: Target, link: Link, orderOnly: readonly string[]): LoweredLink {
  const { spell } = lowering;
  const isArchive = target.kind === "static";
  const objects = objectsOf(lowering, target, link);
  const variables = isArchive ? [] : flagVariables(lowering, target, link);
  const command = lowering.variableOf(target, isArchive ? "ARCHIVE" : "LINK");
  const events = [...target.beforeLink, ...target.afterLink];
  const sideFiles = [...link.symlinks.map(({ path }) => path), ...events.flatMap((event) => event.byproducts)];
  const inputs = [...objects.prerequisites, ...prerequisitesOf(lowering, link.depends)];
  const words = [
    ...target.beforeLink.map((event) => `${eventText(lowering, event)} &&`),
    ...(isArchive
      ? archiveWords(lowering, link, objects.words)
      : linkWords(lowering, target, link, objects.words, link)),
    ...link.symlinks.map(({ path, pointsTo }) => `&& ln -sf ${spell.argument(pointsTo)} ${spell.file(path)}`),
    ...target.afterLink.map((event) => `&& ${eventText(lowering, event)}`),
  ];
  variables.push(assign(command, "=", words));
  if (events.length > 0 && words.join(" ").length > LONGEST_SHELL_COMMAND) {
    lowering.diagnostics.warn({
      id: "long-command",
      message: `the steps before and after linking "${target.name}" are too long for one shell command on Linux`,
      origin: events.at(-1)?.origin,
      help: "move them into a script, or into custom commands with outputs",
    });
  }
  for (const path of [link.output, ...sideFiles]) lowering.removeOn("clean", path);

  const needed = sideFiles.filter(
    (path) => link.symlinks.some((symlink) => symlink.path === path) || lowering.schedule.isRead(path),
  );
  const rules = [
    ...objects.rules,
    rule([lowering.ruleTarget(link.output)], {
      prerequisites: [...inputs, call("changed", command), ...forceWhenMissing(lowering, needed)],
      orderOnly: unique([
        ...orderOnly,
        ...prerequisitesOf(
          lowering,
          events.flatMap(inputsOf).filter((path) => path === DATABASE),
        ),
        ...lowering.goalsOf(events.flatMap((event) => event.after).filter((name) => name !== target.name)),
      ]),
      recipe: [...mergeSteps(lowering, objects.owners), call("run", isArchive ? "AR" : "LINK", command)],
      key: command,
    }),
  ];
  if (sideFiles.length > 0) {
    const targets = sideFiles.map((path) => lowering.ruleTarget(path));
    rules.push(
      rule(targets, {
        prerequisites: [spell.prerequisite(link.output)],
        recipe: [MADE_ELSEWHERE],
        key: `${command} links`,
      }),
    );
  }
  if (link.installRpath) {
    const again = lowering.variableOf(target, "INSTALL_LINK");
    const output = lowering.installedProduct(target, link.output);
    variables.push(
      assign(again, "=", linkWords(lowering, target, link, objects.words, { output, rpath: link.installRpath })),
    );
    const prerequisites = [spell.prerequisite(link.output), call("changed", again)];
    rules.push(
      rule([lowering.ruleTarget(output)], { prerequisites, recipe: [call("run", "LINK", again)], key: again }),
    );
    warnOfLostEdits(lowering, target);
  }
  return { variables, rules };
}

function flagVariables(lowering: Lowering, target: Target, link: Link): Statement[] {
  const { spell } = lowering;
  const inputs = new Set(link.depends);
  return [
    assign(lowering.variableOf(target, "LDFLAGS"), "=", optionWords(spell, link.flags), {
      share: shareStem(target, "LDFLAGS"),
    }),
    assign(
      lowering.variableOf(target, "LIBS"),
      "=",
      optionWords(spell, link.libraries, (text) => inputs.has(text)),
      { share: shareStem(target, "LDLIBS") },
    ),
  ];
}

function linkWords(
  lowering: Lowering,
  target: Target,
  link: Link,
  objects: readonly string[],
  { output, rpath }: { readonly output: Text; readonly rpath: readonly Text[] },
): string[] {
  const { spell } = lowering;
  return [
    ...[...link.launcher, ...link.linker].map(spell.argument),
    use(lowering.variableOf(target, "LDFLAGS")),
    ...factsOf(link.language).userFlags.slice(1).map(use),
    use("LDFLAGS"),
    ...objects,
    `-o ${spell.file(output)}`,
    ...rpath.map(spell.argument),
    use(lowering.variableOf(target, "LIBS")),
    use("LDLIBS"),
  ];
}

/** An archive starts afresh, so that no object of a removed source stays in it. */
function archiveWords({ spell }: Lowering, link: Link, objects: readonly string[]): string[] {
  const output = spell.file(link.output);
  return [
    `rm -f ${output} &&`,
    ...link.linker.map(spell.argument),
    ...optionWords(spell, link.flags),
    output,
    ...objects,
  ];
}

function eventText(lowering: Lowering, event: Recipe): string {
  return `( ${recipeSteps(lowering, event, event.byproducts).join(" && ") || ":"} )`;
}

interface Objects {
  readonly words: string[];
  readonly prerequisites: string[];
  /** The targets that compile them. */
  readonly owners: Target[];
  readonly rules: Statement[];
}

function objectsOf(lowering: Lowering, target: Target, link: Link): Objects {
  const { spell } = lowering;
  const inputs = link.objects.filter(
    (object) => "file" in object || lowering.target(object.ofTarget).compiles.length > 0,
  );
  const owners = inputs.flatMap((object) => ("ofTarget" in object ? [lowering.target(object.ofTarget)] : []));
  const spelled = (file: (path: Text) => string): string[] =>
    inputs.map((object) =>
      "file" in object ? file(object.file) : use(lowering.variableOf(lowering.target(object.ofTarget), "OBJECTS")),
    );
  const [words, prerequisites] = [spelled(spell.file), spelled(spell.prerequisite)];
  const length = owners
    .flatMap((owner) => lowering.objectsOf(owner).sources.map((source) => source.path.length + owner.name.length + 32))
    .reduce((sum, size) => sum + size, 0);
  if (length <= LONGEST_OBJECT_LIST) return { words, prerequisites, owners, rules: [] };

  const list = `$(B)/.obj/${lowering.objectsOf(target).folderName}/objects.txt`;
  const all = `$(strip ${words.join(" ")})`;
  const listRule = rule([list], {
    prerequisites: [`$(if ${call("same", `$(strip ${call("read", list)})`, all)},,FORCE)`],
    recipe: ["@mkdir -p $(@D) && : >$@", call("write_words", all)],
  });
  return { words: [`@${list}`], prerequisites: [...prerequisites, list], owners, rules: [listRule] };
}

function warnOfLostEdits({ diagnostics }: Lowering, target: Target): void {
  const edit = target.afterLink.find((event) =>
    event.lines.some(([program]) => EDITS_BINARIES.test(showText(textOfWord(program ?? "")))),
  );
  if (!edit) return;
  diagnostics.warn({
    id: "relinked-for-install",
    message: `${target.name} is linked again for installing, and this POST_BUILD step does not touch that copy`,
    origin: edit.origin,
    help: "set BUILD_WITH_INSTALL_RPATH on the target, so that one link serves both",
  });
}
