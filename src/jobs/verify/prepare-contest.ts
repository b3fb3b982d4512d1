// Lays out the two copies that verify compares: one for CMake, and one that holds the Makefile.
import { availableParallelism } from "node:os";
import { SUPPORT_FOLDER } from "../../backends/make/index.js";
import type { BuildGraph } from "../../ir/graph.js";
import { OUTSIDE } from "../../model/outside.js";
import { isRepair } from "../../repair/findings.js";
import { type Bytes, fromUnicode, toUnicode, upperCase } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import { fail } from "../../support/diagnostics.js";
import { type Environment, findOnPath, type Host } from "../../support/host.js";
import { basename, relative } from "../../support/paths.js";
import { copyTree } from "../../support/system/copy-tree.js";
import { SystemHost } from "../../support/system/system-host.js";
import type { Contest } from "../../verify/compare-builds.js";
import { Makefile } from "../../verify/makefile.js";
import { Mirror } from "../../verify/mirror.js";
import { type CMakeProgram, findCMake, OLDEST_POLICIES, readBuildFolder } from "../../verify/reference.js";
import { Side, type SideFolders } from "../../verify/side.js";
import { convert } from "../convert.js";
import type { Plan } from "../draft.js";
import { hasErrors, type Message, type MessageRoots, remark } from "../messages.js";
import { absolutePath, programName } from "../options.js";
import { requireProject } from "../project/source-root.js";
import { projectTree } from "../project/workspace.js";
import { buildFolderName } from "../to-make/layout.js";
import { convertCopy, optionsIn, type Subject } from "./subject.js";
import type { VerifyOptions } from "./verify.js";

export interface Prepared {
  readonly contest: Contest;
  /** Missing when a Makefile that exists is checked, of a project that we cannot convert. */
  readonly plan: Plan | undefined;
  readonly roots: MessageRoots;
}

/** Variables that only one of the two builds would heed, or that they would put in different places. */
const ONE_SIDED =
  /^(MAKEFLAGS|GNUMAKEFLAGS|MFLAGS|MAKELEVEL|MAKEFILES|(C|CXX|CPP|ASM|LD)FLAGS|LDLIBS|DESTDIR|PREFIX|prefix|BUILD_DIR|BUILD_TYPE|V|TESTS|CMAKE_GENERATOR\w*|CTEST_\w+|CLICOLOR_FORCE|LANGUAGE)$/;

/** Undefined when the project cannot be converted. Adds what there is to say to `messages`. */
export async function prepareContest(
  scratch: Bytes,
  subject: Subject,
  options: VerifyOptions,
  messages: Message[],
): Promise<Prepared | undefined> {
  const { source, existing } = subject;
  const { cmakeBuild, jobs = availableParallelism(), onProgress: progress = (): void => undefined } = options;
  const host = new SystemHost();
  requireProject(host, source);
  const environment = new Map([...host.environment].filter(([name]) => !ONE_SIDED.test(name)));
  // A fresh conversion gets the policies that the reference will get.
  if (existing === undefined) environment.set("CMAKE_POLICY_VERSION_MINIMUM", OLDEST_POLICIES);
  const configured = cmakeBuild === undefined ? undefined : readBuildFolder(host, absolutePath(cmakeBuild));
  const program = configured?.cmake ?? findCMake(host, programName(options.cmake ?? "cmake"));
  const make = findMake(host, programName(options.make ?? "make"));

  progress("copying the project");
  const converting =
    existing === undefined ? withCMake(host, `${scratch}/reference`, program.path, environment) : environment;
  const mirror = new Mirror(`${scratch}/draft`, { source, tree: projectTree(host, source) }, converting);
  const conversion = await convertCopy(mirror, subject, program.version);
  const plan = hasErrors(conversion.messages) ? undefined : conversion.value;
  if (plan || existing === undefined) messages.push(...conversion.messages);
  if (!plan && existing === undefined) return undefined;

  const buildName = buildFolderName(host, mirror.source);
  const folders = (side: string): SideFolders => {
    const copy = `${scratch}/${side}${source}`;
    return {
      source: copy,
      build: `${copy}/${buildName}`,
      stage: `${scratch}/${side}-stage`,
      climb: mirror.climb,
      original: source,
      downloads: plan && downloadsOf(plan),
    };
  };
  // The Makefile runs elsewhere than where it was made, as it must for anyone who clones the project.
  host.rename(mirror.root, `${scratch}/make`);
  const side = new Side(host, folders("make"), withoutCMake(host, `${scratch}/bin`, environment));
  host.remove(side.build);
  const settings = remainingCalls(plan?.graph, program);
  const makefile = new Makefile(side, {
    program: make,
    path: `${side.source}/${existing ?? "Makefile"}`,
    jobs,
    settings,
  });

  const cmake = new Side(host, { ...folders("cmake"), ...configured }, environment);
  const args = cmakeArguments(optionsIn(cmake.source, subject));
  if (!configured) {
    mirror.duplicate(`${scratch}/cmake`);
    if (plan) args.push(...shareFetched(plan, side, cmake));
    messages.push(...(await repairReference(cmake, subject, conversion.messages)));
  }
  const contest = { program, args, cmake, makefile, jobs, progress };
  return { contest, plan, roots: { source: mirror.source, tree: mirror.root } };
}

function cmakeArguments({ preset, toolchain, definitions = {} }: Subject["options"]): Bytes[] {
  return [
    ...(preset === undefined ? [] : ["--preset", preset]),
    ...(toolchain === undefined ? [] : [`-DCMAKE_TOOLCHAIN_FILE=${toolchain}`]),
    ...Object.entries(definitions).map(([key, value]) => `-D${key}=${value}`),
  ].map(fromUnicode);
}

/** Gives CMake the sources that converting fetched, so that it compiles the same files and downloads nothing. */
function shareFetched({ model }: Plan, make: Side, cmake: Side): Bytes[] {
  return [...model.state(OUTSIDE).fetched.values()].map((name) => {
    const folder = `${SUPPORT_FOLDER}/${name}`;
    copyTree(make.host, `${make.source}/${folder}`, `${cmake.source}/${folder}`);
    return `-DFETCHCONTENT_SOURCE_DIR_${upperCase(basename(name))}=${cmake.source}/${folder}`;
  });
}

function downloadsOf({ model }: Plan): Map<Bytes, Bytes | undefined> {
  const { fetched, fetchedPlaces, downloadFolders } = model.state(OUTSIDE);
  const inBuild = (path: Bytes): Bytes => relative(model.root.binaryFolder, path);
  const downloads = new Map<Bytes, Bytes | undefined>([...downloadFolders].map((path) => [inBuild(path), undefined]));
  for (const [place, folder] of fetchedPlaces)
    downloads.set(inBuild(place), `${SUPPORT_FOLDER}/${fetched.get(folder)}`);
  return downloads;
}

/** The Makefile of a faulty project is right where CMake's build is not, so CMake gets the same repairs. */
async function repairReference(cmake: Side, subject: Subject, messages: readonly Message[]): Promise<Message[]> {
  const only = unique(messages.filter(isRepair).map((repair) => repair.id));
  if (only.length === 0) return [];
  const { definitions, preset, toolchain } = optionsIn(cmake.source, subject);
  const source = toUnicode(cmake.source);
  const { verdict } = await convert({ source, definitions, preset, toolchain, to: "cmake", only });
  if (verdict !== "written") return [];
  const help = "cmake2make --to cmake makes the same repairs in the project's own files";
  return [
    remark("note", "repaired-reference", `CMake was given the project with these repaired: ${only.join(", ")}`, help),
  ];
}

function findMake(host: Host, name: Bytes): Bytes {
  const help = "install GNU Make, or name it with --make PATH";
  return findOnPath(host, name) ?? fail("no-make", `verify runs the Makefile, but ${name} was not found`, { help });
}

/** An environment in which the modules that we do not have come from the reference, not from another CMake. */
function withCMake(host: Host, folder: Bytes, program: Bytes, environment: Environment): Environment {
  if (findOnPath(host, "cmake") === program) return environment;
  host.makeLink(`${folder}/cmake`, program);
  return new Map(environment).set("PATH", `${folder}:${environment.get("PATH") ?? ""}`);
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
