import type { CustomCommand } from "../../../model/rules.js";
import type { Bytes } from "../../../support/bytes.js";
import { isFile } from "../../../support/host.js";
import { absolute, dirname, isInside } from "../../../support/paths.js";
import { splitList } from "../../../support/values.js";
import type { GenexContext } from "../../genex/context.js";

const INCLUDE_LINE = /^[ \t]*#[ \t]*(?:include|import)[ \t]*[<"]([^">\n]+)[">]/gm;

/** The files of IMPLICIT_DEPENDS, and the project's headers that they include today. */
export function scanIncludes(command: CustomCommand, { resolution, directory }: GenexContext): Bytes[] {
  if (command.implicitDepends.length === 0) return [];
  const { host, anchors } = resolution;
  const folders = [directory, ...directory.targets]
    .flatMap((owner) => splitList(owner.properties.get("INCLUDE_DIRECTORIES")))
    .filter((folder) => isInside(anchors.roots.tree, folder) || isInside(anchors.roots.build, folder));
  const files = new Set(command.implicitDepends);
  for (const file of files) {
    for (const [, name = ""] of host.readFile(file)?.matchAll(INCLUDE_LINE) ?? []) {
      const found = [dirname(file), ...folders]
        .map((folder) => absolute(folder, name))
        .find((path) => isFile(host, path));
      if (found !== undefined) files.add(found);
    }
  }
  resolution.diagnostics.warn({
    id: "implicit-depends",
    message: "the headers behind IMPLICIT_DEPENDS were looked up once; make will not notice a new #include",
    origin: command.origin,
    help: "let the command write a DEPFILE",
  });
  return [...files];
}
