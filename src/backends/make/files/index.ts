// The files that CMake wrote while configuring. Here make writes them, from the project's own templates.
import { below, BUILD, showText, type Text } from "../../../ir/text.js";
import { compareBytes } from "../../../support/bytes.js";
import { groupBy, unique } from "../../../support/collections.js";
import { basename } from "../../../support/paths.js";
import { CONFIGURED } from "../goals.js";
import { at, type Lowering } from "../lowering.js";
import { safeName } from "../text/names.js";
import { forceWhenMissing } from "../commands/recipes.js";
import { assign, call, comment, rule, type Section, section, use } from "../text/syntax.js";
import { detoursOf } from "./detours.js";
import { familyOf, lowerFamily } from "./families.js";
import { makingOf } from "./making.js";
import { type StoredFile, storeText } from "./stored-text.js";

const MOST_VALUES_IN_A_ROW = 10;

export interface LoweredFiles {
  readonly section: Section;
  /** Files in the build folder, as words that also serve the shell. */
  readonly listed?: string;
  /** Any other prerequisite of the CONFIGURED goal. */
  readonly waitFor?: string;
}

export function lowerConfiguredFiles(lowering: Lowering): Section[] {
  // A placeholder that configuring wrote and the build then replaces is the build's to make.
  const all = lowering.graph.files.filter((file) => !lowering.schedule.hasProducer(file.path));
  if (lowering.options.keepsOptions) all.sort((a, b) => compareBytes(a.path, b.path));
  const folders = unique([
    ...all.filter((file) => file.content.kind === "folder").map(({ path }) => path),
    ...detoursOf(lowering.graph),
  ]);
  const files = all.filter((file) => file.content.kind !== "folder").map((file) => storeText(lowering, file));
  const lowered = [...groupBy(files, (file) => familyOf(lowering, file) ?? file).values()].flatMap((members) =>
    members.length > 1
      ? [lowerFamily(lowering, members)]
      : members.map((file) => at(file.origin, () => lowerFile(lowering, file))),
  );
  if (folders.length > 0) lowered.push(lowerFolders(lowering, folders));
  const listed = lowered.flatMap((entry) => entry.listed ?? []);
  const list = listed.length > 0 ? [use("CONFIGURED_FILES")] : [];
  const prerequisites = [...lowering.beforeBuilding, ...list, ...lowered.flatMap((entry) => entry.waitFor ?? [])];
  if (prerequisites.length === 0) return [];
  for (const word of list) lowering.removedBy.distclean.add(word);
  const goal = [
    comment("Every compile and command waits for these."),
    ...(listed.length > 0 ? [assign("CONFIGURED_FILES", ":=", listed, { paths: true })] : []),
    rule([CONFIGURED], { prerequisites }),
  ];
  const heading = lowered.length > 0 ? [section("configured files", [comment("Configured files")])] : [];
  return [...heading, ...lowered.map((entry) => entry.section), section(CONFIGURED, goal)];
}

function lowerFile(lowering: Lowering, file: StoredFile): LoweredFiles {
  const { spell } = lowering;
  const { path, content } = file;
  const variable = lowering.nameAfter(path, content.kind === "removed" ? "_REMOVAL" : "_COMMAND");
  const { words, prerequisites } = makingOf(lowering, file);
  const mode = file.mode === undefined ? [] : [`&& chmod ${file.mode.toString(8)} ${spell.file(path)}`];
  // A link has the time of what it points to, and a removal leaves nothing, so for those the record is the target.
  const isFile = content.kind !== "link" && content.kind !== "removed";
  const stamp = `$(B)/.cmd/${variable}`;
  const lowered = section(`file ${path}`, [
    ...(below(BUILD, path) ? [] : [comment("CMake changed the source tree here while configuring.")]),
    ...(content.kind === "stored" && content.merged ? [content.merged] : []),
    assign(variable, "=", [...words, ...mode], {
      column: content.kind === "configured" && words.length > MOST_VALUES_IN_A_ROW,
    }),
    rule([isFile ? lowering.ruleTarget(path) : stamp], {
      prerequisites: [...prerequisites, call("changed", variable)],
      recipe: [call("run", "GEN", variable, ...(isFile ? [] : [safeName(basename(showText(path)))]))],
    }),
    ...(content.kind === "link" ? [rule([lowering.ruleTarget(path)], { orderOnly: [stamp] })] : []),
  ]);
  if (isFile && below(BUILD, path) && spell.isPlain(path)) return { section: lowered, listed: lowering.inBuild(path) };
  lowering.removeOn("distclean", path);
  return { section: lowered, waitFor: isFile ? spell.prerequisite(path) : stamp };
}

function lowerFolders(lowering: Lowering, paths: readonly Text[]): LoweredFiles {
  const variable = lowering.names.claim("FOLDERS");
  const stamp = `$(B)/.cmd/${variable}`;
  for (const path of paths) lowering.inBuild(`${path}/file`);
  const statements = [
    assign(variable, "=", ["mkdir -p", ...paths.map(lowering.spell.file)]),
    rule([stamp], {
      prerequisites: [call("changed", variable), ...forceWhenMissing(lowering, paths)],
      recipe: [call("run", "GEN", variable, "folders")],
    }),
  ];
  return { section: section("folders", statements), waitFor: stamp };
}
