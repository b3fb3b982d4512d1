// Lays out the two copies that verify compares: one for CMake, and one that holds the Makefile.
import { readMark } from "../backends/make/index.js";
import type { BuildGraph } from "../ir/graph.js";
import { SOURCE } from "../ir/text.js";
import { type Bytes } from "../support/bytes.js";
import { fail } from "../support/diagnostics.js";
import { type Environment, findOnPath, type Host, isFile } from "../support/host.js";
import { isInside, relative } from "../support/paths.js";
import { SystemHost } from "../support/system-host.js";
import type { Contest } from "../verify/compare-builds.js";
import { Makefile } from "../verify/makefile.js";
import { Mirror } from "../verify/mirror.js";
import { type CMakeProgram, findCMake, readBuildFolder } from "../verify/reference.js";
import { Side } from "../verify/side.js";
import type { Plan } from "./convert.js";
import { hasErrors, type Message, type MessageRoots } from "./messages.js";
import { absolutePath, programName } from "./options.js";
import { UsageError } from "./usage-error.js";
import { inWorkspace, requireProject } from "./project.js";
import { buildFolderName, planMakefile } from "./to-make.js";
import type { VerifyOptions } from "./verify.js";
import { projectTree } from "./workspace.js";
import { writeChanges } from "./write-changes.js";

export type Prepared = { readonly messages: readonly Message[] } & (
  | { readonly contest?: undefined }
  | {
      readonly contest: Contest;
      /** Missing when a Makefile that exists is checked, of a project that we cannot convert. */
      readonly plan: Plan | undefined;
      readonly roots: MessageRoots;
      /** The existing Makefile under test, relative to the source folder. */
      readonly existing: Bytes | undefined;
      /** What to add when that Makefile differs from CMake and also from a fresh conversion. */
      readonly staleness: Message | undefined;
    }
);

/** Variables that only one of the two builds would heed, or that they would put in different places. */
const ONE_SIDED =
  /^(MAKEFLAGS|GNUMAKEFLAGS|MFLAGS|MAKELEVEL|MAKEFILES|(C|CXX|CPP|ASM|LD)FLAGS|LDLIBS|DESTDIR|PREFIX|prefix|BUILD_DIR|BUILD_TYPE|V|TESTS|CMAKE_GENERATOR\w*|CTEST_\w+|CLICOLOR_FORCE|LANGUAGE)$/;

export async function prepareContest(
  scratch: Bytes,
  source: Bytes,
  options: VerifyOptions & { jobs: number },
): Promise<Prepared> {
  const host = new SystemHost();
  requireProject(host, source);
  const environment = new Map([...host.environment].filter(([name]) => !ONE_SIDED.test(name)));
  const configured =
    options.cmakeBuild === undefined ? undefined : readBuildFolder(host, absolutePath(options.cmakeBuild));
  const program = configured?.cmake ?? findCMake(host, programName(options.cmake ?? "cmake"));
  const make = findMake(host, programName(options.make ?? "make"));
  const existing = existingMakefile(host, source, options);

  options.onProgress?.("copying the project");
  const mirror = new Mirror(`${scratch}/draft`, { source, tree: projectTree(host, source) }, environment);
  const { plan, messages } = await convertCopy(mirror, program, existing, options);
  if (existing === undefined && (!plan || hasErrors(messages))) return { messages };
  const name = existing ?? "Makefile";
  const buildName = buildFolderName(host, mirror.source);

  // The Makefile runs elsewhere than where it was made, as it must for anyone who clones the project.
  host.rename(mirror.root, `${scratch}/make`);
  if (!configured) mirror.duplicate(`${scratch}/cmake`);
  const folders = (side: string): ConstructorParameters<typeof Side>[1] => {
    const copy = `${scratch}/${side}${source}`;
    return {
      source: copy,
      build: `${copy}/${buildName}`,
      stage: `${scratch}/${side}-stage`,
      climb: mirror.climb,
      original: source,
    };
  };
  const cmake = new Side(host, { ...folders("cmake"), ...configured }, environment);
  const side = new Side(host, folders("make"), withoutCMake(host, `${scratch}/bin`, environment));
  host.remove(side.build);
  const settings = remainingCalls(plan?.graph, program);
  const makefile = new Makefile(side, { program: make, path: `${side.source}/${name}`, jobs: options.jobs, settings });
  return {
    contest: { program, cmake, makefile, jobs: options.jobs, progress: (activity) => options.onProgress?.(activity) },
    plan,
    roots: { source: mirror.source, tree: mirror.root },
    existing,
    messages: messages.filter((message) => message.severity !== "error"),
    staleness: existing !== undefined && plan?.changes.length ? staleness(program) : undefined,
  };
}

/** Converts the copy; with a Makefile already there, only to learn which line of CMake is behind what. */
async function convertCopy(
  mirror: Mirror,
  { version }: CMakeProgram,
  existing: Bytes | undefined,
  options: VerifyOptions,
): Promise<{ plan: Plan | undefined; messages: Message[] }> {
  const { value: plan, messages } = await inWorkspace(
    { ...options, cmakeVersion: version },
    async (workspace, diagnostics) => {
      const path = `${mirror.source}/${existing ?? "Makefile"}`;
      const planned = planMakefile(workspace, diagnostics, path, { ...options, force: true });
      for (const way of pathsAbove(planned.graph)) mirror.reach(mirror.source + way, { withContents: true });
      if (existing === undefined && !diagnostics.hasErrors) await writeChanges(workspace.host, planned.changes);
      return planned;
    },
    mirror,
  );
  return { plan, messages };
}

/** The paths above the source folder that the build uses. Evaluating need not have looked at an include folder. */
function pathsAbove(graph: BuildGraph): Set<Bytes> {
  const recipes = [...graph.commands, ...graph.targets.flatMap((target) => target.recipe ?? [])];
  const texts = [
    ...graph.targets.flatMap((target) => target.compiles.flatMap((group) => group.includes.map(({ text }) => text))),
    ...recipes.flatMap((recipe) => [...recipe.inputs, ...recipe.lines.flat()]),
    ...graph.tests.flatMap((test) => test.command),
    ...graph.installs.flatMap((step) => ("from" in step ? (step.from ?? []) : [])),
  ];
  return new Set(
    texts.flatMap((text) => (typeof text === "string" && text.startsWith(`${SOURCE}/..`) ? text.slice(1) : [])),
  );
}

function findMake(host: Host, name: Bytes): Bytes {
  const help = "install GNU Make, or name it with --make PATH";
  return findOnPath(host, name) ?? fail("no-make", `verify runs the Makefile, but ${name} was not found`, { help });
}

function existingMakefile(host: Host, source: Bytes, { makefile, fresh }: VerifyOptions): Bytes | undefined {
  if (makefile === undefined)
    return !fresh && readMark(host.readFile(`${source}/Makefile`) ?? "") ? "Makefile" : undefined;
  const path = absolutePath(makefile);
  if (!isFile(host, path)) throw new UsageError(`${makefile} does not exist`);
  if (!isInside(source, path)) throw new UsageError(`${makefile} is outside the project, and verify copies only that`);
  return relative(source, path);
}

/** An environment in which a call of CMake's programs fails, as it will for the Makefile's users. */
function withoutCMake(host: Host, folder: Bytes, environment: Environment): Environment {
  for (const name of ["cmake", "ctest", "cpack"]) {
    host.writeFile(`${folder}/${name}`, `#!/bin/sh\necho "the Makefile must not need ${name}" >&2\nexit 127\n`, 0o755);
  }
  return new Map(environment).set("PATH", `${folder}:${environment.get("PATH") ?? ""}`);
}

/** Converting has warned of each call that it could not replace, so those may have the real program. */
function remainingCalls(graph: BuildGraph | undefined, { path, ctest }: CMakeProgram): Bytes[] {
  const isNeeded = (name: string): boolean => graph?.settings.some((setting) => setting.name === name) ?? false;
  return [...(isNeeded("CMAKE") ? [`CMAKE=${path}`] : []), ...(isNeeded("CTEST") ? [`CTEST=${ctest}`] : [])];
}

function staleness({ version }: CMakeProgram): Message {
  return {
    severity: "note",
    id: "stale-makefile",
    message: `the Makefile is not what converting with these options and --cmake-version ${version} gives`,
    callStack: [],
    notes: [],
    help: "give verify the -D options that the Makefile was converted with; --fresh checks a new conversion instead",
  };
}
