// The macros that the install recipe is written in. `install-strip` and `uninstall` run the same recipe, and give
// some of them another meaning.
import { assign, line, type Statement } from "../text/syntax.js";

interface Macro {
  readonly install: string;
  readonly "install-strip"?: string;
  readonly uninstall?: string;
}

function forEachCopy(command: string): string {
  return `for file in $3; do ${command} $2/"$$(basename "$$file")" || exit; done`;
}

/** CMake installs a link as a link. */
function copyFileOrLink(file: string, destination: string): string {
  return `if [ -h ${file} ]; then cp -RPf ${file} ${destination}; else $(INSTALL) -m $1 ${file} ${destination}; fi`;
}

const MACROS = {
  install_files: { install: "mkdir -p $2 && $(INSTALL) -m $1 $3 $2", uninstall: forEachCopy("rm -f") },
  install_binaries: {
    install: "$(install_files)",
    "install-strip": `$(install_files) && ${forEachCopy("$(STRIP) $4")}`,
  },
  install_files_or_links: {
    install: `mkdir -p $2 && for file in $3; do ${copyFileOrLink('"$$file"', "$2")} || exit; done`,
    uninstall: forEachCopy("rm -f"),
  },
  install_as: { install: `mkdir -p $2 && ${copyFileOrLink("$3", "$2/$4")}`, uninstall: "rm -f $2/$4" },
  install_link: { install: "mkdir -p $1 && ln -sfn $3 $1/$2", uninstall: "rm -f $1/$2" },
  stripping: { install: "", "install-strip": "1" },
  uninstall_option: { install: "", uninstall: "--remove" },
  unless_uninstalling: { install: "", uninstall: "@true ||" },
  wanted: { install: "$(filter $1,$(or $(COMPONENT),$1))" },
  lparen: { install: "(" },
  rparen: { install: ")" },
} satisfies Record<string, Macro>;

export type MacroName = keyof typeof MACROS;

/** The definitions of the macros that a recipe mentions. */
export function defineMacros(recipe: string): Statement[] {
  const mentions = (name: string): boolean => recipe.includes(`$(call ${name},`) || recipe.includes(`$(${name})`);
  const used = Object.entries<Macro>(MACROS).filter(
    ([name]) => mentions(name) || (name === "install_files" && mentions("install_binaries")),
  );
  return [
    ...used.map(([name, { install }]) => assign(name, "=", install ? [install] : [])),
    ...(["install-strip", "uninstall"] as const).flatMap((goal) =>
      used.flatMap(([name, macro]) => (macro[goal] ? [line(`${goal}: ${name} = ${macro[goal]}`)] : [])),
    ),
  ];
}
