// Writes docs/supported.md from the tables themselves. `npx vitest run -u` refreshes it.
import { format } from "prettier";
import { expect, test } from "vitest";
import type { Command, Module } from "../../src/evaluate/core/command.js";
import { LIBRARY } from "../../src/evaluate/library.js";
import { NEWEST_CMAKE_VERSION } from "../../src/model/policies.js";
import { allExpressions } from "../../src/resolve/genex/table.js";

/** These are blocks of the grammar, so no table holds them. */
const FLOW = ["if", "foreach", "while", "function", "macro", "block"];

/** In the tables only so that they get a clear message. */
const REFUSED = [
  ...[
    "GET_RUNTIME_DEPENDENCIES",
    "READ_ELF",
    "READ_MACHO",
    "RPATH_CHANGE",
    "RPATH_CHECK",
    "RPATH_REMOVE",
    "RPATH_SET",
  ].map((form) => `file(${form})`),
  ...["EXPORT_ANDROID_MK", "PACKAGE_INFO", "SBOM"].map((form) => `install(${form})`),
  ...["SETUP", "PACKAGE_INFO", "SBOM"].map((form) => `export(${form})`),
];

const code = (names: Iterable<string>) =>
  [...names]
    .sort()
    .map((name) => `\`${name}\``)
    .join(", ");

function formsOf({ name, subcommands = {} }: Command) {
  return Object.keys(subcommands).filter((form) => !REFUSED.includes(`${name}(${form})`));
}

function commandsOf({ commands = [] }: Module) {
  return commands.map(({ name }) => name).filter((name) => !REFUSED.includes(name));
}

function moduleList(modules: readonly Module[], label: (module: Module) => string) {
  const sorted = modules.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const withCommands = sorted.filter((module) => commandsOf(module).length > 0);
  return [
    code(sorted.filter((module) => !withCommands.includes(module)).map(label)),
    withCommands.map((module) => `- \`${label(module)}\`: ${code(commandsOf(module))}`).join("\n"),
  ].join("\n\nWith commands:\n\n");
}

function page() {
  const commands = LIBRARY.commands.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const withForms = commands.filter((command) => formsOf(command).length > 0);
  const modules = [...LIBRARY.modules.values()];
  const isFinder = ({ name }: Module) => /^Find(?!Package)/.test(name);
  return `# What is supported

cmake2make follows CMake ${NEWEST_CMAKE_VERSION}, for C, C++ and assembly in single-configuration Unix builds. This page is
generated from its tables of commands, modules and generator expressions; \`npx vitest run -u test/docs\` refreshes it.
Where an option of a listed command cannot be carried over, converting says so.

## Commands

${code([...FLOW, ...commands.filter((command) => !withForms.includes(command)).map(({ name }) => name)])}

With several forms:

${withForms.map((command) => `- \`${command.name}\`: ${code(formsOf(command))}`).join("\n")}

Recognised and refused: ${code(REFUSED)}.

## Modules

Any other module runs from a CMake on your machine, if there is one; see [Dependencies](dependencies.md).

${moduleList(
  modules.filter((module) => !isFinder(module)),
  ({ name }) => name,
)}

## Packages

\`find_package\` finds these with no CMake installed, and so it does every package that ships a configuration file or has
a find module in the project.

${moduleList(modules.filter(isFinder), ({ name }) => name.slice("Find".length))}

## Generator expressions

${code(allExpressions().keys())}
`;
}

test("docs/supported.md agrees with the tables", async () => {
  const text = await format(page(), { parser: "markdown", proseWrap: "always", printWidth: 120 });
  await expect(text).toMatchFileSnapshot("../../docs/supported.md");
});
