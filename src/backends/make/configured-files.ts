// The files that CMake wrote while configuring. Here make writes them, from the project's own templates.
import type { ConfiguredContent, GeneratedFile } from "../../ir/files.js";
import { below, BUILD, fillHoles, hasHoles, partsOf, replaceHoles, showText, type Text } from "../../ir/text.js";
import { groupBy, unique } from "../../support/collections.js";
import { basename, dirname } from "../../support/paths.js";
import { CONFIGURED } from "./goals.js";
import type { Lowering } from "./lowering.js";
import { safeName } from "./names.js";
import { templateInputs } from "./probes/index.js";
import { forceWhenMissing, prerequisitesOf } from "./recipes.js";
import { assign, call, comment, rule, type Section, section, type Statement, use } from "./syntax.js";

const LONGEST_INLINE_TEXT = 100;
const MOST_FILES_IN_A_COLUMN = 12;

interface Lowered {
  readonly section: Section;
  /** What the CONFIGURED goal lists for it. */
  readonly waitFor: readonly string[];
}

/** How one file is made: a command, and the files that it reads. */
interface Making {
  readonly words: readonly string[];
  readonly prerequisites: readonly string[];
}

export function lowerConfiguredFiles(lowering: Lowering): Section[] {
  // A placeholder that configuring wrote and the build then replaces is the build's to make.
  const files = lowering.graph.files.filter((file) => !lowering.schedule.hasProducer(file.path));
  const groups = groupBy(files, (file) =>
    file.content.kind === "folder" ? "folders" : (copyPattern(lowering, file) ?? file),
  );
  const lowered = [...groups].flatMap(([key, members]) => {
    if (key === "folders") return [lowerFolders(lowering, members)];
    return typeof key === "string" && members.length > 1
      ? [lowerCopies(lowering, members)]
      : members.map((file) => lowerFile(lowering, file));
  });
  for (const file of files) if (file.content.kind !== "folder") lowering.removeOn("distclean", file.path);
  const prerequisites = [...lowering.beforeBuilding, ...lowered.flatMap((entry) => entry.waitFor)];
  if (prerequisites.length + lowered.length === 0) return [];
  const heading = comment("Configured files. Every compile and command waits for these.");
  return [
    section("configured", [heading], [rule([CONFIGURED], { prerequisites, phony: true })]),
    ...lowered.map((entry) => entry.section),
  ];
}

function lowerFile(lowering: Lowering, file: GeneratedFile): Lowered {
  const { spell, names } = lowering;
  const variable = names.claim(basename(showText(file.path)), "_COMMAND");
  const { words, prerequisites } = makingOf(lowering, file);
  const mode = file.mode === undefined ? [] : [`&& chmod ${file.mode.toString(8)} ${spell.file(file.path)}`];
  // A link has the time of what it points to, and a removal leaves nothing, so for those the record is the target.
  const isFile = file.content.kind !== "link" && file.content.kind !== "removed";
  const stamp = `$(B)/.cmd/${variable}`;
  const statements: Statement[] = [
    ...(below(BUILD, file.path) ? [] : [comment("CMake changed the source tree here while configuring.")]),
    assign(variable, "=", [...words, ...mode], { column: file.content.kind === "configured" && words.length > 3 }),
    rule([isFile ? lowering.ruleTarget(file.path) : stamp], {
      prerequisites: [...prerequisites, call("changed", variable)],
      recipe: [call("run", "GEN", variable, ...(isFile ? [] : [safeName(basename(showText(file.path)))]))],
    }),
    ...(file.content.kind === "link" ? [rule([lowering.ruleTarget(file.path)], { orderOnly: [stamp] })] : []),
  ];
  return {
    section: section(`file ${file.path}`, statements),
    waitFor: [isFile ? spell.prerequisite(file.path) : stamp],
  };
}

function makingOf(lowering: Lowering, { path, content }: GeneratedFile): Making {
  const { spell } = lowering;
  const output = spell.file(path);
  switch (content.kind) {
    case "configured":
      return configuring(lowering, path, content);
    case "copy":
      return copying(lowering, content.from, path);
    case "text":
      return writing(lowering, path, content.text);
    case "folder":
      return { words: [`mkdir -p ${output}`], prerequisites: [] };
    case "link": {
      const words = [
        `mkdir -p ${spell.file(dirname(path))} &&`,
        `rm -f ${output} &&`,
        `ln -s ${spell.argument(content.pointsTo)} ${output}`,
      ];
      return { words, prerequisites: forceWhenMissing(lowering, [path]) };
    }
    case "removed": {
      const removal = content.movedTo
        ? `test ! -e ${output} || mv ${output} ${spell.file(content.movedTo)}`
        : `rm -rf ${output}`;
      return { words: [removal], prerequisites: [`$(if $(wildcard ${spell.glob(path)}),FORCE)`] };
    }
  }
}

function copying(lowering: Lowering, from: Text, to: Text): Making {
  const { spell } = lowering;
  return { words: [`cp -f ${spell.file(from)} ${spell.file(to)}`], prerequisites: prerequisitesOf(lowering, [from]) };
}

function configuring(lowering: Lowering, path: Text, content: ConfiguredContent): Making {
  const { spell } = lowering;
  const options = [
    content.atOnly && "@ONLY",
    content.escapeQuotes && "ESCAPE_QUOTES",
    content.newline === "\r\n" && "CRLF",
  ];
  const probed = templateInputs(
    lowering,
    content.values.filter((value) => value.probe !== undefined),
  );
  const values = content.values.filter((value) => value.probe === undefined);
  return {
    words: [
      [use("configure"), spell.file(content.template), spell.file(path), ...options.filter(Boolean)].join(" "),
      ...probed.words,
      ...values.map(({ name, value }) => spell.argument(`${name}=${value}`)),
    ],
    prerequisites: [...prerequisitesOf(lowering, [content.template]), ...probed.prerequisites],
  };
}

/** Text that the project computed: a short one stands in the Makefile, a long one in make-support/. */
function writing(lowering: Lowering, path: Text, text: Text): Making {
  const { spell, support } = lowering;
  if (text.length <= LONGEST_INLINE_TEXT && !/[\0\r]/.test(text)) {
    const [format, pieces] = text.endsWith("\n") ? ["'%s\\n'", text.slice(0, -1).split("\n")] : ["%s", [text]];
    const quoted = pieces.map((piece) =>
      partsOf(piece).length === 1 && hasHoles(piece) ? quoteWhole(lowering, piece) : spell.argument(piece),
    );
    return { words: [`printf ${format}`, ...quoted, `>${spell.file(path)}`], prerequisites: [] };
  }
  const name = `files/${fillHoles(path, () => "")
    .split("/")
    .filter((part) => part !== "" && part !== "..")
    .map(safeName)
    .join("/")}`;
  if (!hasHoles(text)) return copying(lowering, support.add({ name, content: text }), path);
  const values: string[] = [];
  const content = replaceHoles(text, (hole) => {
    const placeholder = `MAKE_${showText(hole).replace(/\W+/g, "_").replace(/^_|_$/g, "").toUpperCase()}`;
    values.push(spell.argument(`${placeholder}=${hole}`));
    return `@${placeholder}@`;
  });
  const template = support.add({ name: `${name}.in`, content: `${content}\n` });
  return {
    words: [`${use("configure")} ${spell.file(template)} ${spell.file(path)} EXACT`, ...unique(values)],
    prerequisites: [spell.prerequisite(template)],
  };
}

function quoteWhole({ spell }: Lowering, hole: Text): string {
  return partsOf(hole)[0]?.kind === "setting" ? call("quote", spell.argument(hole)) : spell.argument(hole);
}

/** For a plain copy that keeps its name: the two folders, which copies with one pattern rule have in common. */
function copyPattern({ spell }: Lowering, { path, content, mode }: GeneratedFile): string | undefined {
  if (content.kind !== "copy" || !spell.isPlain(path) || !spell.isPlain(content.from) || !hasHoles(content.from))
    return undefined;
  const [from, to] = withoutCommonTail(content.from, path);
  return to === path ? undefined : [from, to, mode].join("\0");
}

function withoutCommonTail(from: Text, to: Text): [Text, Text] {
  while (from.includes("/") && to.includes("/") && basename(from) === basename(to))
    [from, to] = [dirname(from), dirname(to)];
  return [from, to];
}

function lowerCopies(lowering: Lowering, files: readonly GeneratedFile[]): Lowered {
  const { spell } = lowering;
  const [{ path, content, mode }] = files as [GeneratedFile];
  const [from, to] = withoutCommonTail(content.kind === "copy" ? content.from : path, path);
  const variable = lowering.names.claim(basename(dirname(path)).replace(BUILD, "top"), "_COPIES");
  const paths = files.map((file) => spell.prerequisite(file.path));
  const recipe = [
    `$(Q)mkdir -p $(@D) $(B)/.cmd && cp -f $< $@.new && ${mode === undefined ? "" : `chmod ${mode.toString(8)} $@.new && `}mv -f $@.new $@`,
  ];
  const statements = [
    assign(variable, ":=", paths, { column: paths.length <= MOST_FILES_IN_A_COLUMN }),
    rule([use(variable)], {
      pattern: `${spell.prerequisite(`${to}/`)}%`,
      prerequisites: [`${spell.prerequisite(`${from}/`)}%`],
      recipe,
    }),
    // The goal above was read before this variable had a value.
    rule([CONFIGURED], { prerequisites: [use(variable)] }),
  ];
  return { section: section(`copies ${variable}`, statements), waitFor: [] };
}

function lowerFolders(lowering: Lowering, folders: readonly GeneratedFile[]): Lowered {
  const variable = lowering.names.claim("FOLDERS");
  const paths = folders.map((folder) => folder.path);
  const stamp = `$(B)/.cmd/${variable}`;
  const statements = [
    assign(variable, "=", ["mkdir -p", ...paths.map(lowering.spell.file)]),
    rule([stamp], {
      prerequisites: [call("changed", variable), ...forceWhenMissing(lowering, paths)],
      recipe: [call("run", "GEN", variable, "folders")],
    }),
  ];
  return { section: section("folders", statements), waitFor: [stamp] };
}
