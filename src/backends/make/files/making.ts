// The command that makes one configured file.
import type { ConfiguredContent, TemplateValue } from "../../../ir/files.js";
import { hasHoles, partsOf, type Text } from "../../../ir/text.js";
import { unique } from "../../../support/collections.js";
import { dirname } from "../../../support/paths.js";
import type { Lowering } from "../lowering.js";
import { templateInputs } from "../probes/index.js";
import { forceWhenMissing, prerequisitesOf } from "../commands/recipes.js";
import { call, use } from "../text/syntax.js";
import { type StoredFile, storedName, storeTemplate } from "./stored-text.js";

export interface Making {
  readonly words: readonly string[];
  readonly prerequisites: readonly string[];
}

export function makingOf(lowering: Lowering, { path, content }: StoredFile): Making {
  const { spell } = lowering;
  const output = spell.file(path);
  switch (content.kind) {
    case "configured":
      return configuring(lowering, path, content);
    case "stored": {
      const words = [`${use("configure")} ${spell.file(content.template)} ${output} EXACT`, ...content.values];
      return { words, prerequisites: [spell.prerequisite(content.template)] };
    }
    case "copy":
      return {
        words: [`cp -f ${spell.file(content.from)} ${output}`],
        prerequisites: prerequisitesOf(lowering, [content.from]),
      };
    case "text":
      return { words: [...printing(lowering, content.text), `>${output}`], prerequisites: [] };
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
  const values = content.values
    .filter((value) => value.probe === undefined)
    .map((value) => templateValue(lowering, path, value));
  return {
    words: [
      [use("configure"), spell.file(content.template), spell.file(path), ...options.filter(Boolean)].join(" "),
      ...probed.words,
      ...unique(values.flatMap((value) => value.words)),
    ],
    prerequisites: [
      ...prerequisitesOf(lowering, [content.template]),
      ...probed.prerequisites,
      ...values.flatMap((value) => value.prerequisites),
    ],
  };
}

/** A value of many lines reads better as a file. */
function templateValue(lowering: Lowering, path: Text, { name, value }: TemplateValue): Making {
  const { spell } = lowering;
  if (value.split("\n").length <= 3 || !/^\w+$/.test(name))
    return { words: [valueWord(lowering, name, value)], prerequisites: [] };
  const { template, values } = storeTemplate(lowering, `${storedName(path)}.${name}`, value);
  return { words: [...values, `TEXT:${name}=${spell.file(template)}`], prerequisites: [spell.prerequisite(template)] };
}

/** With kept options even a plain value has quotes, so that its configurations differ in the text alone. */
function valueWord({ spell, options }: Lowering, name: Text, value: Text): string {
  if (!/^\w+$/.test(name)) return spell.argument(`${name}=${value}`);
  const word = hasHoles(value)
    ? spell.argument(`=${value}`).replace(/^('?)=/, "=$1")
    : `=${value && spell.argument(value)}`;
  return name + (options.keepsOptions && !hasHoles(value) && !/['\n]/.test(word) ? `='${word.slice(1)}'` : word);
}

function printing({ spell }: Lowering, text: Text): string[] {
  const [format, lines] = text.endsWith("\n") ? ["'%s\\n'", text.slice(0, -1).split("\n")] : ["%s", [text]];
  // A setting by itself would be split into words.
  const isSetting = (line: Text): boolean =>
    partsOf(line)
      .map((part) => part.kind)
      .join() === "setting";
  return [
    `printf ${format}`,
    ...lines.map((line) => (isSetting(line) ? call("quote", spell.argument(line)) : spell.argument(line))),
  ];
}
