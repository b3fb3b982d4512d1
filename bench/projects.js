// What is measured. A project knows how to write a copy of itself, since no measurement touches the original.
import { cpSync, readdirSync, realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { writeSynthetic } from "./synthetic.js";

const CORPUS = fileURLToPath(import.meta.resolve("../corpus"));

/** Building a synthetic project beyond this size three ways, several times, would take hours. */
const MOST_SOURCES_BUILT = 10_000;

/** The groups of projects that the options ask for. Each group gets its own geometric mean. */
export function chooseGroups({ corpus, synthetic, folders }) {
  const groups = [
    { name: "corpus", projects: corpus ? corpusProjects() : [] },
    { name: "synthetic", projects: synthetic.map(syntheticProject) },
    { name: "given folders", projects: folders.map(folderProject) },
  ];
  return groups.filter(({ projects }) => projects.length > 0);
}

function corpusProjects() {
  const foldersIn = (parent) =>
    readdirSync(parent, { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map((entry) => join(parent, entry.name));
  // The projects under repairs/ are faulty on purpose, so the peers fail on them or redo work on every build.
  return foldersIn(CORPUS).flatMap((theme) =>
    foldersIn(theme).map((folder) => ({ ...folderProject({ folder }), isBuilt: basename(theme) !== "repairs" })),
  );
}

function folderProject({ folder, subfolder = "", defines = [] }) {
  return {
    name: basename(resolve(folder)),
    subfolder,
    defines,
    isBuilt: true,
    writeTo: (copy) =>
      cpSync(realpathSync(folder), copy, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true }),
  };
}

function syntheticProject({ libraries, sources }) {
  return {
    name: `${libraries} x ${sources}`,
    subfolder: "",
    defines: [],
    isBuilt: libraries * sources <= MOST_SOURCES_BUILT,
    writeTo: (copy) => writeSynthetic(copy, libraries, sources),
  };
}
