import type { Text } from "../../ir/text.js";
import { unique } from "../../support/collections.js";
import { absolute } from "../../support/paths.js";
import type { Resolution } from "../context.js";
import { evaluateGenexList } from "../genex/evaluate.js";

/** The files and folders that the project asks `clean` to remove besides what is built. */
export function additionalCleanFiles(resolution: Resolution): Text[] {
  const paths = resolution.model.directories.flatMap((directory) =>
    [undefined, ...directory.targets].flatMap((head) =>
      ["ADDITIONAL_CLEAN_FILES", "ADDITIONAL_MAKE_CLEAN_FILES"]
        .flatMap((name) => (head ?? directory).properties.entries(name))
        .flatMap(({ value, origin }) => evaluateGenexList(value, { resolution, directory, origin, head }))
        .map((name) => absolute(directory.binaryFolder, name)),
    ),
  );
  return unique(paths.map(resolution.anchors.lift));
}
