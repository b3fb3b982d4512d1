// Before FetchContent, a project fetched its dependencies by configuring and building a small project of
// ExternalProject_Add calls with nothing but a download step. That is the one kind of project that can be built here.
import type { Model, Slot } from "../../../model/model.js";
import { OUTSIDE } from "../../../model/outside.js";
import { CONFIGURE_ONLY_PATHS } from "../../../model/rules.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { isInside } from "../../../support/paths.js";
import type { Interpreter } from "../../core/interpreter.js";
import type { Details } from "./details.js";
import { namesDownload, vendor } from "./vendoring.js";

export interface Download {
  readonly name: Bytes;
  readonly details: Details;
  readonly sourceFolder: Bytes;
}

/** Only a project that another one configures has a list, and its downloads wait until it is built. */
export const DOWNLOADS: Slot<{ waiting?: Download[] }> = { create: () => ({}) };

export const OTHER_PROJECT_HELP =
  "bring that project in with add_subdirectory() or FetchContent, or switch this step off with -D";

export function buildDownloadProject(cmake: Interpreter, project: Model): void {
  const { host, model, session } = cmake;
  const downloads = project.state(DOWNLOADS).waiting ?? [];
  const built = [...project.targets.values()].find(({ name, imported, directory }) => {
    const details = downloads.find((download) => download.name === name)?.details;
    const hasOwnSteps = directory.customCommands.some(({ outputs }) => outputs.some(isStampOfWork));
    return !imported && (!details || hasOwnSteps);
  });
  if (built) {
    fail("unsupported", `the project builds "${built.name}" of another project while it is configured`, {
      notes: ["such a project is understood only if it does nothing but download"],
      help: OTHER_PROJECT_HELP,
    });
  }
  const { binaryFolder } = project.root;
  const { downloadFolders, fetchedPlaces } = model.state(OUTSIDE);
  downloadFolders.add(binaryFolder);
  model.state(CONFIGURE_ONLY_PATHS).add(`${binaryFolder}/CMakeLists.txt`);
  for (const { name, details, sourceFolder } of downloads.filter((download) => namesDownload(download.details))) {
    if (!isInside(session.options.scratch, sourceFolder)) {
      fail("unsupported", `${name} is downloaded to ${sourceFolder}, which is outside the build folder`, {
        help: "give it a SOURCE_DIR below CMAKE_BINARY_DIR, or use FetchContent",
      });
    }
    const folder = vendor(cmake, name, details);
    host.remove(sourceFolder);
    host.makeLink(sourceFolder, folder);
    fetchedPlaces.set(sourceFolder, folder);
  }
}

/** The steps that only make folders, download or mark the end are the ones that need no build. */
function isStampOfWork(output: Bytes): boolean {
  return !/-(mkdir|download|done)$/.test(output);
}
