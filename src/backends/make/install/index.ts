// `make install`, `install-strip` and `uninstall`.
import type { InstallFile } from "../../../ir/install.js";
import { unique } from "../../../support/collections.js";
import type { Lowering } from "../lowering.js";
import { safeName } from "../text/names.js";
import { assign, call, comment, type Rule, rule, type Section, section, use } from "../text/syntax.js";
import { type Batch, batchesOf } from "./batches.js";
import { InstallCommands } from "./commands.js";
import { defineMacros } from "./macros.js";

/** Unlike one on make's command line, a $ in the environment's value is meant as it stands. */
const DESTDIR = "$(if $(filter environment,$(origin DESTDIR)),$(value DESTDIR),$(DESTDIR))";

const DEFAULT_COMPONENT = "Unspecified";
const COMPONENT_CHECK =
  "$(if $(filter-out $(COMPONENTS),$(COMPONENT)),$(error COMPONENT must be among: $(COMPONENTS)))";

export function lowerInstall(lowering: Lowering): Section[] {
  const { installs, settings } = lowering.graph;
  if (installs.length === 0) return [];
  const { keepsOptions } = lowering.options;
  const commands = new InstallCommands(lowering);
  const batches = batchesOf(installs, keepsOptions);
  const components = unique(batches.map(({ component }) => safeName(component)));
  const isSplit = batches.some((batch) => batch.component !== DEFAULT_COMPONENT || batch.excludeFromAll);
  const recipe = isSplit
    ? [COMPONENT_CHECK, ...underConditions(batches, commands, !keepsOptions)]
    : batches.flatMap((batch) => commands.linesOf(batch));
  if (isSplit)
    lowering.help.push([
      "COMPONENT",
      keepsOptions ? "install only these components" : `install only some of: ${components.join(" ")}`,
    ]);
  const text = JSON.stringify(recipe);
  const needsStrip = text.includes("install_binaries") && !settings.some(({ name }) => name === "STRIP");
  const products = installs.flatMap((step) => (step.kind === "file" ? productOf(lowering, commands, step) : []));

  return [
    section(
      "install",
      [
        comment(
          "Installing: install-strip and uninstall go through the same list, with other meanings for its macros.",
        ),
      ],
      [
        ...(needsStrip ? [assign("STRIP", "?=", ["strip"])] : []),
        ...(isSplit ? [assign("COMPONENT", ":=", []), assign("COMPONENTS", ":=", components)] : []),
        assign("STAGE", "=", [`$(if $(value DESTDIR),${call("quote", DESTDIR)})`]),
        assign("DEST", "=", [use("STAGE") + use("ABS_PREFIX")]),
      ],
      defineMacros(text),
      [
        ...(products.length > 0 ? [rule(["install", "install-strip"], { prerequisites: unique(products) })] : []),
        rule(["install", "install-strip", "uninstall"], { recipe }),
      ],
    ),
  ];
}

function underConditions(batches: readonly Batch[], commands: InstallCommands, joinsRuns: boolean): Rule["recipe"] {
  const steps: (string | { test: string; lines: string[] })[] = [];
  for (const batch of batches) {
    const name = safeName(batch.component);
    const test = `ifneq (${batch.excludeFromAll ? `$(filter ${name},$(COMPONENT))` : call("wanted", name)},)`;
    const lines = commands.linesOf(batch);
    const last = steps.at(-1);
    if (batch.steps.some((step) => step.allComponents)) steps.push(...lines);
    else if (joinsRuns && typeof last === "object" && last.test === test) last.lines.push(...lines);
    else steps.push({ test, lines });
  }
  return steps;
}

/** What `all` does not make of a file that gets installed. An optional product counts only if it was built. */
function productOf(lowering: Lowering, commands: InstallCommands, file: InstallFile): string[] {
  const { spell } = lowering;
  const target = file.target === undefined ? undefined : lowering.findTarget(file.target);
  const source = commands.sourceOf(file);
  if (!target || (source === file.from && (target.inAll || file.optional))) return [];
  const prerequisite = spell.prerequisite(source);
  if (target.inAll || !file.optional) return [prerequisite];
  return [`$(if $(wildcard ${spell.prerequisite(file.from)}),${prerequisite})`];
}
