// `make install`, `install-strip` and `uninstall`.
import type { InstallFile } from "../../../ir/install.js";
import { unique } from "../../../support/collections.js";
import type { Lowering } from "../lowering.js";
import { safeName } from "../names.js";
import { assign, call, comment, line, type Rule, rule, type Section, section, type Statement, use } from "../syntax.js";
import { type Batch, batchesOf } from "./batches.js";
import { InstallCommands } from "./commands.js";

/** Unlike one on make's command line, a $ in the environment's value is meant as it stands. */
const DESTDIR = "$(if $(filter environment,$(origin DESTDIR)),$(value DESTDIR),$(DESTDIR))";

/** Each is written only when a recipe mentions it. */
const HELPERS: Readonly<Record<string, () => Statement[]>> = {
  "$(call wanted,": () => [assign("wanted", "=", ["$(filter $1,$(or $(COMPONENT),$1))"])],
  [use("install_or_link")]: () => [
    comment("$(install_or_link) MODE DESTINATION FILE... installs a link as a link."),
    assign("install_or_link", "=", [
      "each() { mode=$$1 to=$$2; shift 2; for file; do",
      `if [ -h "$$file" ]; then cp -RPf "$$file" "$$to"; else $(INSTALL) -m $$mode "$$file" "$$to"; fi || exit;`,
      "done; }; each",
    ]),
  ],
};

export function lowerInstall(lowering: Lowering): Section[] {
  const { installs, settings } = lowering.graph;
  if (installs.length === 0) return [];
  const commands = new InstallCommands(lowering);
  const batches = batchesOf(installs);
  const components = unique(batches.map(({ component }) => safeName(component)));
  const isSplit = components.length > 1 || batches.some((batch) => batch.excludeFromAll);
  const recipeOf = (linesOf: (batch: Batch) => string[]): Rule["recipe"] => [
    use("check_component"),
    ...(isSplit ? underConditions(batches, linesOf) : batches.flatMap(linesOf)),
  ];
  const install = recipeOf((batch) => commands.install(batch));
  const uninstall = recipeOf((batch) => commands.uninstall(batch));
  const text = JSON.stringify(install);
  const strips = text.includes(use("strip_installed"));
  const files = installs.filter((step) => step.kind === "file");
  if (isSplit) lowering.help.push(["COMPONENT", `install only some of: ${components.join(" ")}`]);

  return [
    section(
      "install",
      [comment("Installing")],
      [
        ...(strips && !settings.some(({ name }) => name === "STRIP") ? [assign("STRIP", "?=", ["strip"])] : []),
        assign("COMPONENT", ":=", []),
        assign("COMPONENTS", ":=", components),
        assign("STAGE", "=", [`$(if $(value DESTDIR),${call("quote", DESTDIR)})`]),
        assign("DEST", "=", [use("STAGE") + use("ABS_PREFIX")]),
      ],
      [
        assign("check_component", "=", [
          "$(if $(filter-out $(COMPONENTS),$(COMPONENT)),$(error COMPONENT must be among: $(COMPONENTS)))",
        ]),
        ...(strips ? [assign("strip_installed", "=", [":"])] : []),
        ...Object.entries(HELPERS).flatMap(([mention, define]) => (text.includes(mention) ? define() : [])),
      ],
      [
        line(".PHONY: install install-strip uninstall"),
        rule(["install"], {
          prerequisites: unique(["all", ...files.flatMap((file) => productOf(lowering, commands, file))]),
          recipe: install,
        }),
      ],
      [
        ...(strips ? [line(`install-strip: strip_installed = ${use("STRIP")}`)] : []),
        rule(["install-strip"], { prerequisites: ["install"] }),
      ],
      [rule(["uninstall"], { recipe: uninstall })],
    ),
  ];
}

function underConditions(batches: readonly Batch[], linesOf: (batch: Batch) => string[]): Rule["recipe"] {
  const runs: { test: string; lines: string[] }[] = [];
  for (const batch of batches) {
    const name = safeName(batch.component);
    const test = `ifneq (${batch.excludeFromAll ? `$(filter ${name},$(COMPONENT))` : call("wanted", name)},)`;
    const lines = linesOf(batch);
    const last = runs.at(-1);
    if (last?.test === test) last.lines.push(...lines);
    else if (lines.length > 0) runs.push({ test, lines });
  }
  return runs;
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
