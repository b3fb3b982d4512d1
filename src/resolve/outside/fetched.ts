// Fetched sources move from scratch space into the folder of helpers.
import type { SupportFile } from "../../ir/files.js";
import { SUPPORT } from "../../ir/text.js";
import { OUTSIDE } from "../../model/outside.js";
import { filesOfTree } from "../../support/system/file-tree.js";
import type { Resolution } from "../context.js";

/** To be called before anything is lifted. */
export function anchorFetchedSources({ model, anchors }: Resolution): void {
  const { fetched, fetchedPlaces } = model.state(OUTSIDE);
  for (const [folder, name] of fetched) anchors.add(folder, `${SUPPORT}/${name}`);
  for (const [place, folder] of fetchedPlaces) anchors.add(place, anchors.lift(folder));
}

export function fetchedFiles({ model, host }: Resolution): SupportFile[] {
  return [...model.state(OUTSIDE).fetched].flatMap(([folder, name]) =>
    filesOfTree(host, folder).map((file) => ({ ...file, name: `${name}/${file.name}` })),
  );
}
