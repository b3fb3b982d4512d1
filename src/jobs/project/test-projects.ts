// Builds the project that a try_compile() names, by converting it and running make.
import { PROJECT_BUILDER, type TestBuild, type TestProject } from "../../evaluate/commands/toolchain/try-project.js";
import { Diagnostics, fail, ProjectError } from "../../support/diagnostics.js";
import { isInside } from "../../support/paths.js";
import { planMakefile } from "../to-make/plan-makefile.js";
import { Workspace } from "./workspace.js";

const DEEPEST = 8;

export function withTestProjects(workspace: Workspace, depth = 0): Workspace {
  workspace.session.state(PROJECT_BUILDER).build = (project) => build(workspace, project, depth + 1);
  return workspace;
}

function build(outer: Workspace, project: TestProject, depth: number): TestBuild {
  if (depth > DEEPEST) fail("limit", `test projects are nested more than ${DEEPEST} deep`);
  const { host, options } = outer;
  const definitions = Object.entries(project.definitions).map(([name, value]) => ({ name, value }));
  const inner = new Workspace({ ...options, sourceRoot: project.sourceFolder, definitions, print: undefined });
  try {
    const folder = `${inner.roots.scratch}/make`;
    const diagnostics = new Diagnostics();
    const { changes } = planMakefile(withTestProjects(inner, depth), diagnostics, `${folder}/Makefile`, {});
    const error = diagnostics.all.find((diagnostic) => diagnostic.severity === "error");
    if (error) throw new ProjectError(error);
    for (const { path, after } of changes) if (after) host.writeFile(path, after.content, after.mode);
    // The caller may look for products in its folder, but nothing may be built among anybody's sources.
    const isFree = isInside(outer.roots.scratch, project.binaryFolder) && project.binaryFolder !== project.sourceFolder;
    const settings = [`BUILD_DIR=${isFree ? project.binaryFolder : "build"}`, "PROBES=trust", "V=1"];
    const environment = new Map(host.environment).set("MAKEFLAGS", "");
    const made = host.run({ argv: ["make", ...settings, project.target ?? "all"], cwd: folder, environment });
    if (made.status === undefined) fail("missing-program", `cannot run make for this check: ${made.failure}`);
    return { built: made.status === 0, output: made.stdout + made.stderr };
  } finally {
    inner.dispose();
  }
}
