import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { isInstalled } from "./cli.js";
import { type Files, temporaryFolder } from "./folders.js";

/** Every project of the corpus, as THEME/NAME. */
export const PROJECTS = readdirSync("corpus", { withFileTypes: true })
  .filter((theme) => theme.isDirectory())
  .flatMap((theme) => readdirSync(join("corpus", theme.name)).map((name) => `${theme.name}/${name}`))
  .filter((project) => existsSync(`corpus/${project}/CMakeLists.txt`));

/** The program that a project needs besides make, gcc and g++. */
const NEEDS: Record<string, string> = { "dependencies/pkg-config": "pkg-config" };

export function skipWithoutTools(project: string, { skip }: TestContext) {
  const program = NEEDS[project];
  if (program !== undefined && !isInstalled(program)) skip(`${program} is not installed`);
}

/** A project's files, without the output of a conversion that somebody tried in place. */
export function filesOf(project: string): Files {
  const folder = join("corpus", project);
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(
    (name) => !/(^|\/)(Makefile$|make-support\/|build\/)/.test(name) && statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
}

export function copyOf(project: string) {
  return temporaryFolder(filesOf(project));
}
