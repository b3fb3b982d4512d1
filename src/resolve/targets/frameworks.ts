// Apple's frameworks, which are linked by name and found through -F.
import type { Bytes } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import { artifactsOf } from "./artifacts.js";
import { plainArguments } from "./driver.js";
import type { Argument } from "./flags.js";
import { type LinkEntry, linkOrderOf } from "./link/link-order.js";
import { linkerLanguageOf } from "./link/linker-language.js";
import type { TargetView } from "./view.js";

/** The framework that a path names or lies in. */
export function frameworkAt(view: TargetView, path: Bytes): { folder: Bytes; name: Bytes } | undefined {
  const [, folder = "", name] =
    /^(?:(.*)\/)?([^/]+)\.framework(?:\/(?:Versions\/[^/]+\/)?\2(?:\.tbd)?)?$/.exec(path) ?? [];
  return name !== undefined && view.isApple ? { folder, name } : undefined;
}

/** The folders of the frameworks among these libraries, but for those that the compiler searches anyway. */
export function frameworkFolders(view: TargetView, language: Bytes, entries: readonly LinkEntry[]): Bytes[] {
  const implicit = [
    "",
    ...view.list("CMAKE_PLATFORM_IMPLICIT_LINK_FRAMEWORK_DIRECTORIES"),
    ...view.list(`CMAKE_${language}_IMPLICIT_LINK_FRAMEWORK_DIRECTORIES`),
  ];
  const pathOf = ({ item: { target, name } }: LinkEntry): Bytes =>
    target?.imported && /^(SHARED|STATIC|UNKNOWN)/.test(target.type) ? artifactsOf(view.of(target)).file : name;
  const folders = entries.flatMap((entry) => frameworkAt(view, pathOf(entry))?.folder ?? []);
  return unique(folders).filter((folder) => !implicit.includes(folder));
}

/** A framework holds its headers too, so compiles search the folders of those that are linked. */
export function frameworkArguments(view: TargetView, language: Bytes): Argument[] {
  const flag = view.variable(`CMAKE_${language}_FRAMEWORK_SEARCH_FLAG`);
  if (flag === "") return [];
  const { libraries } = linkOrderOf(view, linkerLanguageOf(view));
  return plainArguments(frameworkFolders(view, language, libraries).map((folder) => flag + folder));
}
