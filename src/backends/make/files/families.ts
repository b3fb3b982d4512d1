// Files that are made in the same way from a like-named file in another folder share one pattern rule.
import { below, BUILD, hasHoles, type Text } from "../../../ir/text.js";
import { unique } from "../../../support/collections.js";
import { basename, dirname } from "../../../support/paths.js";
import type { Lowering } from "../lowering.js";
import { assign, call, rule, section, use } from "../text/syntax.js";
import type { LoweredFiles } from "./index.js";
import type { StoredFile } from "./stored-text.js";

interface Pattern {
  /** The folders of the inputs and of the outputs. */
  readonly from: Text;
  readonly to: Text;
  /** Set for templates; a copy has none. */
  readonly values?: readonly string[];
}

function patternOf({ path, content }: StoredFile): Pattern | undefined {
  if (content.kind !== "copy" && content.kind !== "stored") return undefined;
  let [from, to] = [content.kind === "copy" ? content.from : content.template.replace(/\.in$/, ""), path];
  while (from.includes("/") && to.includes("/") && basename(from) === basename(to))
    [from, to] = [dirname(from), dirname(to)];
  return to === path || !hasHoles(from)
    ? undefined
    : { from, to, values: content.kind === "stored" ? content.values : undefined };
}

/** Equal for files that can share a rule. */
export function familyOf({ spell }: Lowering, file: StoredFile): string | undefined {
  const pattern = below(BUILD, file.path) && spell.isPlain(file.path) ? patternOf(file) : undefined;
  if (!pattern || !spell.isPlain(pattern.from) || (file.content.kind === "stored" && file.content.merged))
    return undefined;
  // A family is remade when any of its values changes, which costs nothing for files that no compiler reads.
  const values = /\.(cmake|pc)$/.test(file.path) ? pattern.values && [] : pattern.values;
  return JSON.stringify([pattern.from, pattern.to, values, file.mode]);
}

export function lowerFamily(lowering: Lowering, files: readonly StoredFile[]): LoweredFiles {
  const { spell, names } = lowering;
  const [first] = files;
  const pattern = first && patternOf(first);
  if (!first || !pattern) throw new Error("these files are no family");
  const stem = basename(pattern.from)
    .replace(/\W+/g, "_")
    .replace(/^(_|files)$/, "stored")
    .replace(/^_/, "");
  const list = names.claim(stem, pattern.values ? "_FILLED" : "_COPIES");
  const values = pattern.values ? `${list}_VALUES` : undefined;
  const steps = [
    "mkdir -p $(@D) $(B)/.cmd",
    values ? `${use("configure")} $< $@.new EXACT ${use(values)}` : "cp -f $< $@.new",
    ...(first.mode === undefined ? [] : [`chmod ${first.mode.toString(8)} $@.new`]),
    "mv -f $@.new $@",
  ];
  const input = `${spell.prerequisite(`${pattern.from}/`)}%`;
  const statements = [
    assign(
      list,
      ":=",
      files.map((file) => lowering.inBuild(file.path)),
      { paths: true },
    ),
    ...(values ? [assign(values, "=", unique(files.flatMap((file) => patternOf(file)?.values ?? [])).sort())] : []),
    rule([use(list)], {
      pattern: `${spell.prerequisite(`${pattern.to}/`)}%`,
      prerequisites: values ? [`${input}.in`, call("track", values)] : [input],
      recipe: [`$(Q)${steps.join(" && ")}`],
    }),
  ];
  return { section: section(`family ${list}`, statements), listed: use(list) };
}
