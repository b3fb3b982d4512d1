// clean, distclean, compile_commands.json and help.
import { CONFIGURED } from "./goals.js";
import type { Lowering } from "./lowering.js";
import { DATABASE } from "./commands/schedule.js";
import { literalWord } from "./text/spelling.js";
import { assign, comment, rule, type Section, section, type Statement } from "./text/syntax.js";

export function lowerHousekeeping(lowering: Lowering): Section {
  for (const path of lowering.graph.cleanFiles) lowering.removeOn("clean", path);
  return section("housekeeping", [comment("Housekeeping")], cleaning(lowering), database(lowering));
}

function cleaning({ removedBy, buildFolders }: Lowering): Statement[] {
  // An awkward name could end the call of `remove`, unless a variable holds it.
  const isListed = [...removedBy.distclean].every((word) => word === "$(CONFIGURED_FILES)");
  const emptying = buildFolders.size > 0 ? "(cd $(B) && rmdir -p $(BUILD_FOLDERS)); " : "";
  return [
    assign("PRODUCTS", "=", [...removedBy.clean], { paths: true }),
    ...(buildFolders.size > 0 ? [assign("BUILD_FOLDERS", "=", [...buildFolders])] : []),
    comment("Only a folder that make has built in is cleaned, and only of what make put there."),
    assign("remove", "=", ["$(if $(realpath $(B)/.cmd),rm -rf $1)"]),
    rule(["clean"], { recipe: ["$(call remove,$(B)/.obj $(B)/.stamp $(B)/.test $(PRODUCTS))"] }),
    ...(isListed ? [] : [assign("ALL_CONFIGURED", "=", [...removedBy.distclean])]),
    rule(["distclean"], {
      prerequisites: ["clean"],
      recipe: [
        `$(call remove,${[...(isListed ? removedBy.distclean : ["$(ALL_CONFIGURED)"]), "$(B)/compile_commands.json $(B)/.probe $(B)/.cmd"].join(" ")})`,
        `@{ ${emptying}rmdir $(B); } 2>/dev/null || :`,
      ],
    }),
  ];
}

/** A second make, told to describe each compile in place of running it, keeps this true to any edit of the Makefile. */
function database({ graph, spell }: Lowering): Statement[] {
  const compiles = graph.targets.some((target) => target.compiles.length > 0);
  const entry =
    '$(info {"directory": $(call json,$(CURDIR)), "file": $(call json,$<), "command": $(call json,$($2) -c $(call quote,$<) -o $@)},)';
  const describe = "MAKEFLAGS= $(MAKE_COMMAND) -f $(firstword $(MAKEFILE_LIST)) -nBk all-objects compile='$$(entry)'";
  const entries = compiles ? `${describe} | \\\n  sed -n '/^{"directory": /p' | sed '$$s/,$$//'; ` : "";
  return [
    ...(compiles ? [assign("entry", "=", [entry]), rule(["all-objects"], { prerequisites: ["$(OBJECTS)"] })] : []),
    rule([spell.prerequisite(DATABASE)], {
      prerequisites: ["FORCE"],
      orderOnly: [CONFIGURED],
      recipe: [`$(Q)mkdir -p $(B)/.cmd && { echo [; ${entries}echo ]; } >$@`],
    }),
    rule(["compile_commands.json"], {
      prerequisites: [spell.prerequisite(DATABASE)],
      recipe: ["$(Q)rm -f $@ && cp $< $@"],
    }),
  ];
}

export type HelpLine = readonly [name: string, description: string];

/** The last rule of the Makefile; the lines about switches continue its recipe. */
export function lowerHelp(lowering: Lowering): Section {
  const { settings, project } = lowering.graph;
  const tools = settings.filter((setting) => setting.kind === "tool").map((setting) => setting.name);
  const flags = [
    ...(project.languages.includes("C") ? ["CFLAGS"] : []),
    ...(project.languages.includes("CXX") ? ["CXXFLAGS"] : []),
  ];
  const names = ["BUILD_DIR PREFIX DESTDIR", ...tools, "CPPFLAGS", ...flags, "LDFLAGS LDLIBS V=1"];
  const recipe = [
    "@echo 'Goals:    all test install install-strip uninstall clean distclean compile_commands.json'",
    "@echo 'Targets:  $(TARGETS)'",
    `@echo 'Settings: ${names.join(" ")}'`,
    ...lowering.help.map(helpRecipeLine),
  ];
  return section("help", [rule(["help"], { recipe })]);
}

export function helpRecipeLine([name, description]: HelpLine): string {
  const text = `  ${name.length > 20 ? `${name}:` : name.padEnd(20)}  ${description.replace(/[ \t\r\n]+/g, " ")}`;
  return text.includes("\\") ? `@printf '%s\\n' ${literalWord(text)}` : `@echo ${literalWord(text)}`;
}
