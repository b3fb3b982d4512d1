// One custom target runs the command, and every target that uses its files waits for that one.
import type { Text } from "../../../ir/text.js";
import { resolvePath } from "../../../repair/paths.js";
import type { MissingOrder, Repair } from "../../../repair/findings.js";
import { filesUsedBy } from "../../../repair/command-users.js";
import { declaredFiles } from "../../../repair/recipes.js";
import type { Bytes } from "../../../support/bytes.js";
import { anchored } from "../edit/anchors.js";
import { type Place, placeAfter } from "../edit/placement.js";
import type { Project } from "../edit/project.js";
import { leftOut, type Rewrite, type Rule } from "../edit/rewrite.js";
import { type Edit, insertLinesAfter } from "../edit/text-edits.js";
import { asArgument, commandLines, generatorName } from "../spelling.js";

export function orderConsumers(id: "shared-output" | "cross-directory-output"): Rule {
  return (project) => {
    const { graph, repaired, listfiles } = project.evaluation;
    const written = listfiles.flatMap(({ source }) => source.text.match(/\bgenerate_\w+/g) ?? []);
    const taken = new Set([...graph.targets.map(({ name }) => name), ...written]);
    return repaired.repairs.flatMap((repair) =>
      repair.id === id
        ? [order(project, repair, repair.owner ?? generatorName(repair.command.outputs[0] ?? "", taken))]
        : [],
    );
  };
}

function order(project: Project, repair: Repair & MissingOrder, owner: Bytes): Rewrite {
  const { command, origin } = repair;
  const targets = new Map(project.evaluation.repaired.graph.targets.map((target) => [target.name, target]));
  if (!project.evaluation.graph.commands.some(({ outputs }) => outputs[0] === command.outputs[0])) {
    return leftOut(origin, "the path of its OUTPUT must be repaired first");
  }
  const home = placeAfter(project, targets.get(owner)?.origin ?? origin);
  const unplaced = leftOut(origin, "there is no place that runs once at which to add the commands");
  if (!home) return unplaced;
  const spell = (path: Text, { execution }: Place): Bytes =>
    asArgument(anchored([{ path, folders: execution.folders }]) ?? path);
  const edits: Edit[] = [];
  if (!targets.has(owner)) {
    const outputs = command.outputs.slice(0, 1).map((path) => spell(path, home));
    edits.push(
      insertLinesAfter(home.after, commandLines("add_custom_target", [owner, `DEPENDS ${outputs.join(" ")}`])),
    );
    // The command may rely on what its users waited for, and now it runs before them.
    const named = new Set(project.executionAt(origin)?.args.flatMap((arg) => arg.split(/[:>]/)));
    for (const awaited of command.after.filter((name) => !named.has(name))) {
      const place = placeAfter(project, targets.get(awaited)?.origin ?? origin);
      if (!place) return unplaced;
      edits.push(addDependency(project, owner, home, awaited, place));
    }
  }
  for (const consumer of repair.consumers.flatMap((name) => targets.get(name) ?? [])) {
    const place = placeAfter(project, consumer.origin);
    if (!place) return unplaced;
    edits.push(addDependency(project, consumer.name, place, owner, home));
    // Before CMP0118, another directory does not know that a source is generated.
    const files = filesUsedBy(consumer).filter(
      (path) => declaredFiles(command).includes(path) && !isMarkedGenerated(project, path, consumer.binaryFolder),
    );
    if (consumer.binaryFolder !== command.binaryFolder && consumer.kind !== "utility" && files.length > 0) {
      const args = [...files.map((path) => spell(path, place)), "PROPERTIES GENERATED TRUE"];
      edits.push(insertLinesAfter(place.after, commandLines("set_source_files_properties", args, 0)));
    }
  }
  return { origin, ways: [edits], repairs: [repair], allowance: { targets: [owner] } };
}

function isMarkedGenerated(project: Project, path: Text, binaryFolder: Text): boolean {
  return project
    .executionsNamed("set_source_files_properties", "set_property")
    .filter(({ args, folders }) => folders.binary === binaryFolder && args.includes("GENERATED"))
    .some(({ args }) => args.some((arg) => resolvePath(binaryFolder, arg) === path));
}

/** Where one of the two is declared only under some condition, the line goes after both and asks first. */
function addDependency(project: Project, waiting: Bytes, place: Place, awaited: Bytes, awaitedAt: Place): Edit {
  const line = `add_dependencies(${waiting} ${awaited})`;
  if (project.alwaysRunsWith(awaitedAt.execution.origin, place.execution.origin))
    return insertLinesAfter(place.after, [line]);
  const [later, other] = awaitedAt.execution.index > place.execution.index ? [awaitedAt, waiting] : [place, awaited];
  return insertLinesAfter(later.after, [`if(TARGET ${other})`, `  ${line}`, "endif()"]);
}
