import type { Recipe } from "../ir/commands.js";
import type { BuildGraph } from "../ir/graph.js";
import type { Flag, IncludeFolder, Target } from "../ir/targets.js";
import { setting } from "../ir/text.js";
import { fromUnicode, toUnicode } from "../support/bytes.js";
import { uniqueBy } from "../support/collections.js";
import { fail } from "../support/diagnostics.js";
import { callStack } from "../support/source.js";
import { didYouMean } from "../support/suggestions.js";
import { SystemHost } from "../support/system/system-host.js";
import { type Caller, hasErrors, type Message, type MessageRoots, toCaller } from "./messages.js";
import type { ProjectOptions } from "./options.js";
import { deriverOf } from "./project/derive-graph.js";
import { describeProject, type ProjectSummary, shown } from "./project/describe.js";
import { inWorkspace } from "./project/in-workspace.js";
import { sourceRootOf } from "./project/source-root.js";

export interface InspectOptions extends ProjectOptions {
  /** Asks how a flag, definition, include folder or library reached a target. */
  readonly why?: { readonly target: string; readonly flag: string };
}

/** Paths start with <source>, <build> or <prefix>, and $(NAME) is a setting of the Makefile. */
export interface Inspection {
  readonly job: "inspect";
  /** False after an error, and when `why` found nothing. */
  readonly ok: boolean;
  /** The absolute folder of the top CMakeLists.txt. */
  readonly source: string;
  readonly project?: ProjectSummary;
  readonly steps?: BuildSteps;
  readonly reasons?: readonly Reason[];
  readonly diagnostics: readonly Message[];
}

export interface BuildSteps {
  readonly compiles: readonly { target: string; language: string; arguments: string[]; sources: string[] }[];
  readonly links: readonly { target: string; output: string; arguments: string[] }[];
  /** One that belongs to a target runs with it; the others run to make their outputs. */
  readonly commands: readonly {
    target?: string;
    outputs: string[];
    inputs: string[];
    folder: string;
    lines: string[][];
  }[];
  readonly configured: readonly string[];
  readonly tests: readonly { name: string; command: string[] }[];
  readonly installed: readonly string[];
}

export interface Reason {
  readonly argument: string;
  readonly step: "compile" | "link";
  /** The targets it came through, from the one linked directly to the one that declared it. */
  readonly via: readonly string[];
  /** The command that brought it, then its callers. Empty for what the toolchain or the build type brings. */
  readonly origin: readonly Caller[];
}

const INCLUDE_OPTIONS: Record<IncludeFolder["kind"], string> = {
  user: "-I",
  system: "-isystem",
  framework: "-F",
  setting: "",
};

/** The build graph of one configuration, as plain data. */
export async function inspect(options: InspectOptions = {}): Promise<Inspection> {
  const source = toUnicode(sourceRootOf(new SystemHost(), options.source));
  const { value, messages } = await inWorkspace(options, (workspace, diagnostics) => {
    const deriver = deriverOf(workspace);
    const resolution = workspace.evaluate(diagnostics);
    const graph = withFlagsSpeltOut(deriver.finish(deriver.resolve(resolution), resolution));
    const project = describeProject({ graph, model: resolution.model }, workspace.roots);
    if (!options.why) return { project, steps: describeSteps(graph) };
    const name = fromUnicode(options.why.target);
    const target = findTarget(graph, resolution.model.aliases.get(name)?.name ?? name);
    return { project, reasons: reasonsFor(target, options.why.flag, workspace.roots) };
  });
  return { job: "inspect", ok: !hasErrors(messages), source, ...value, diagnostics: messages };
}

/** The Makefile names the flags of the build type and of outside libraries; here they stand as their default words. */
function withFlagsSpeltOut(graph: BuildGraph): BuildGraph {
  const named = graph.settings.filter(({ kind }) => kind !== "tool");
  const values = new Map(named.map(({ name, value }) => [setting(name), value]));
  const spelt = <Kind extends Flag>(flags: readonly Kind[]): Kind[] =>
    flags.flatMap((flag) => values.get(flag.text)?.map((text) => ({ ...flag, text })) ?? flag);
  const targets = graph.targets.map(({ compiles, link, ...target }) => ({
    ...target,
    compiles: compiles.map((group) => ({ ...group, includes: spelt(group.includes), flags: spelt(group.flags) })),
    link: link && { ...link, flags: spelt(link.flags), libraries: spelt(link.libraries) },
  }));
  return { ...graph, targets };
}

function compileFlags({ defines, includes, flags }: Target["compiles"][number]): Flag[] {
  return [
    ...defines.map((flag) => ({ ...flag, text: `-D${flag.text}` })),
    ...includes.map((flag) => ({ ...flag, text: INCLUDE_OPTIONS[flag.kind] + flag.text })),
    ...flags,
  ];
}

function linkFlags({ link }: Target): Flag[] {
  return link ? [...link.flags, ...link.rpath.map((text) => ({ text })), ...link.libraries] : [];
}

function describeSteps({ targets, commands, files, tests, installs }: BuildGraph): BuildSteps {
  const words = (flags: readonly Flag[]): string[] => flags.map(({ text }) => shown(text));
  const describe = (recipe: Recipe, outputs: readonly string[] = []): BuildSteps["commands"][number] => ({
    outputs: [...outputs, ...recipe.byproducts].map(shown),
    inputs: recipe.inputs.map(shown),
    folder: shown(recipe.workingDirectory),
    lines: recipe.lines.map((line) => line.map((word) => shown(typeof word === "string" ? word : word.shell))),
  });
  const ofTarget = ({ name, beforeLink, recipe, afterLink }: Target): BuildSteps["commands"] =>
    [...beforeLink, ...(recipe ? [recipe] : []), ...afterLink].map((each) => ({
      target: toUnicode(name),
      ...describe(each),
    }));
  return {
    compiles: targets.flatMap(({ name, compiles }) =>
      compiles.map((group) => ({
        target: toUnicode(name),
        language: group.language,
        arguments: words(compileFlags(group)),
        sources: group.sources.map(({ path }) => shown(path)),
      })),
    ),
    links: targets.flatMap((target) =>
      target.link
        ? { target: toUnicode(target.name), output: shown(target.link.output), arguments: words(linkFlags(target)) }
        : [],
    ),
    commands: [...commands.map((command) => describe(command, command.outputs)), ...targets.flatMap(ofTarget)],
    configured: files.map(({ path }) => shown(path)),
    tests: tests.map(({ name, command }) => ({ name: toUnicode(name), command: command.map(shown) })),
    installed: installs.flatMap((step) => ("destination" in step ? shown(step.destination) : [])),
  };
}

function findTarget({ targets }: BuildGraph, name: string): Target {
  const help =
    didYouMean(
      name,
      targets.map((target) => target.name),
    ) ?? "cmake2make inspect lists the targets";
  return (
    targets.find((target) => target.name === name) ?? fail("unknown-target", `there is no target "${name}"`, { help })
  );
}

function reasonsFor(target: Target, wanted: string, roots: MessageRoots): Reason[] {
  const reasonOf = (step: Reason["step"], { text, via = [], origin }: Flag): Reason => ({
    argument: shown(text),
    step,
    via: via.map(toUnicode),
    origin: callStack(origin).map((frame) => toCaller(frame, roots)),
  });
  const all = [
    ...target.compiles.flatMap(compileFlags).map((flag) => reasonOf("compile", flag)),
    ...linkFlags(target).map((flag) => reasonOf("link", flag)),
  ];
  const word = wanted.replace(toUnicode(roots.source), "<source>").replace(/(?<=.)\/$/, "");
  const exact = all.filter(({ argument }) => spellingsOf(argument).includes(word));
  const found = exact.length > 0 ? exact : all.filter(({ argument }) => argument.includes(word));
  if (found.length > 0) return uniqueBy(found, (reason) => JSON.stringify(reason));
  const spellings = all.flatMap(({ argument }) => spellingsOf(argument)).map(fromUnicode);
  return fail("no-such-flag", `nothing like ${fromUnicode(wanted)} is on the command lines of ${target.name}`, {
    origin: target.origin,
    help: didYouMean(fromUnicode(word), spellings) ?? "cmake2make inspect --format json shows them",
  });
}

/** The ways in which a user may name an argument: -DFOO=1 also as FOO, <build>/libz.a also as z or -lz. */
function spellingsOf(argument: string): string[] {
  const relative = argument.replace(/<source>\/?/, (root) => (root.endsWith("/") ? "" : "."));
  const forms = [argument, relative].flatMap((form) => [form, form.replace(/^(-isystem|-[DIFLl])/, "")]);
  const [, file, library] = /\/(lib([^/]+?)\.(?:a|so|dylib)[.\d]*)$/.exec(argument) ?? [];
  return [
    ...forms,
    ...forms.map((form) => form.replace(/=.*/s, "")),
    ...(file && library ? [file, library, `-l${library}`] : []),
  ];
}
