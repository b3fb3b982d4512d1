import type { CommandLine, Recipe } from "../../../ir/commands.js";
import type { Target as BuiltTarget } from "../../../ir/targets.js";
import { isObjectFile, type Text } from "../../../ir/text.js";
import type { Directory } from "../../../model/directory.js";
import type { CustomCommand } from "../../../model/rules.js";
import { hasProduct, type Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { absolute, basename } from "../../../support/paths.js";
import { isOn, splitList } from "../../../support/values.js";
import type { Resolution } from "../../context.js";
import { type GenexContext, GenexObservations } from "../../genex/context.js";
import { evaluateGenex, evaluateGenexList } from "../../genex/evaluate.js";
import { artifactsOf } from "../../targets/index.js";
import { scanIncludes } from "./implicit-depends.js";
import { dependencyPath, evaluateOutputs } from "./outputs.js";
import { commandWords, unsupportedMakeSyntax } from "./words.js";

/** What a target runs besides its compiler and linker. */
export function buildStepsOf(
  resolution: Resolution,
  target: Target,
): Pick<BuiltTarget, "beforeLink" | "afterLink" | "recipe"> {
  const resolve = (command: CustomCommand): Recipe => recipeOf(resolution, target.directory, command, target);
  const events = (when: string): Recipe[] =>
    target.buildEvents.filter((event) => event.when === when).map((event) => resolve(event.command));
  return {
    beforeLink: [...events("PRE_BUILD"), ...events("PRE_LINK")],
    afterLink: events("POST_BUILD"),
    recipe: target.utilityCommand && resolve(target.utilityCommand),
  };
}

/** `owner` is the target whose build event or own command this is. */
export function recipeOf(resolution: Resolution, directory: Directory, command: CustomCommand, owner?: Target): Recipe {
  const { lift } = resolution.anchors;
  const { origin } = command;
  const seen = new GenexObservations();
  const context = { resolution, directory, origin, head: owner, seen };
  const lines = command.commandLines.flatMap((line) => commandLineOf(line, command, context));
  const folder = evaluateGenex(command.workingDirectory ?? "", context);
  const inputs = [...dependenciesOf(command, context), ...scanIncludes(command, context)];
  const ownFile = owner && hasProduct(owner) ? artifactsOf(resolution, owner).file : undefined;
  return {
    lines,
    workingDirectory: lift(absolute(directory.binaryFolder, folder || ".")),
    inputs: unique(
      inputs.filter((path) => path !== ownFile && !standsForConfiguring(path, command, resolution)).map(lift),
    ),
    after: unique([...seen.built].flatMap((target) => builtNames(resolution, target))).filter(
      (name) => name !== owner?.name,
    ),
    byproducts: evaluateOutputs(command.byproducts, context).map(lift),
    comment: command.comment ? lift(evaluateGenex(command.comment, { ...context, seen: undefined })) : undefined,
    ...(command.jobServerAware && { sharesJobs: true }),
    origin,
  };
}

/** A dependency on these means "run again when the command may have changed", which the Makefile sees to itself. */
function standsForConfiguring(path: Bytes, { commandLines }: CustomCommand, { model }: Resolution): boolean {
  const name = basename(path);
  const isRead = (): boolean => commandLines.some((line) => line.some((arg) => arg.includes(name)));
  if (name !== "CMakeLists.txt") return path === `${model.root.binaryFolder}/CMakeCache.txt`;
  return !isRead() && model.directories.some(({ sourceFolder }) => path === `${sourceFolder}/${name}`);
}

/** An imported target is not built, but may have been given dependencies that are. */
export function builtNames(resolution: Resolution, target: Target, visited = new Set<Target>()): Bytes[] {
  if (!target.imported) return [target.name];
  if (visited.has(target)) return [];
  visited.add(target);
  return target.dependencies.flatMap(({ value }) => {
    const dependency = resolution.model.findTarget(value, target.directory);
    return dependency ? builtNames(resolution, dependency, visited) : [];
  });
}

function commandLineOf(written: readonly Bytes[], command: CustomCommand, context: GenexContext): CommandLine[] {
  const { resolution, origin } = context;
  const { lift } = resolution.anchors;
  const [program = "", ...args] = written.flatMap((arg) =>
    command.expandLists ? evaluateGenexList(arg, context) : [evaluateGenex(arg, context)],
  );
  if (program === "") return [];
  for (const syntax of command.verbatim ? [] : args.flatMap((arg) => unsupportedMakeSyntax(arg) ?? [])) {
    resolution.diagnostics.warn({
      id: "make-syntax",
      message: `without VERBATIM, make would read ${syntax} in this command; here the shell reads it`,
      origin,
      help: "add VERBATIM, and spell out the value",
    });
  }
  const [firstOutput = ""] = evaluateOutputs(command.outputs, context);
  const line = [...programOf(program, context), ...args].map(lift);
  return [[...launcherOf(context), ...commandWords(line, command.verbatim, lift(firstOutput))]];
}

/** The name of an executable target stands for its file, unless that cannot run here. */
function programOf(name: Bytes, context: GenexContext): Bytes[] {
  const { resolution, directory } = context;
  const target = resolution.model.findTarget(name, directory);
  if (target?.type !== "EXECUTABLE") return [name];
  context.seen?.built.add(target);
  const { file } = artifactsOf(resolution, target);
  if (target.imported || !isOn(resolution.model.variable(directory, "CMAKE_CROSSCOMPILING"))) return [file];
  const emulator = evaluateGenexList(target.properties.get("CROSSCOMPILING_EMULATOR") ?? "", context);
  return emulator.length > 0 ? [...emulator, file] : [name];
}

function launcherOf(context: GenexContext): { shell: Text }[] {
  const { resolution, head } = context;
  const owners = [head?.properties];
  for (let at: Directory | undefined = context.directory; at; at = at.parent) owners.push(at.properties);
  const launcher = [...owners, resolution.model.properties].find((owner) => owner?.has("RULE_LAUNCH_CUSTOM"));
  const text = evaluateGenex(launcher?.get("RULE_LAUNCH_CUSTOM") ?? "", context);
  return text === "" ? [] : [{ shell: resolution.anchors.lift(text) }];
}

/** The files of DEPENDS. The targets among them are noted in the context. */
function dependenciesOf(command: CustomCommand, context: GenexContext): Bytes[] {
  const { resolution, directory } = context;
  const written = [...(command.mainDependency ? [command.mainDependency] : []), ...command.depends];
  return written
    .flatMap((name) => splitList(evaluateGenex(name, context)))
    .flatMap((name) => {
      if (isObjectFile(name)) return [name];
      const target = resolution.model.findTarget(name.startsWith("/") ? basename(name) : name, directory);
      const hasFile = target !== undefined && (hasProduct(target) || target.type === "UNKNOWN_LIBRARY");
      const file = hasFile ? artifactsOf(resolution, target).file : undefined;
      if (!target || (name.startsWith("/") && file !== absolute("/", name))) {
        return [dependencyPath(resolution, directory, name)];
      }
      context.seen?.built.add(target);
      return file === undefined ? [] : [file];
    });
}
