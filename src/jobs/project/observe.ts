// --observe: runs a doubtful command in a copy of the project, and sees what it writes.
import { MakefileWriter, SUPPORT_FOLDER } from "../../backends/make/index.js";
import type { Recipe } from "../../ir/commands.js";
import type { BuildGraph } from "../../ir/graph.js";
import type { Target } from "../../ir/targets.js";
import { BUILD, SOURCE, type Text } from "../../ir/text.js";
import type { Observer } from "../../repair/findings.js";
import { declaredFiles, wordsOf } from "../../repair/recipes.js";
import type { Resolution } from "../../resolve/context.js";
import { replaceCMakeCalls } from "../../shell/replace-cmake-calls.js";
import type { Bytes } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import { Diagnostics } from "../../support/diagnostics.js";
import { type Host, walk } from "../../support/host.js";
import { copyTree } from "../../support/system/copy-tree.js";
import type { Workspace } from "./workspace.js";

/** A command is run once, however often the project is evaluated. */
const OBSERVATIONS = { create: () => new Map<string, readonly Text[] | undefined>() };

const GOAL = "cmake2make-observe";
const LONG_AGO = { stamp: "200001010000", endMs: Date.UTC(2000, 0, 3) };
const TIMEOUT_SECONDS = 600;

/** `graphOf` gives the build in which a command is run. */
export function observerFor(workspace: Workspace, resolution: Resolution, graphOf: () => BuildGraph): Observer {
  const observations = workspace.session.state(OBSERVATIONS);
  return (recipe) => {
    const key = [recipe.workingDirectory, ...wordsOf(recipe)].join("\0");
    if (!observations.has(key)) observations.set(key, observe(workspace, resolution, graphOf(), recipe));
    return observations.get(key);
  };
}

function observe(workspace: Workspace, resolution: Resolution, graph: BuildGraph, recipe: Recipe): Text[] | undefined {
  const { host, roots } = workspace;
  const home = `${roots.scratch}/observe`;
  const places = new Map([
    [SOURCE, `${home}/source`],
    [BUILD, `${home}/build`],
  ]);
  // Every link is followed, so that no write can reach the user's files through one.
  if (!host.status(home)) copyTree(host, roots.source, `${home}/source`, { tree: "/" });
  writeBuild(workspace, resolution, { ...graph, targets: [...graph.targets, observingTarget(recipe)] }, home);
  const environment = new Map([...host.environment].filter(([name]) => !/^(MAKEFLAGS|BUILD_DIR)$/.test(name)));
  const { status } = host.run({ argv: ["make", GOAL], cwd: home, environment, timeoutSeconds: TIMEOUT_SECONDS });
  if (status !== 0) return undefined;
  const fresh = [...places].flatMap(([root, folder]) =>
    freshFiles(host, folder).map((path) => root + path.slice(folder.length)),
  );
  // A command may leave alone a file that is already as it should be.
  const present = declaredFiles(recipe).filter((path) =>
    host.linkStatus((places.get(path.charAt(0)) ?? "") + path.slice(1)),
  );
  return unique([...fresh, ...present]);
}

/** Runs the recipe after all that it needs, having first made every file look old. */
function observingTarget(recipe: Recipe): Target {
  const age = ["find", SOURCE, BUILD, "-type", "f", "-exec", "touch", "-t", LONG_AGO.stamp, "{}", "+"];
  const { workingDirectory, inputs, after, origin } = recipe;
  return {
    name: GOAL,
    kind: "utility",
    origin,
    sourceFolder: SOURCE,
    binaryFolder: BUILD,
    inAll: false,
    compiles: [],
    otherSources: [],
    after,
    linked: [],
    beforeLink: [],
    afterLink: [],
    recipe: { lines: [age, ...recipe.lines], workingDirectory, inputs, after, byproducts: [], origin },
  };
}

function writeBuild({ host, roots }: Workspace, resolution: Resolution, graph: BuildGraph, home: Bytes): void {
  const diagnostics = new Diagnostics();
  const { anchors, model } = resolution;
  const context = {
    host: resolution.host,
    anchors,
    diagnostics,
    cmakeVersion: model.cmakeVersion,
    supportFiles: new Map(),
  };
  const layout = { sourceFolder: "source", sourceRoot: roots.source, buildDir: "build", recordedArguments: [] };
  const writer = new MakefileWriter({ ...layout, switches: [], diagnostics });
  writer.add([], { graph: replaceCMakeCalls(graph, context), followsBuildType: false });
  const output = writer.write({ limits: [], frozenOptions: [] });
  host.writeFile(`${home}/Makefile`, output.makefile);
  for (const { name, content, mode } of output.supportFiles)
    host.writeFile(`${home}/${SUPPORT_FOLDER}/${name}`, content, mode);
}

function freshFiles(host: Host, folder: Bytes): Bytes[] {
  return [...walk(host, folder)]
    .filter(
      ({ path, status }) =>
        status.kind === "file" && status.modifiedMs > LONG_AGO.endMs && !path.startsWith(`${folder}/.`),
    )
    .map(({ path }) => path);
}
