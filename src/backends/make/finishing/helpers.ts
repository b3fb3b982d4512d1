// The variables and canned recipes that the rest of the Makefile is written in. Only the used ones are printed.
import { SOURCE, SUPPORT } from "../../../ir/text.js";
import { escapeForMake, type Spelling, SUPPORT_FOLDER } from "../text/spelling.js";
import type { SupportFolder } from "../support-folder.js";
import configureScript from "../support/configure.awk?raw";
import dependenciesScript from "../support/dependencies.awk?raw";

const PREAMBLE = `# Helpers

MAKEFLAGS += --no-builtin-rules
.SUFFIXES:
.DELETE_ON_ERROR:
unexport CDPATH
`;

/** The argument of `compile` that has it name the source by its absolute path. */
export const ABSOLUTE = "absolute";

interface Helper {
  readonly name: string;
  readonly text: string;
  /** Starts a paragraph. */
  readonly about?: string;
  /** A file of make-support/ that it runs. */
  readonly script?: { readonly name: string; readonly content: string };
}

export interface HelperChoices {
  readonly spell: Spelling;
  readonly support: SupportFolder;
  readonly mergesDependencies: boolean;
  /** Whether some rule's target has a name that make's $(@D) or an unquoted word would break. */
  readonly hasAwkwardNames: boolean;
}

function textHelpers({ spell }: HelperChoices): Helper[] {
  const absolute = (folder: string): string => `$(call quote,$(abspath ${folder}))`;
  const source = spell.isPlain(SOURCE)
    ? absolute(escapeForMake(spell.sourceFolder))
    : `$(call quote,$(shell cd $(source_folder) && pwd))`;
  return [
    { name: "hash", text: "hash  := \\#" },
    { name: "comma", text: "comma := ," },
    { name: "open", text: "open  := (" },
    { name: "close", text: "close := )" },
    { name: "equals", text: "equals := =" },
    { name: "newline", text: "define newline\n\n\nendef" },
    { name: "shell_newline", text: 'export NEWLINE := $(newline)\nshell_newline := "$$NEWLINE"' },
    { name: "Q", text: "Q     = $(if $(filter 1,$(V)),,@)" },
    { name: "quote", text: "quote = '$(subst ','\\'',$1)'" },
    { name: "json", text: 'json  = "$(subst ",\\",$(subst \\,\\\\,$1))"' },
    {
      name: "read",
      text: "read  = $(if $(filter 3.% 4.0 4.1,$(MAKE_VERSION)),$(shell cat $1 2>/dev/null),$(file <$1))",
    },
    { name: "same", text: "same  = $(and $(findstring x$1,x$2),$(findstring x$2,x$1))" },
    ...["CMAKE", "CTEST", "CPACK"].map((name) => ({ name, text: `${name} ?= ${name.toLowerCase()}` })),
    {
      name: "submake",
      about: "make runs a line that names $(MAKE) even under -n. So it has another name here, and + only in earnest.",
      text: "submake = $(MAKE)",
    },
    {
      name: "share_jobs",
      text: "share_jobs = $(if $(strip $(foreach flag,n q t,$(findstring $(flag),$(firstword $(filter-out --%,$(MAKEFLAGS)))))),,+)",
    },
    { name: "source_folder", text: `source_folder := ${spell.file(SOURCE)}` },
    { name: "ABS_SOURCE", text: `ABS_SOURCE := ${spell.sourceFolder === "" ? "$(call quote,$(CURDIR))" : source}` },
    { name: "ABS_BUILD", text: `ABS_BUILD  := ${absolute("$(B)")}` },
    { name: "ABS_PREFIX", text: "ABS_PREFIX := $(call quote,$(PREFIX))" },
    { name: "ABS_SUPPORT", text: `ABS_SUPPORT := ${absolute(SUPPORT_FOLDER)}` },
  ];
}

// Inside a recipe, $(realpath) asks whether a file exists: GNU Make 3.81 answers $(wildcard) from what it saw earlier.
function recipeHelpers({ spell, mergesDependencies, hasAwkwardNames }: HelperChoices, body: string): Helper[] {
  // Each of these costs a reader some thought, so a helper has it only where the Makefile needs it.
  const sharesJobs = body.includes(",$(share_jobs))");
  // A kept option may leave a configuration without probes.
  const answers = body.includes("$(call if_yes,") ? " $(if $(PROBE_COMMAND),$(B)/.probe/answers)" : "";
  const hasAbsoluteSources = body.includes(`,${ABSOLUTE})`);
  // A flag may mention the source as $<, which must read the same whenever the command is compared or recorded.
  const command = /^\S+_(FLAGS|COMPILE|CFLAGS|CXXFLAGS)\S* +\+?=(.*\\\n)*.*(?<!\$)\$[<@]/m.test(body)
    ? "$(foreach <,x,$(foreach @,x,$($1)))"
    : "$($1)";
  const word = (path: string): string => (hasAwkwardNames ? `$(call quote,${path})` : path);
  const folder = hasAwkwardNames ? `"$$(dirname ${word("$@")})"` : "$(@D)";
  const label = (name: string): string => `printf '  %-4s %s\\n' $1 ${word(name)}`;
  const relative = word(hasAwkwardNames ? "$(if $(filter -%,$(firstword $<)),./)$<" : "$<");
  const source = hasAbsoluteSources ? `$(if $4,$(call quote,$(abspath $<)),${relative})` : relative;
  const compile = (flags: string, depfile: string): string => `$($2) ${flags} ${depfile} -c ${source} -o $@`;
  const awk = (script: string): string => `LC_ALL=C awk -f ${spell.file(`${SUPPORT}/${script}`)}`;
  return [
    {
      name: "changed",
      about:
        "$(B)/.cmd/NAME holds the command NAME as it last ran to its end, so a changed or interrupted one runs again.",
      text: `changed = $(if $(call same,$(call read,$(B)/.cmd/$1),${command}),,FORCE)`,
    },
    { name: "if_yes", text: "if_yes  = $(if $(realpath $(B)/.probe/$1.yes),$2)" },
    { name: "missing", text: "missing = $(if $(filter-out $(wildcard $1),$1),FORCE)" },
    { name: "record", text: `record  = printf %s $(call quote,${command}) >$(B)/.cmd/$1` },
    {
      name: "track",
      text: [
        `track   = $(B)/.cmd/$1 $(eval $(B)/.cmd/$1: $(call changed,$1)${answers})`,
        "$(B)/.cmd/%:",
        "\t@mkdir -p $(@D) && $(call record,$*)",
      ].join("\n"),
    },
    {
      name: "run",
      text: [
        "define run",
        `@mkdir -p ${folder} $(B)/.cmd && : >$(B)/.cmd/$2$(if $(Q), && ${label("$(or $3,$@)")})`,
        `${sharesJobs ? "$4" : ""}$(Q)$($2)`,
        "@$(call record,$2)",
        "endef",
      ].join("\n"),
    },
    mergesDependencies
      ? {
          name: "compile",
          about: "A compile empties the merged dependency file of its target, and marks its own when it has finished.",
          text: [
            "define compile",
            `$(Q)$(if $(realpath $(@D)),,mkdir -p $(@D) && )$(if $(Q),${label("$<")} && ): >$(B)/.obj/$3/.merged >$@.d && \\`,
            `  ${compile("-MD -MF", "$@.d")} && echo '# finished' >>$@.d`,
            "endef",
          ].join("\n"),
        }
      : {
          name: "compile",
          about: "An object counts as finished only while its dependency file stands beside it.",
          text: [
            "define compile",
            `@mkdir -p $(@D) && rm -f $@.d && : >$@.new$(if $(Q), && ${label("$<")})`,
            `$(Q)${compile("-MD -MP -MF", "$@.new")}`,
            "@mv $@.new $@.d",
            "endef",
          ].join("\n"),
        },
    {
      name: "assemble",
      about: "NASM has its own way to ask for a dependency file.",
      text: [
        "define assemble",
        `@mkdir -p $(@D) && rm -f $@.d${mergesDependencies ? " $(B)/.obj/$3/.merged" : ""}$(if $(Q), && ${label("$<")})`,
        `$(Q)$($2) -MD $@.new -MP -MT $@ -o $@ ${source}`,
        "@echo '# finished' >>$@.new && mv $@.new $@.d",
        "endef",
      ].join("\n"),
    },
    {
      name: "assemble_plain",
      about: "As under CMake, the files that such a source includes are not watched.",
      text: [
        "define assemble_plain",
        `@mkdir -p $(@D) && : >$@.d${mergesDependencies ? " >$(B)/.obj/$3/.merged" : ""}$(if $(Q), && ${label("$<")})`,
        `$(Q)$($2) -o $@ ${source} && echo '# finished' >$@.d`,
        "endef",
      ].join("\n"),
    },
    {
      name: "write_words",
      about: "Appends words to $@, a hundred at a time, for a list too long for one command line.",
      text: "write_words = $(if $1,@echo $(wordlist 1,100,$1) >>$@$(newline)$(call write_words,$(wordlist 101,$(words $1),$1)))",
    },
    {
      name: "configure",
      about: "Scripts",
      text: `configure = ${awk("configure.awk")}`,
      script: { name: "configure.awk", content: configureScript },
    },
    {
      name: "dependencies",
      text: `dependencies = HERE=$(call quote,$(CURDIR)) B=$(B) ${awk("dependencies.awk")}`,
      script: { name: "dependencies.awk", content: dependenciesScript },
    },
    { name: "headers_in", text: "headers_in = find $1 -name '*.d' | $(dependencies) -v mode=objects" },
    {
      name: "merge",
      text: [
        "merge = @m=$(B)/.obj/$1/.merged && { test -s $$m || { $(call headers_in,$(B)/.obj/$1) >$$m$$$$ && \\",
        "  echo 'MERGED += $1' >>$$m$$$$ && mv $$m$$$$ $$m; }; }",
      ].join("\n"),
    },
  ];
}

/** The helpers that `body` uses, directly or through each other, as make source. Adds the scripts that they run. */
export function printHelpers(body: string, choices: HelperChoices): string {
  const helpers = [...textHelpers(choices), ...recipeHelpers(choices, body)];
  const used = new Set<string>();
  const scan = (text: string): void => {
    for (const [, name = ""] of text.matchAll(/\$(?:\$|\((?:call )?(\w+)[,)])/g)) {
      const helper = used.has(name) ? undefined : helpers.find((candidate) => candidate.name === name);
      used.add(name);
      if (helper) scan(helper.text);
    }
  };
  scan(body);
  const printed = helpers.filter((helper) => used.has(helper.name));
  for (const { script } of printed) if (script) choices.support.add(script);
  return `${[PREAMBLE, ...printed.map(({ about, text }) => (about ? `\n# ${about}\n${text}` : text))].join("\n")}\n`;
}
