// Finds the arguments that name a file.
import { below, type Text } from "../../../ir/text.js";
import { pathReplacer } from "../../../repair/map-texts.js";
import { resolvePath } from "../../../repair/paths.js";
import { RULE_KEYWORD } from "../spelling.js";
import { type Execution, keywordsBefore, nameOf, type Project } from "./project.js";

/** One value among the arguments of one execution. */
export interface Slot {
  readonly execution: Execution;
  readonly at: number;
}

/** A slot and the value that it should have. */
export interface Want extends Slot {
  readonly value: Text;
}

/** The slots of add_custom_command or add_custom_target that follow one of these keywords. */
export function slotsAfter(execution: Execution, ...keywords: string[]): Slot[] {
  return keywordsBefore(execution.args, RULE_KEYWORD).flatMap((keyword, at) =>
    keywords.includes(keyword) ? [{ execution, at }] : [],
  );
}

export function valueAt({ execution, at }: Slot): Text {
  return execution.args[at] ?? "";
}

/** The file that an OUTPUT or BYPRODUCTS slot declares. */
export function declaredAt(slot: Slot): Text {
  return resolvePath(slot.execution.folders.binary, valueAt(slot));
}

export function declarations(execution: Execution): Slot[] {
  return slotsAfter(execution, "OUTPUT", "BYPRODUCTS");
}

const RULES = ["add_custom_command", "add_custom_target"];
const NAME_SOURCES = ["add_executable", "add_library", "target_sources", "set_source_files_properties", "set_property"];
const OTHER_USERS = ["install", "add_test", "set_target_properties", "get_source_file_property", "source_group"];
const FLAG_COMMANDS = [
  "target_compile_definitions",
  "target_compile_options",
  "target_link_options",
  "target_link_libraries",
];

/** What must change, outside the commands that declare them, for everything to follow these files to their new paths. */
export function wantsOfUsers(project: Project, moves: ReadonlyMap<Text, Text>, declaring: readonly Slot[]): Want[] {
  const replace = pathReplacer(moves);
  const isDeclaring = (slot: Slot): boolean =>
    declaring.some(({ execution, at }) => execution === slot.execution && at === slot.at);
  return project.executionsNamed(...RULES, ...NAME_SOURCES, ...OTHER_USERS, ...FLAG_COMMANDS).flatMap((execution) => {
    const relative = relativeSlots(execution);
    return execution.args.flatMap((arg, at): Want[] => {
      const { source, binary } = execution.folders;
      const from = relative.has(at) ? resolvePath(relative.get(at) ?? binary, arg) : undefined;
      const to = from === undefined ? undefined : moves.get(from);
      // CMake looks for a relative source in the source folder too, so such a name is still right.
      const isStillRight = to !== undefined && relative.get(at) === undefined && below(source, to) === arg;
      const value = to === undefined || isStillRight ? replace(arg) : to;
      return value === arg || isDeclaring({ execution, at }) ? [] : [{ execution, at, value }];
    });
  });
}

/** The arguments that may be relative paths, each with its base; none for a source, which has two. */
function relativeSlots(execution: Execution): Map<number, Text | undefined> {
  const name = nameOf(execution.node);
  const { args, folders } = execution;
  if (NAME_SOURCES.includes(name)) {
    const first = name === "set_source_files_properties" ? 0 : 1;
    return new Map(args.flatMap((_, at) => (at >= first ? [[at, undefined] as const] : [])));
  }
  if (!RULES.includes(name)) return new Map();
  const inputs = slotsAfter(execution, "DEPENDS", "MAIN_DEPENDENCY", "SOURCES");
  const needed = inputs.map(declaredAt);
  const folder = resolvePath(folders.binary, slotsAfter(execution, "WORKING_DIRECTORY").map(valueAt)[0] ?? ".");
  const words = slotsAfter(execution, "COMMAND", "ARGS").filter((slot) =>
    needed.includes(resolvePath(folder, valueAt(slot))),
  );
  return new Map([
    ...inputs.map(({ at }) => [at, undefined] as const),
    ...words.map(({ at }) => [at, folder] as const),
    ...declarations(execution).map(({ at }) => [at, folders.binary] as const),
  ]);
}
